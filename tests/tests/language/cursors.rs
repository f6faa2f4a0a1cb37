//! `BitReader` and `BitWriter`.

use bitlayout::{BitLayout, BitReader, BitWriter, Order};
use bitlayout_tests::model::{pack, unsigned};

#[derive(BitLayout, Debug, PartialEq)]
#[layout(ctx(width: u8))]
struct Native(#[layout(bits = width)] u32);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(ctx(width: u8), backend = deku)]
struct Deku(#[layout(bits = width)] u32);

#[test]
fn values_follow_each_other_without_padding() {
    let rng = &mut fastrand::Rng::with_seed(6);
    for order in [Order::Lsb, Order::Msb] {
        let widths: Vec<usize> = (0..200).map(|_| rng.usize(1..32)).collect();
        let fields: Vec<_> = widths.iter().map(|&bits| (unsigned(rng, bits), bits)).collect();
        let mut bytes = Vec::new();
        let mut writer = BitWriter::new(&mut bytes, order);
        for &(value, bits) in &fields {
            let (position, ctx) = (writer.position(), (bits as u8,));
            let refused = writer.write_with(&Native(u32::MAX), ctx).unwrap_err();
            assert_eq!(refused.byte() * 8 + u64::from(refused.bit()), position);
            if rng.bool() {
                writer.write_with(&Native(value as u32), ctx)
            } else {
                writer.write_with(&Deku(value as u32), ctx)
            }
            .unwrap();
        }
        assert_eq!(bytes, pack(order, &fields));

        let mut reader = BitReader::new(&bytes, order);
        for &(value, bits) in &fields {
            let ctx = (bits as u8,);
            let read = if rng.bool() {
                reader.read_with(ctx).map(|Native(value)| value)
            } else {
                reader.read_with(ctx).map(|Deku(value)| value)
            };
            assert_eq!(read, Ok(value as u32));
        }
        let end = widths.iter().sum::<usize>() as u64;
        assert_eq!(reader.read::<u8>().unwrap_err().byte(), end / 8);
        assert_eq!((reader.position(), reader.rest()), (end, &[][..]));
    }
}
