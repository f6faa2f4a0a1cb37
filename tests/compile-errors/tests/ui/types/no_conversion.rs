use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Frame {
    #[layout(via = Code)] level: Level,
}

#[derive(BitLayout)]
struct Code(u8);

#[derive(Clone)]
struct Level;

impl From<Code> for Level {
    fn from(_: Code) -> Self {
        Level
    }
}

fn main() {}
