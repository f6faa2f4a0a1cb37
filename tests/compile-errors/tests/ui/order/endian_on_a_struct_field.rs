use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Inner(u8, u8);

#[derive(BitLayout)]
struct Outer(#[layout(endian = little)] Inner);

fn main() {}
