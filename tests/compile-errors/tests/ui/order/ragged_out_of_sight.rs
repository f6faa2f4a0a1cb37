use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 4)]
struct Digit(#[layout(bits = 4)] u8);

#[derive(BitLayout)]
#[layout(order = msb)]
struct Listed(#[layout(prefix = u8)] Vec<Digit>);

#[derive(BitLayout)]
#[layout(order = msb)]
struct Nibbled(u8, #[layout(bits = field_0 * 4)] u64);

type Pair = [Listed; 2];

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Outer {
    listed: Listed,
    nibbled: Nibbled,
    pair: Pair,
    #[layout(prefix = u8, order = msb)]
    digits: Vec<Digit>,
}

fn main() {}
