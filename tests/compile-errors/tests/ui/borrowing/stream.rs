use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Name<'a>(#[layout(prefix = u8)] &'a str);

fn main() {
    let _ = bitlayout::StreamReader::new(std::io::stdin()).read::<Name>();
}
