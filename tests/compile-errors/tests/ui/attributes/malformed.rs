use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Fields {
    #[layout(bits)] bare: u8,
    #[layout(rest = true)] flag: Vec<u8>,
    #[layout] empty: u8,
}

fn main() {}
