use bitlayout::BitLayout;

#[derive(BitLayout)]
#[layout(bits = 4)]
enum Forgetful { Known, #[layout(other)] Unknown }

#[derive(BitLayout)]
#[layout(bits = 4)]
enum Twice { #[layout(other)] One(u8), #[layout(other)] Two(u8) }

#[derive(BitLayout)]
#[layout(bits = 12)]
enum Narrow { Known, #[layout(other)] Unknown(u8) }

fn main() {}
