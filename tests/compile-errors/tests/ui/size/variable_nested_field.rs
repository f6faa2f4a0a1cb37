use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Number(#[layout(varint = 7)] u32);

#[derive(BitLayout)]
#[layout(bytes = 5, order = lsb)]
struct Packet {
    kind: u8,
    number: Number,
}

fn main() {}
