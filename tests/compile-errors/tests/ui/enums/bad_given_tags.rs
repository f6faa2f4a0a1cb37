use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb, ctx(kind: u8), tag = kind, tag_bits = 8)]
enum Wide {
    #[layout(tag = 1)] A(u8),
}

#[derive(BitLayout)]
#[layout(order = msb, tag = kind)]
enum NoContext {
    #[layout(tag = 1)] A(u8),
}

fn main() {}
