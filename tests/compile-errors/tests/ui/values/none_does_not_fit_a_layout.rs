use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 1)]
enum Colour { White }

#[derive(BitLayout)]
struct Winner(#[layout(none = 2)] Option<Colour>);

fn main() {}
