use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Header {
    length: usize,
    #[layout(prefix = usize)] data: Vec<u8>,
}

fn main() {}
