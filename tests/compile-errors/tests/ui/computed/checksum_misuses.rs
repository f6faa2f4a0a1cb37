use bitlayout::BitLayout;

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum ^ byte)
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct NoRange {
    body: u32,
    #[layout(checksum = sum)] check: u8,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Backwards {
    head: u8,
    body: u32,
    #[layout(checksum = sum, over = body..=head)] check: u8,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Mutual {
    #[layout(checksum = sum, over = ..)] a: u8,
    #[layout(checksum = sum, over = ..)] b: u8,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Used {
    #[layout(checksum = sum, over = body)] check: u8,
    #[layout(count = check)] body: Vec<u8>,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Early {
    flag: u8,
    #[layout(when = flag > 0, checksum = sum, over = body)] check: Option<u8>,
    body: u8,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Letters {
    body: u8,
    #[layout(checksum = sum, over = body)] check: [u8; 1],
}

#[derive(BitLayout)]
#[layout(bytes = 2, order = msb, accessors)]
struct InPlace {
    body: u8,
    #[layout(checksum = sum, over = body)] check: u8,
}

fn main() {}
