use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Frame {
    #[layout(computed = tag_of(body))] kind: u8,
    body: [u8; 2],
}

fn main() {}
