use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Field(#[layout(bits = WIDTH)] Square);

type Square = u8;
const WIDTH: usize = 9;

fn main() {}
