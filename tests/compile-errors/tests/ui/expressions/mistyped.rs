use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Record {
    len: u8,
    scale: f32,
    #[layout(count = scale)]
    items: Vec<u8>,
    #[layout(when = len)]
    extra: Option<u8>,
}

fn main() {}
