use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Frame {
    #[layout(varint = 7, computed = size_of(len..=body))] len: u32,
    #[layout(rest)] body: Vec<u8>,
}

fn main() {}
