use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Addresses<'a>(#[layout(rest, via = u32)] bitlayout::List<'a, std::net::Ipv4Addr>);

#[derive(BitLayout)]
#[layout(order = msb)]
struct Large<'a> {
    key: [u8; 32],
    #[layout(rest, with = bitlayout::codes::xor, args(key[0]))]
    masked: bitlayout::List<'a, u8>,
}

fn main() {}
