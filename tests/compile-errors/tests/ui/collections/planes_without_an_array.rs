use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Board(#[layout(planes)] u64);

fn main() {}
