use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
enum High {
    #[layout(tag = 0b10, tag_bits = 2)] Short,
    #[layout(tag = 0b1011, tag_bits = 4)] Long,
}

#[derive(BitLayout)]
#[layout(order = lsb)]
enum Low {
    #[layout(tag = 0b11, tag_bits = 2)] Short,
    #[layout(tag = 0b1011, tag_bits = 4)] Long,
}

fn main() {}
