use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Both {
    #[layout(bytes = 2, byte_prefix = u8)] body: Vec<u8>,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct NoRegion {
    #[layout(prefix = u8, fill = 0)] name: String,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Shared {
    #[layout(bytes = 4)] lists: [Vec<u8>; 2],
}

#[derive(BitLayout)]
#[layout(bytes = 4, order = msb)]
struct Sized {
    #[layout(byte_prefix = u8)] body: Vec<u8>,
}

fn main() {}
