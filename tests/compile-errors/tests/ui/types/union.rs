use bitlayout::BitLayout;

#[derive(BitLayout)]
union Number {
    whole: u32,
    real: f32,
}

fn main() {}
