use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Unpadded {
    #[layout(pad_with = 1)] a: u8,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Byte {
    #[layout(pad_after = 8, pad_with = 0xff)] a: u8,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Zero {
    #[layout(align_after = 0)] a: u8,
}

#[derive(BitLayout)]
#[layout(bytes = 4, order = msb)]
struct Sized {
    a: u8,
    #[layout(pad_before = a)] b: u8,
}

fn main() {}
