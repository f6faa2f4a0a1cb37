use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Square(#[layout(bits = 6)] #[layout(bits = 7)] u8);

fn main() {}
