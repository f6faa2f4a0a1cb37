use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(ordr = lsb)]
struct Move {
    #[layout(bist = 6)] from: u8,
    #[layout(calc = 0)] rest: Vec<u8>,
    #[layout(frobnicate)] to: u8,
}

fn main() {}
