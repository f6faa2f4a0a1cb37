use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Packet {
    len: u8,
    #[layout(count = length)] data: Vec<u8>,
}

fn main() {}
