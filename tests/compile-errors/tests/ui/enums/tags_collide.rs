use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb, tag_bits = 2)]
enum Code {
    #[layout(tag = 1)] Piece(u8),
    #[layout(tag = 1)] Skip(u8),
}

fn main() {}
