use bitlayout::BitLayout;

#[derive(BitLayout)]
struct Name<'a>(#[layout(prefix = u8)] &'a str);

#[derive(BitLayout)]
#[layout(validate = Self::check)]
struct Checked<T>(T);

impl<T> Checked<T> {
    fn check(&self) -> Result<(), &'static str> {
        Ok(())
    }
}

fn main() {
    let _ = bitlayout::BitReader::new(&[0], bitlayout::Order::Msb).read::<Checked<Name>>();
}
