use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(backend = deku)]
struct Name<'a>(#[layout(prefix = u8)] &'a str);

fn main() {}
