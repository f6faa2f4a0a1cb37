use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb, tag_bits = 32)]
enum Chunk {
    #[layout(tag = b"IHDR")]
    Header(u8),
}

fn main() {}

#[derive(BitLayout)]
#[layout(order = lsb, tag_bits = 32)]
enum Riff {
    #[layout(tag = b"fmt ")]
    Format(u16),
}
