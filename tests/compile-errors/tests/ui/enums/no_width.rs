use bitlayout::BitLayout;

#[derive(BitLayout)]
enum Colour { White, Black }

fn main() {}
