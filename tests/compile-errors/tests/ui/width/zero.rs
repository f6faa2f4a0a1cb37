use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Flags(#[layout(bits = 0)] u8);

fn main() {}
