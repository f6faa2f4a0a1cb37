#[derive(codec::BitLayout)]
#[layout(crate = codec, order = msb, backend = deku)]
struct Pair(u8, u8);

fn main() {}
