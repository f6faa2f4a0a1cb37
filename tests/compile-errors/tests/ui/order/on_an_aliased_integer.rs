use bitlayout::BitLayout;

type Length = u32;

#[derive(BitLayout)]
struct Record(#[layout(varint = 7, order = msb)] Length);

fn main() {}
