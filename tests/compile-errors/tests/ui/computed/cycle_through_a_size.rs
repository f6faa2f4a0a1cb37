use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Wide {
    #[layout(computed = size_of(value))] len: u8,
    #[layout(bits = len * 8)] value: u64,
}

fn main() {}
