use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Frame {
    #[layout(bits = 4, computed = size_of(body))] len: u8,
    #[layout(bits = 12)] body: u16,
}

fn main() {}
