use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct NoNext {
    #[layout(rest, state(last: u8 = 0))] items: Vec<u8>,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct NoList {
    #[layout(state(last: u8 = 0), next = |item| *item)] items: [u8; 2],
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Counted {
    #[layout(count = last, state(last: u8 = 0), next = |item| *item)] items: Vec<u8>,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct NoClosure {
    #[layout(until = 0)] items: Vec<u8>,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Growing(#[layout(rest, state(all: Vec<u8> = Vec::new()), next = |_| all)] Vec<u8>);

fn main() {}
