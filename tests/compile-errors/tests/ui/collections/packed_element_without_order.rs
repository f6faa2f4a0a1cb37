use bitlayout::{BitLayout, Nibbles};

#[derive(BitLayout)]
#[layout(bits = 4)]
struct Digit(#[layout(bits = 3, pad_after = 1)] u8);

#[derive(BitLayout)]
#[layout(order = msb)]
struct Digits(Nibbles<Digit, 2>);

fn main() {}
