use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Game {
    #[layout(prefix = u8, terminator = [0, 0])] moves: Vec<u16>,
}

fn main() {}
