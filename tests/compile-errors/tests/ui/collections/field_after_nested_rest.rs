use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Payload(#[layout(rest)] Vec<u8>);

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Packet {
    payload: Payload,
    checksum: u8,
}

#[derive(BitLayout)]
struct Payloads(#[layout(prefix = u8)] Vec<Payload>);

fn main() {}
