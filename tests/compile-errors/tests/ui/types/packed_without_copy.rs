use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Port(u16);

#[derive(BitLayout)]
#[layout(order = msb)]
#[repr(C, packed)]
struct Header(u8, Port);

fn main() {}
