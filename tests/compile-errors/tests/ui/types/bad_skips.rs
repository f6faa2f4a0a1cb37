use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Stored {
    #[layout(skip, bits = 4)] cache: u8,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct NoDefault {
    #[layout(skip)] start: std::time::Instant,
}

fn main() {}
