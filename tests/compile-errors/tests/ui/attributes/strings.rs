use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = "lsb", magic = "RIFF")]
struct Chunk {
    len: u8,
    #[layout(count = "len")] data: Vec<u8>,
}

fn main() {}
