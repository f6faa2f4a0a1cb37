use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 8, order = lsb, packed = StatusBits)]
struct Status {
    #[layout(span = 0..=2)]
    channel: u8,
}

const NINTH: StatusBits = StatusBits::from_bits(0).with_channel(8);

fn main() {
    println!("{NINTH:?}");
}
