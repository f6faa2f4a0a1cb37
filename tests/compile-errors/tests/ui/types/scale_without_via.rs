use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Engine {
    #[layout(bits = 14, scale = 0.25)] rpm: f32,
}

fn main() {}
