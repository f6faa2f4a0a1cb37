use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 16, order = lsb)]
struct Move {
    #[layout(bits = 6)] from: u8,
    #[layout(bits = 6)] to: u8,
    #[layout(bits = 3)] kind: u8,
}

fn main() {}
