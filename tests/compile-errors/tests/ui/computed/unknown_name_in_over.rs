use bitlayout::BitLayout;

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum ^ byte)
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Frame {
    body: u32,
    #[layout(checksum = sum, over = head..=body)] check: u8,
}

fn main() {}
