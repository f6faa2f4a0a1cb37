use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Frame {
    #[layout(computed = size_of(bdy))] len: u8,
    #[layout(bytes = len)] body: Vec<u8>,
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Own(u8, #[layout(computed = self.0)] u8);

fn main() {}
