use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 4)]
enum Low {
    A = -9,
}

#[derive(BitLayout)]
#[layout(bits = 4)]
enum Same {
    A = -1,
    B = 15,
}

fn main() {}
