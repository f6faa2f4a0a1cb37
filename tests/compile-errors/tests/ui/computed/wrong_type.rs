use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Frame {
    #[layout(computed = size_of(body))] len: Kind,
    body: [u8; 2],
}

#[derive(BitLayout)]
#[layout(bits = 8)]
enum Kind {
    A,
}

fn main() {}
