#![deny(deprecated)]

use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb, endian = little)]
struct Unsure(u16, u32);

#[derive(BitLayout)]
#[layout(bytes = 6, order = msb, endian = little)]
struct Word(u16, u32);

fn main() {}
