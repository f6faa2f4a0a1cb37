use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Frame {
    #[layout(via = u8)] level: Level,
}

#[derive(Clone)]
struct Level;

impl From<u8> for Level {
    fn from(_: u8) -> Self {
        Level
    }
}

fn main() {}
