use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 2)]
enum Kind { Plain = 0, Promotion = FOUR }

const FOUR: isize = 4;

fn main() {}
