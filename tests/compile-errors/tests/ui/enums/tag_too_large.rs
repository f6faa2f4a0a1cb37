use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
enum Code {
    #[layout(tag = 0b100, tag_bits = 2)] Skip(u8),
}

fn main() {}
