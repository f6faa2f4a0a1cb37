use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 2)]
enum Kind { Plain = 0, Promotion = 4 }

fn main() {}
