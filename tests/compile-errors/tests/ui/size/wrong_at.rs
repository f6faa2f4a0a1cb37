use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Header {
    #[layout(bits = 3)] flags: u8,
    #[layout(at = 4)] length: u8,
}

fn main() {}
