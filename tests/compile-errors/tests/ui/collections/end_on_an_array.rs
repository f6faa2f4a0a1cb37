use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Game {
    #[layout(count = 4)] moves: [u16; 4],
}

fn main() {}
