use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb, tag_bits = 32)]
enum Chunk {
    #[layout(tag = b"IHDR")]
    Header(u8),
}

fn main() {}
