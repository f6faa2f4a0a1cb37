use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 3)]
enum Kind { Plain, Castling }

#[derive(BitLayout)]
#[layout(bytes = 2, order = lsb)]
struct Move {
    #[layout(bits = 7)] squares: [u8; 2],
    kind: Kind,
}

// This one is right about what `Move` declares, and says nothing.
#[derive(BitLayout)]
#[layout(bytes = 4, order = lsb)]
struct Ply(Move, i16);

fn main() {}
