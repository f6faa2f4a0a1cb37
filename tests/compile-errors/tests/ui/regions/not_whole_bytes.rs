use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Frame {
    len: u8,
    #[layout(bytes = len)] body: Twelve,
}

#[derive(BitLayout)]
#[layout(bits = 12)]
struct Twelve(#[layout(bits = 12)] u16);

fn main() {}
