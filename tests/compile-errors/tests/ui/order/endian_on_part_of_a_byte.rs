use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Length(#[layout(bits = 12, endian = big)] u16);

fn main() {}
