use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(packed = NoSizeBits)]
struct NoSize(u8);

#[derive(BitLayout)]
#[layout(bits = 136, packed = LargeBits)]
struct Large([u8; 17]);

#[derive(BitLayout)]
#[layout(bits = 8, packed = GenericBits)]
struct Generic<T>(T);

#[derive(BitLayout)]
#[layout(bits = 8, packed = KindBits)]
enum Kind {
    Only = 0,
}

#[derive(BitLayout)]
#[layout(bits = 8)]
struct Letter(#[layout(via = u8)] char);

#[derive(BitLayout)]
#[layout(bits = 8, packed = TextBits)]
struct Text(Letter);

fn main() {}
