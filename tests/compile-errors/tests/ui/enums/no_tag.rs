use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb, tag_bits = 8)]
enum Message {
    #[layout(tag = 0)] Ping,
    Data(u8),
}

fn main() {}
