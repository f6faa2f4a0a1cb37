use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(ctx(width: u8))]
struct Sample(#[layout(bits = width)] u16);

#[derive(BitLayout)]
struct Block {
    sample: Sample,
}

fn main() {}
