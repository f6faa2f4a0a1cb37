use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb, tag_bits = 8)]
enum Message {
    #[layout(tag = 9..=18)] Position(u8),
    #[layout(tag = [3, 18..=22])] Other(u8),
}

fn main() {}
