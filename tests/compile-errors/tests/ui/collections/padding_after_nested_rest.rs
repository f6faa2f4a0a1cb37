use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Payload(#[layout(rest)] Vec<u8>);

#[derive(BitLayout)]
#[layout(order = msb)]
struct Packet(#[layout(pad_after = 8)] Payload);

fn main() {}
