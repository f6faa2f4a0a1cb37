use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Header {
    #[layout(prefix = u8)] name: String,
    #[layout(at = 8)] kind: u8,
}

fn main() {}
