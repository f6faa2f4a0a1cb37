use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(count = 2, order = lsb)]
struct Move {
    #[layout(validate = check)] from: u8,
    #[layout(tag = 1)] to: u8,
    #[layout(tag_bits = 1)] kind: u8,
}

fn main() {}
