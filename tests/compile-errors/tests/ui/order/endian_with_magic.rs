use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bytes = 4, order = msb, endian = little, magic = b"AB")]
struct Word(u8, u8);

fn main() {}
