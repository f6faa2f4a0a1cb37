#![deny(deprecated, unused)]

use bitlayout::BitLayout;

const HIGH: u8 = 0x80;

#[derive(BitLayout)]
#[layout(order = msb, tag_bits = 8)]
pub enum Command {
    #[layout(tag = 1 | 2)]
    Unsure(u8),
    #[layout(tag = (HIGH | 1))]
    One(u8),
    #[layout(tag = 1 << 6 | 1)]
    Arithmetic(u8),
}

fn main() {}
