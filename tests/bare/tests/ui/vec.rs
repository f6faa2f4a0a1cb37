#[derive(codec::BitLayout)]
#[layout(crate = codec, order = msb)]
struct Name(#[layout(prefix = u8)] Vec<u8>);

fn main() {}
