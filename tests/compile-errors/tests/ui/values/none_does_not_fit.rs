use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Target(#[layout(bits = 6, none = 64)] Option<u8>);

fn main() {}
