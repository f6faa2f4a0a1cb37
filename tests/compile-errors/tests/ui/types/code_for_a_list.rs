use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Frame {
    #[layout(with = bitlayout::codes::vlq)] numbers: Vec<u32>,
}

fn main() {}
