use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 16, order = lsb)]
struct Overlap {
    #[layout(span = 0..=4)]
    low: u8,
    #[layout(span = [12..=15, 4])]
    high: u8,
}

#[derive(BitLayout)]
#[layout(bits = 8, order = lsb)]
struct Outside(#[layout(span = 6..=8)] u8);

#[derive(BitLayout)]
#[layout(bits = 8, order = msb, tag_bits = 2)]
enum InTheTag {
    #[layout(tag = 0)]
    Only(#[layout(span = 0..=6)] u8),
}

#[derive(BitLayout)]
#[layout(bits = 2)]
enum Parity {
    None = 0,
}

#[derive(BitLayout)]
#[layout(bits = 16, order = lsb)]
struct Widths(#[layout(span = 0..=2)] Parity, #[layout(span = 8..=15)] [u8; 2]);

fn main() {}
