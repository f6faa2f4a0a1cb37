use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(ctx(width: u8))]
struct Sample(#[layout(bits = width)] u16);

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Block {
    width: u16,
    #[layout(args(width))]
    plain: Sample,
    #[layout(args(width + 1))]
    computed: Sample,
    #[layout(args(1, 2))]
    too_many: Sample,
}

fn main() {}
