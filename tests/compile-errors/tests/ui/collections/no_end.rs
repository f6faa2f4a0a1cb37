use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Game {
    moves: Vec<u16>,
}

fn main() {}
