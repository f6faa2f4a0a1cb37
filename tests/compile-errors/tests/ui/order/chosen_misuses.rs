use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Own(u16, u16);

#[derive(BitLayout)]
#[layout(order = inherit)]
struct Heir(u16, u16);

#[derive(BitLayout)]
#[layout(order = msb)]
struct Stated {
    big: u8,
    #[layout(order = if big == 1 { msb } else { lsb })] own: Own,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Swapped {
    #[layout(endian = little)] heir: Heir,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct OnAField {
    #[layout(order = inherit)] heir: Heir,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Number {
    big: u8,
    #[layout(order = big)] heir: Heir,
}

fn main() {}
