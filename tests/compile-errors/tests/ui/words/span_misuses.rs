use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct NoSize(#[layout(span = 0)] bool);

#[derive(BitLayout)]
#[layout(bits = 8, order = lsb)]
struct NotAll(#[layout(span = 0)] bool, bool);

#[derive(BitLayout)]
#[layout(bits = 8, order = lsb)]
struct Padded(#[layout(span = 0, pad_after = 7)] bool);

#[derive(BitLayout)]
#[layout(bits = 16, order = lsb)]
struct Spellings {
    #[layout(span = 7..=4)]
    downwards: u8,
    #[layout(span = 8..)]
    open: u8,
    #[layout(span = 0..=8)]
    too_wide: u8,
    #[layout(span = too_wide)]
    moving: bool,
}

#[derive(BitLayout)]
#[layout(bits = 8, order = lsb, accessors)]
struct InPlace(#[layout(span = 0)] bool);

fn main() {}
