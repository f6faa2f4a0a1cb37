use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 2)]
enum Kind { Plain, Castling }

#[derive(BitLayout)]
struct Move(#[layout(bits = 3)] Kind);

fn main() {}
