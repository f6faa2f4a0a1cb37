use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Bare(#[layout(terminator = 0)] Vec<u8>);

#[derive(BitLayout)]
struct Empty(#[layout(terminator = [])] Vec<u8>);

fn main() {}
