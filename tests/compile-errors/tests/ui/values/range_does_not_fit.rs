use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Square {
    #[layout(bits = 6, range = 0..=64)] index: u8,
    #[layout(bits = 4, range = -9..8)] delta: i8,
    #[layout(bits = 3, range = 5..2)] empty: u8,
}

fn main() {}
