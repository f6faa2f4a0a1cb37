use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Move {
    from: u8,
    to: u8,
}

// No second error comes from using it.
#[derive(BitLayout)]
#[layout(bytes = 4, order = lsb)]
struct Ply(Move, i16);

fn _size() -> usize {
    Move::decode(&[]).map_or(0, |_| Ply::BITS)
}

fn main() {}
