use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Packet {
    most: u8,
    #[layout(range = 0..=most)] value: u8,
}

fn main() {}
