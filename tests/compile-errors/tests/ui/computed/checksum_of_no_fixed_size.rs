use bitlayout::BitLayout;

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum ^ byte)
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Frame {
    body: u16,
    #[layout(varint = 7, checksum = sum, over = body)] check: u8,
}

fn main() {}
