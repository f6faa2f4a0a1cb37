use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(count = 2, order = lsb)]
struct Move {
    #[layout(magic = b"M")] from: u8,
    #[layout(tag = 1)] to: u8,
    #[layout(bytes = 1)] kind: u8,
}

fn main() {}
