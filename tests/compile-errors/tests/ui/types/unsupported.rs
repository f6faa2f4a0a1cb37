use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Fields<'a> {
    letter: char,
    borrowed: &'a u8,
    pair: (u8, u8),
}

fn main() {}
