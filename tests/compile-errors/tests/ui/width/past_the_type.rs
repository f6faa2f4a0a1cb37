use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Fields {
    #[layout(bits = 9)] small: u8,
    #[layout(bits = 20)] signed: [i16; 2],
    #[layout(bits = 129)] huge: u128,
}

fn main() {}
