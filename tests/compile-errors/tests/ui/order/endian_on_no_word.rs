use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 12, order = msb, endian = little)]
struct Word(u8, #[layout(bits = 4)] u8);

fn main() {}
