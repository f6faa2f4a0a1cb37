use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Packet {
    #[layout(count = len * 2)] data: Vec<u8>,
    len: u8,
}

fn main() {}
