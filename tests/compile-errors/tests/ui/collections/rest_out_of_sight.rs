use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Tail(#[layout(rest)] Vec<u8>);

#[derive(BitLayout)]
struct Boxed(Box<Tail>);

#[derive(BitLayout)]
struct Twice(Box<Boxed>);

type Tails = [Tail; 2];

#[derive(BitLayout)]
#[layout(order = lsb)]
struct BehindBoxes(Twice, u8);

#[derive(BitLayout)]
struct InAList(#[layout(prefix = u8)] Vec<Boxed>);

#[derive(BitLayout)]
struct BehindAnAlias(Tails);

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Ping(Pong, u8);

#[derive(BitLayout)]
#[layout(order = lsb, tag_bits = 8)]
enum Pong {
    #[layout(tag = 0)]
    End(Boxed),
    #[layout(tag = 1)]
    More(Box<Ping>),
}

fn main() {}
