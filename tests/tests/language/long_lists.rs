//! Lists and arrays that are long enough for the kernels, against the bit-by-bit model.

use std::fmt::Debug;

use arbitrary_int::i12;
use bitlayout::{BitLayout, ErrorKind, List, Order};
use bitlayout_tests::backends::{decode, decode_error, encode, encode_error, on_the_fast_path};
use bitlayout_tests::model::{pack, signed, unsigned};
use fastrand::Rng;

/// Layouts in each order, whose list starts `bit_offset` bits into a byte, and a mark follows it.
macro_rules! in_both_orders {
    ($($module:ident)*) => {$(
        mod $module {
            use super::*;

            #[derive(BitLayout, Debug, PartialEq)]
            #[layout(order = $module)]
            pub struct Samples<T> {
                pub width: u8,
                pub bit_offset: u8,
                #[layout(pad_before = bit_offset, prefix = u16, bits = width)]
                pub items: Vec<T>,
                pub mark: u8,
            }

            #[derive(BitLayout, Debug)]
            #[layout(order = $module)]
            pub struct Lazy<'a> {
                pub width: u8,
                pub bit_offset: u8,
                #[layout(pad_before = bit_offset, prefix = u16, bits = width)]
                pub items: List<'a, i32>,
                pub mark: u8,
            }
        }
    )*};
}

in_both_orders!(lsb msb);

fn spelt(order: Order, width: u8, bit_offset: u8, codes: &[u128]) -> Vec<u8> {
    let head = [(width.into(), 8), (bit_offset.into(), 8), (0, bit_offset.into()), (codes.len() as u128, 16)];
    let items = codes.iter().map(|&code| (code, width.into()));
    pack(order, &head.into_iter().chain(items).chain([(0xa5, 8)]).collect::<Vec<_>>())
}

#[track_caller]
fn stand_for_each_other<T: BitLayout + Debug + PartialEq>(value: T, bytes: &[u8]) {
    assert_eq!(encode(&value).as_deref(), Ok(bytes));
    assert_eq!(decode::<T>(bytes), Ok(value));
    assert_eq!(T::decode(&bytes[..bytes.len() - 2]).map_err(|error| error.kind()), Err(ErrorKind::Truncated));
}

macro_rules! every_width {
    ($int:ty, $number:expr) => {
        let mut rng = Rng::with_seed(1);
        for (width, len) in
            (1..=<$int>::BITS as u8).flat_map(|width| [(width, 23), (width, 24), (width, 96), (width, 300)])
        {
            let codes: Vec<_> = (0..len).map(|_| unsigned(&mut rng, width.into())).collect();
            let items = || codes.iter().map(|&code| $number(code, usize::from(width)) as $int).collect();
            let (bit_offset, mark) = (rng.u8(..8), 0xa5);
            stand_for_each_other(
                lsb::Samples { width, bit_offset, items: items(), mark },
                &spelt(Order::Lsb, width, bit_offset, &codes),
            );
            stand_for_each_other(
                msb::Samples { width, bit_offset, items: items(), mark },
                &spelt(Order::Msb, width, bit_offset, &codes),
            );
        }
    };
}

#[test]
fn a_width_from_the_data_follows_the_model() {
    every_width!(u8, |code, _| code);
    every_width!(i16, signed);
    every_width!(u32, |code, _| code);
    every_width!(i128, signed);
}

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(bits = 2)]
enum Base {
    A,
    C,
    G,
}

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(order = msb)]
struct Pixel(#[layout(bits = 5)] u8, bool, #[layout(bits = 5)] i8);

/// Holds 600 elements of a constant width to the model, on a byte and inside one, as a `Vec`, an array and a `List`.
macro_rules! constant_width {
    ($bits:literal, [$($attributes:tt)*] $element:ty, $value:expr) => {{
        #[derive(BitLayout, Debug, PartialEq)]
        #[layout(order = msb)]
        struct Owned(u8, #[layout(pad_before = field_0, count = 300, $($attributes)*)] Vec<$element>, #[layout($($attributes)*)] [$element; 300]);
        #[derive(BitLayout, Debug)]
        #[layout(order = msb)]
        struct Lazy<'a>(u8, #[layout(pad_before = field_0, count = 600, $($attributes)*)] List<'a, $element>);

        let mut rng = Rng::with_seed(2);
        let valid = std::iter::repeat_with(|| rng.u128(..1 << $bits)).filter_map(|code| Some(((code, $bits), $value(code)?)));
        let (codes, items): (Vec<_>, Vec<$element>) = valid.take(600).unzip();
        for bit_offset in [0, 5] {
            let bytes = pack(Order::Msb, &[&[(bit_offset.into(), 8), (0, bit_offset.into())], &codes[..]].concat());
            stand_for_each_other(Owned(bit_offset, items[..300].to_vec(), items[300..].try_into().unwrap()), &bytes);
            let lazy = Lazy::decode(&bytes).unwrap();
            assert_eq!(on_the_fast_path::<Lazy, _>(|| lazy.1.to_vec()).as_ref(), Ok(&items));
            assert_eq!(on_the_fast_path::<Lazy, _>(|| lazy.encode()), Ok(bytes.clone()));
        }
    }};
}

#[test]
fn a_constant_width_follows_the_model() {
    constant_width!(1, [] bool, |code| Some(code == 1));
    constant_width!(4, [bits = 4] u8, |code| Some(code as u8));
    constant_width!(8, [] u8, |code| Some(code as u8));
    constant_width!(12, [] i12, |code| Some(i12::new(signed(code, 12) as i16)));
    constant_width!(16, [range = -30_000..30_000] i16, |code| Some(code as i16).filter(|it| (-30_000..30_000).contains(it)));
    constant_width!(24, [bits = 24] i32, |code| Some(signed(code, 24) as i32));
    constant_width!(61, [bits = 61] u64, |code| Some(code as u64));
}

#[test]
fn other_small_elements_follow_it_too() {
    constant_width!(2, [] Base, |code| [Base::A, Base::C, Base::G].get(code as usize).copied());
    constant_width!(11, [] Pixel, |code| Some(Pixel((code >> 6) as u8, code & 32 != 0, signed(code & 31, 5) as i8)));
    constant_width!(7, [bits = 7, zigzag] i8, |code| Some(if code % 2 == 0 { (code / 2) as i8 } else { -1 - (code / 2) as i8 }));
    constant_width!(10, [via = u16, bits = 10, scale = 0.5] f32, |code| Some(code as f32 / 2.0));
    constant_width!(24, [bits = 24, endian = little] u32, |code| Some((code as u32).swap_bytes() >> 8));
}

#[test]
fn an_error_names_its_element() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Levels(#[layout(rest, bits = 12, range = ..4000)] Vec<u16>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct Genome {
        #[layout(rest)]
        bases: Vec<Base>,
    }

    let mut codes = vec![(7, 12); 5000];
    codes[4321].0 = 4000;
    let message = "[4321] at byte 6481, bit 4: 4000 is outside ..4000";
    assert_eq!(decode_error::<Levels>(&pack(Order::Msb, &codes)), message);
    assert_eq!(encode_error(Levels(codes.iter().map(|code| code.0 as u16).collect())), message);

    let items = (0..1000).map(|index| if index == 901 { -17 } else { -16 }).collect();
    assert_eq!(
        encode_error(lsb::Samples::<i16> { width: 5, bit_offset: 0, items, mark: 0 }),
        "items[901] at byte 567, bit 1: -17 does not fit 5 signed bits"
    );

    let mut bytes = [0; 200];
    bytes[150] = 0b0000_1100;
    assert_eq!(decode_error::<Genome>(&bytes), "bases[602] at byte 150, bit 4: 3 is not a Base");
}

#[test]
fn each_way_through_a_list_gives_the_same() {
    let mut rng = Rng::with_seed(3);
    for (width, len) in (1..=32).flat_map(|width| [(width, 5), (width, 600)]) {
        let (codes, bit_offset): (Vec<_>, _) =
            ((0..len).map(|_| unsigned(&mut rng, width.into())).collect(), width % 8);
        let expected: Vec<_> = codes.iter().map(|&code| signed(code, width.into()) as i32).collect();
        let [low, high] = [Order::Lsb, Order::Msb].map(|order| spelt(order, width, bit_offset, &codes));
        for list in [lsb::Lazy::decode(&low).unwrap().items, msb::Lazy::decode(&high).unwrap().items] {
            assert_eq!(list.to_vec().as_ref(), Ok(&expected));
            assert_eq!(list.iter().collect::<Result<Vec<_>, _>>().as_ref(), Ok(&expected));
            let (mut folded, mut buffered, mut items, mut buffer) = (Vec::new(), Vec::new(), list.iter(), [0; 77]);
            list.iter().skip(1).for_each(|item| folded.push(item.unwrap()));
            while let len @ 1.. = items.read_into(&mut buffer).unwrap() {
                buffered.extend(&buffer[..len]);
            }
            assert_eq!((&folded[..], &buffered), (&expected[1..], &expected));
        }
    }
}

#[test]
fn a_bad_element_of_a_list_hides_no_other() {
    #[derive(BitLayout)]
    #[layout(order = msb)]
    struct Digits<'a> {
        #[layout(rest, range = 0..=9)]
        digits: List<'a, u8>,
    }

    let mut bytes = [1; 1000];
    bytes[700] = 10;
    let (list, message) =
        (Digits::decode(&bytes).unwrap().digits, "digits[700] at byte 700, bit 0: 10 is outside 0..=9");
    assert_eq!(list.to_vec().unwrap_err().to_string(), message);
    assert_eq!(list.iter().map(|digit| digit.map_or(100_000, u32::from)).sum::<u32>(), 100_999);
    let (mut digits, mut buffer) = (list.iter(), [0; 512]);
    let calls = [(); 5].map(|()| digits.read_into(&mut buffer).map_err(|error| error.to_string()));
    assert_eq!(calls, [Ok(512), Ok(188), Err(message.into()), Ok(299), Ok(0)]);
    assert_eq!(Digits { digits: list }.encode().unwrap_err().path(), "digits[700]");
}

#[test]
fn many_varints_are_spelt_as_each_alone_is() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Numbers {
        bit_offset: u8,
        #[layout(pad_before = bit_offset, count = 203, varint = 7)]
        plain: Vec<u64>,
        #[layout(varint = 7, zigzag)]
        signed: [i32; 40],
    }

    let groups = |number: u64| {
        let count = (1..10).find(|count| number >> (7 * count) == 0).unwrap_or(10);
        (0..count).map(move |index| (u128::from(number >> (7 * index) & 127) + u128::from(index + 1 < count) * 128, 8))
    };
    let mut rng = Rng::with_seed(4);
    for (max_bits, bit_offset) in
        [(7, 0), (8, 3), (14, 0), (15, 1), (28, 0), (29, 7), (56, 0), (57, 0), (64, 0), (64, 4)]
    {
        let mut number = |max_bits| {
            let bits = rng.usize(1..=max_bits);
            unsigned(&mut rng, bits) as u64
        };
        let (plain, codes): (Vec<_>, [_; 40]) =
            ((0..203).map(|_| number(max_bits)).collect(), [(); _].map(|()| number(max_bits.min(32))));
        let fields = plain.iter().chain(&codes).flat_map(|&number| groups(number));
        let bytes = pack(
            Order::Lsb,
            &[(bit_offset.into(), 8), (0, bit_offset.into())].into_iter().chain(fields).collect::<Vec<_>>(),
        );
        let signed = codes.map(|code| if code % 2 == 0 { (code / 2) as i32 } else { -1 - (code / 2) as i32 });
        stand_for_each_other(Numbers { bit_offset, plain, signed }, &bytes);
    }
}

#[test]
fn long_planes_follow_the_model() {
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = inherit)]
    struct Image(#[layout(bits = 3, planes)] [u8; 141], #[layout(bits = 19, planes)] Box<[i32; 77]>);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = lsb)]
    struct Low(Image);
    #[derive(BitLayout, Debug, PartialEq)]
    #[layout(order = msb)]
    struct High(Image);

    let mut rng = Rng::with_seed(5);
    let (small, large) = ([(); 141].map(|()| rng.u128(..8)), [(); 77].map(|()| rng.u128(..1 << 19)));
    let planes = |codes: &[u128], bits| -> Vec<_> {
        (0..bits).flat_map(|plane| codes.iter().map(move |code| (code >> plane & 1, 1))).collect()
    };
    let fields = [planes(&small, 3), planes(&large, 19)].concat();
    let image = || Image(small.map(|code| code as u8), Box::new(large.map(|code| signed(code, 19) as i32)));
    stand_for_each_other(Low(image()), &pack(Order::Lsb, &fields));
    stand_for_each_other(High(image()), &pack(Order::Msb, &fields));
}
