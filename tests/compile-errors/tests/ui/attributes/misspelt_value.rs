use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lbs, endian = network)]
struct Move(u8, u8);

fn main() {}
