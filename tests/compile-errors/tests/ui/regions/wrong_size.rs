use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Small {
    #[layout(bytes = 3)] value: u32,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Large {
    #[layout(bytes = 3)] value: u16,
}

fn main() {}
