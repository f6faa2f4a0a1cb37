use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Packet {
    #[layout(when = extra.is_some())] extra: Option<u8>,
}

fn main() {}
