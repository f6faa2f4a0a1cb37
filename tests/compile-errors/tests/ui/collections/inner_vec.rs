use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Games(#[layout(rest)] Vec<Vec<u16>>);

fn main() {}
