use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Fields {
    flag: bool,
    unexplained: Option<u8>,
    #[layout(when = flag)] conditional: u8,
    #[layout(none = 0)] coded: u8,
}

fn main() {}
