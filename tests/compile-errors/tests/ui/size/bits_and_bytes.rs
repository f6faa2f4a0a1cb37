use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 8, bytes = 1)]
struct Byte(u8);

fn main() {}
