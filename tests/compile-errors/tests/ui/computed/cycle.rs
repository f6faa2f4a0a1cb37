use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Pair {
    #[layout(computed = b + 1)] a: u8,
    #[layout(computed = a - 1)] b: u8,
}

fn main() {}
