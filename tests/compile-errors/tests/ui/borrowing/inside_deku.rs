use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Name<'a>(#[layout(prefix = u8)] &'a str);

#[derive(BitLayout)]
#[layout(backend = deku)]
struct Outer<'a>(Name<'a>);

fn main() {}
