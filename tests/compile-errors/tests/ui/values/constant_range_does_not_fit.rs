use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Square(#[layout(bits = 6, range = 0..=LAST)] u8);

const LAST: u8 = 64;

fn main() {}
