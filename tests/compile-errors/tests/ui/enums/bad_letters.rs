use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb, tag_bits = 32)]
enum Chunk {
    #[layout(tag = b"fmt")] Short(u8),
    #[layout(tag = 'A')] Letter(u8),
    #[layout(tag = b"much too long")] Long(u8),
    #[layout(other)] Other([u8; 2]),
}

#[derive(BitLayout)]
#[layout(order = msb)]
enum Twice {
    #[layout(tag = b"AB")] Letters(u8),
    #[layout(tag = 0x4142, tag_bits = 16)] Number(u8),
}

fn main() {}
