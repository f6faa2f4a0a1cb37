use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(accessors)]
struct Byte(u8);

fn main() {}
