use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Frame {
    #[layout(bytes = 8, fill = 0)] body: Open,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Open(#[layout(rest)] Vec<u8>);

fn main() {}
