use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Move {
    from: Square,
}

struct Square(u8);

fn main() {}
