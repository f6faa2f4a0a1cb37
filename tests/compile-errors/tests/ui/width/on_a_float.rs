use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Half(#[layout(bits = 16)] f32);

fn main() {}
