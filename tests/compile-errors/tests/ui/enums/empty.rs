use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 1)]
enum Never {}

fn main() {}
