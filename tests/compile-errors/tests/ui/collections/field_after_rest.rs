use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Packet {
    #[layout(rest)] payload: Vec<u8>,
    checksum: u8,
}

fn main() {}
