use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Whole {
    #[layout(via = u16, scale = 0.25)] rpm: u32,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Zero {
    #[layout(via = u16, scale = 1 / 4)] rpm: f32,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Float {
    #[layout(via = f32, scale = 0.25)] rpm: f64,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Bounded(#[layout(via = u8, scale = 0.5, range = 0.0..=10.0)] f32);

fn main() {}
