use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb, tag_bits = 4)]
enum Message {
    #[layout(tag = 9..=18)] TooHigh(u8),
}

#[derive(BitLayout)]
#[layout(order = msb, tag_bits = 4)]
enum Twice {
    #[layout(tag = [1..=3, 2])] A(u8),
}

#[derive(BitLayout)]
#[layout(order = msb, tag_bits = 4)]
enum Forgetful {
    #[layout(tag = 1..=3)] A,
}

#[derive(BitLayout)]
#[layout(order = lsb, tag_bits = 4)]
enum Prefixed {
    #[layout(tag = 1, tag_bits = 1)] Odd,
    #[layout(tag = 2..=3)] Small(u8),
}

fn main() {}
