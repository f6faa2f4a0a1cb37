use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb, ctx(id: [u8; 4]), tag = id)]
enum Chunk {
    #[layout(tag = b"fmt")] Format(u8),
    #[layout(tag = b"data")] Data(u8),
}

#[derive(BitLayout)]
#[layout(order = msb, ctx(kind: u8), tag = kind)]
enum Body {
    #[layout(tag = 300)] Large(u8),
}

fn main() {}
