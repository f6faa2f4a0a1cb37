use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 8, order = msb, tag_bits = 2)]
enum Code {
    #[layout(tag = 0)] Full(#[layout(bits = 6)] u8),
    #[layout(tag = 1)] Short(#[layout(bits = 4)] u8),
}

fn main() {}
