use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 2)]
enum Kind {
    Plain,
    EnPassant,
    Castling,
}

#[derive(BitLayout)]
struct Move {
    #[layout(range = 0..=1)]
    kind: Kind,
}

fn main() {}
