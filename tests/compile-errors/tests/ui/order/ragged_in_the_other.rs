use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Inner(#[layout(varint = 4)] u16);

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Outer(u8, Inner);

fn main() {}
