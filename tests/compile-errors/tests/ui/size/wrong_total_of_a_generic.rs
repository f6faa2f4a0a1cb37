use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 16, order = lsb)]
struct Pair<T>(T, T);

#[derive(BitLayout)]
struct User(Pair<u16>);

fn main() {}
