//! What stands around a field, and the order that the data chooses for it.

use bitlayout::{BitLayout, BitLayoutWith, ErrorKind, Layout, Order};
use bitlayout_tests::backends::{decode, decode_error, encode, round_trip};

#[test]
fn a_field_may_have_a_magic_which_comes_and_goes_with_it() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Marked {
        #[layout(magic = b"v=", at = 16)]
        version: u8,
        #[layout(when = version > 1, magic = b"x=")]
        extra: Option<u8>,
    }

    round_trip(Marked { version: 1, extra: None }, b"v=\x01");
    round_trip(Marked { version: 2, extra: Some(3) }, b"v=\x02x=\x03");
    assert_eq!(
        decode_error::<Marked>(b"v=\x02x:\x03"),
        "extra at byte 4, bit 0: found 0x3a where the magic \"x=\" has 0x3d"
    );
}

#[test]
fn padding_may_depend_on_the_data_and_be_ones() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Padded {
        #[layout(bits = 4, pad_after = 4, pad_with = 1)]
        gap: i8,
        #[layout(pad_before = gap, pad_after = value, pad_with = 1)]
        value: u8,
    }

    round_trip(Padded { gap: 4, value: 4 }, &[0x4f, 0xf0, 0x4f]);
    assert_eq!(decode(&[0x40, 0x00, 0x40]), Ok(Padded { gap: 4, value: 4 }));
    assert_eq!(
        decode_error::<Padded>(&[0xf0, 0]),
        "value at byte 1, bit 0: a padding of -1 bits is outside 0 to 4294967295"
    );
    assert_eq!(encode(&Padded { gap: -1, value: 0 }).unwrap_err().kind(), ErrorKind::Overflow);
}

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = msb)]
struct Aligned(#[layout(prefix = u8, align_after = 32)] Vec<u8>);

#[test]
fn alignment_counts_from_the_start_of_the_type() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Outer(u8, Aligned, #[layout(align_before = 48)] u8);

    round_trip(Outer(9, Aligned(vec![1]), 2), &[9, 1, 1, 0, 0, 0, 2]);
    round_trip(Aligned(vec![1, 2, 3]), &[3, 1, 2, 3]);
}

#[test]
fn at_a_known_offset_it_keeps_the_size_fixed() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(bytes = 8, order = lsb, accessors)]
    struct C {
        flag: bool,
        #[layout(align_before = 32, align_after = 64)]
        value: u16,
    }

    round_trip(C { flag: true, value: 2 }, &[1, 0, 0, 0, 2, 0, 0, 0]);
    assert_eq!((C::schema().fields[1].offset, C::get_value(&[0, 0, 0, 0, 3, 0, 0, 0])), (Some(32), Ok(3)));
}

#[test]
fn it_may_be_missing_only_at_the_very_end_of_a_region() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Region(#[layout(byte_prefix = u8)] Aligned);

    assert_eq!(decode(&[2, 1, 7]), Ok(Region(Aligned(vec![7]))));
    assert!(decode::<Region>(&[3, 1, 7, 0]).is_err());
    assert_eq!(decode::<Aligned>(&[1, 7]).unwrap_err().kind(), ErrorKind::Truncated);
}

#[test]
fn aligned_bit_fields_may_lie_in_the_other_order() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Bits(#[layout(prefix = u8, align_after = 8)] Vec<bool>);
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Outer(Bits, u16);

    round_trip(Outer(Bits(vec![true]), 1), &[1, 0x80, 1, 0]);
}

#[derive(BitLayout, Clone, Debug, PartialEq)]
#[layout(order = inherit)]
struct Heir(u16, #[layout(bits = 4)] [u8; 2]);

#[test]
fn the_data_may_choose_the_order() {
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Tiff {
        mark: u8,
        #[layout(order = if mark == b'I' { Order::Lsb } else { Order::Msb })]
        version: u16,
        #[layout(order = if mark == b'I' { lsb } else { msb }, prefix = u16)]
        entries: Vec<Heir>,
    }
    #[derive(BitLayout, Clone, Debug, PartialEq)]
    #[layout(order = order, ctx(order: Order))]
    struct Told(u16, Heir);

    round_trip(Tiff { mark: b'I', version: 42, entries: vec![Heir(1, [2, 3])] }, b"I*\0\x01\0\x01\0\x32");
    round_trip(Tiff { mark: b'M', version: 42, entries: vec![Heir(1, [2, 3])] }, b"M\0*\0\x01\0\x01\x23");
    for (order, bytes) in [(Order::Lsb, [7, 0, 1, 0, 0x32]), (Order::Msb, [0, 7, 0, 1, 0x23])] {
        let told = Told(7, Heir(1, [2, 3]));
        assert_eq!(bitlayout::deku_backend::encode_with(&told, (order,)).unwrap(), bytes);
        assert_eq!((told.encode_with((order,)), Told::decode_with(&bytes, (order,))), (Ok(bytes.into()), Ok(told)));
    }
}
