use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 0)]
struct Nothing;

fn main() {}
