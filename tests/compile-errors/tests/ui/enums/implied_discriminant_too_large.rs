use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 1)]
enum Colour { White, Black, Red }

fn main() {}
