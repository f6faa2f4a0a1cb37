use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Numbers {
    #[layout(varint = 7)] signed: i32,
    #[layout(varint = 0)] empty: u32,
    #[layout(varint = 7, bits = 20)] both: u32,
    #[layout(zigzag)] unsigned: u32,
}

fn main() {}
