use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(tag_bits = 4)]
enum Code {
    #[layout(tag = 0)] Value(u8),
}

fn main() {}
