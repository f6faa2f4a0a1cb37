use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bytes = 4, order = lsb)]
struct Packet {
    len: u8,
    #[layout(count = len)] data: Vec<u8>,
}

fn main() {}
