use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Route {
    #[layout(bits = 6)]
    start: Square,
    #[layout(prefix = u8)]
    steps: Vec<Step>,
}

struct Square(u8);

struct Step(u8);

fn main() {}
