use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Port(#[layout(order = msb)] u16);

fn main() {}
