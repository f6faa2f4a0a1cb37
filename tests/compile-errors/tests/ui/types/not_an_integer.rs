use bitlayout::BitLayout;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(bits = 8)]
enum Kind {
    Short,
    Long,
}

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Record {
    width: u8,
    #[layout(bits = width)]
    narrowed: Kind,
    #[layout(varint = 7)]
    grouped: Kind,
    #[layout(zigzag)]
    signed: Kind,
    #[layout(prefix = Kind)]
    list: Vec<u8>,
    #[layout(range = Kind::Short..=Kind::Long)]
    unordered: Kind,
}

fn main() {}
