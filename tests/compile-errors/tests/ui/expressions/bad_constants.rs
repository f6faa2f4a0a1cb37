use bitlayout::BitLayout;

const ZERO: u8 = 0;
const BIG: u128 = 1 << 64;

#[derive(BitLayout)]
struct Divided(#[layout(none = 1 / ZERO)] Option<u8>);

#[derive(BitLayout)]
struct Negative(#[layout(pad_before = ZERO - 1)] u8);

#[derive(BitLayout)]
#[layout(tag_bits = 64)]
enum Wide {
    #[layout(tag = BIG)]
    A,
}

fn main() {}
