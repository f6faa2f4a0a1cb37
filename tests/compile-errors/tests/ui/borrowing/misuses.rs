use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(order = msb)]
struct Fields<'a> {
    no_end: &'a [u8],
    no_end_either: bitlayout::List<'a, u16>,
    #[layout(count = 2)]
    words: &'a [u16],
    #[layout(count = 2)]
    forever: &'static str,
    #[layout(count = 2, bits = 4)]
    nibbles: &'a [u8],
    #[layout(count = 2)]
    names: Vec<&'a str>,
    #[layout(count = 2, state(last: u8 = 0), next = |_| 1)]
    chained: bitlayout::List<'a, Name<'a>>,
}

#[derive(BitLayout)]
struct Name<'a>(#[layout(prefix = u8)] &'a str);

#[derive(BitLayout)]
#[layout(bytes = 4, accessors)]
struct InPlace<'a>(#[layout(bytes = 4)] &'a [u8]);

fn main() {}
