use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Name<'a>(#[layout(prefix = u8)] &'a str);

fn main() {
    let name = Name::decode(&vec![0]).unwrap();
    println!("{}", name.0);
}
