//! Lists of other elements and of other lengths than `lists` has, against a loop by hand; and the ways through a `List`.

use std::hint::black_box;

use bitlayout::{BitLayout, List};
use fastrand::Rng;

use super::by_hand::{BitInput, BitOutput, Input, Noise, Output, fitting, fitting_signed, signed};
use super::measure::{compare, times};

const ITEMS: usize = 8192;

/// Prints the ratios for a list of `$len` elements that `$read` and `$write` move by hand.
macro_rules! list {
    ($title:literal, $len:expr, [$($attributes:tt)*] $element:ty, |$input:ident| $read:expr, |$item:pat_param, $output:ident| $write:expr) => {{
        #[derive(BitLayout)]
        #[layout(order = msb)]
        struct Items(u32, #[layout(count = field_0, $($attributes)*)] Vec<$element>);

        #[inline(always)]
        fn read($input: &mut impl Input) -> Option<$element> {
            Some($read)
        }

        fn decode(bytes: &[u8]) -> Option<Vec<$element>> {
            let mut input = BitInput::new(bytes);
            let count = input.take(32)? as usize;
            let mut items = Vec::with_capacity(count.min(bytes.len() * 8));
            for _ in 0..count {
                items.push(read(&mut input)?);
            }
            Some(items)
        }

        fn encode(items: &[$element], bytes: &mut Vec<u8>) -> Option<()> {
            let mut $output = BitOutput::new(bytes);
            $output.put(items.len() as u64, 32);
            for &$item in items {
                $write;
            }
            $output.flush();
            Some(())
        }

        let rng = &mut Rng::with_seed(6);
        let items = Items($len as u32, std::iter::repeat_with(|| read(&mut Noise(rng))).flatten().take($len).collect());
        let (bytes, mut ours, mut theirs) = (items.encode().unwrap(), Vec::new(), Vec::new());
        encode(&items.1, &mut theirs).unwrap();
        assert!(theirs == bytes && decode(&bytes).unwrap() == items.1 && Items::decode(&bytes).unwrap().1 == items.1);
        let repeats = ITEMS.div_ceil($len);
        let repeat = |work: &mut dyn FnMut()| (0..repeats).for_each(|_| work());
        let decoding = times(repeats * $len, [
            &mut || repeat(&mut || _ = black_box(decode(black_box(&bytes)).unwrap())),
            &mut || repeat(&mut || _ = black_box(Items::decode(black_box(&bytes)).unwrap())),
        ]);
        let encoding = times(repeats * $len, [
            &mut || repeat(&mut || {
                theirs.clear();
                encode(black_box(&items.1), &mut theirs).unwrap();
            }),
            &mut || repeat(&mut || {
                ours.clear();
                black_box(&items).encode_append(&mut ours).unwrap();
            }),
        ]);
        println!("| {} |{}", $title, [decoding, encoding].map(super::measure::ratio_and_time).concat());
    }};
}

macro_rules! twelve_bits {
    ($title:literal, $len:expr) => {
        list!($title, $len, [bits = 12] u16, |input| input.take(12)? as u16, |item, output| output.put(fitting(item, 12)?, 12))
    };
}

#[derive(BitLayout, Clone, Copy, PartialEq)]
#[layout(bits = 2)]
enum Base {
    A,
    C,
    G,
    T,
}

#[derive(BitLayout, Clone, Copy, PartialEq)]
#[layout(order = msb)]
struct Pixel(#[layout(bits = 5)] u8, #[layout(bits = 6)] u8, #[layout(bits = 5)] u8);

fn lists() {
    println!("\n| Times by hand (ns) | Decode | Encode |\n|---|---:|---:|");
    twelve_bits!("12 bits, 8 elements", 8);
    twelve_bits!("12 bits, 24 elements", 24);
    twelve_bits!("12 bits, 63 elements", 63);
    twelve_bits!("12 bits, 250 elements", 250);
    twelve_bits!("12 bits", ITEMS);
    twelve_bits!("12 bits, 4 million elements", 1 << 22);
    list!("12 bits with a `range`", ITEMS, [bits = 12, range = 5..4000] u16,
        |input| Some(input.take(12)? as u16).filter(|item| (5..4000).contains(item))?,
        |item, output| (5..4000).contains(&item).then(|| output.put(item.into(), 12))?);
    list!("`bool`", ITEMS, [] bool, |input| input.take(1)? == 1, |item, output| output.put(item.into(), 1));
    list!("45 bits", ITEMS, [bits = 45] u64, |input| input.take(45)?, |item, output| {
        output.put(fitting(item, 45)? >> 32, 13);
        output.put(item & 0xffff_ffff, 32);
    });
    list!("61 bits", ITEMS, [bits = 61] u64, |input| input.take(29)? << 32 | input.take(32)?, |item, output| {
        output.put(fitting(item, 61)? >> 32, 29);
        output.put(item & 0xffff_ffff, 32);
    });
    list!("11 bits with `zigzag`", ITEMS, [bits = 11, zigzag] i16,
        |input| input.take(11).map(|raw| (raw >> 1) as i16 ^ -(raw as i16 & 1))?,
        |item, output| output.put(fitting((item << 1 ^ item >> 15) as u16, 11)?, 11));
    list!("24 bits with `endian`", ITEMS, [bits = 24, endian = little] i32,
        |input| (input.take(24)? as i32).swap_bytes() >> 8,
        |item, output| output.put(fitting_signed(item, 24)?.swap_bytes() >> 40, 24));
    list!("12 bits with `scale`", ITEMS, [via = i16, bits = 12, scale = 0.25] f32,
        |input| signed(input.take(12)?, 12) as f32 * 0.25,
        |item, output| output.put(fitting_signed(Some((item / 0.25).round()).filter(|steps| !steps.is_nan())? as i64, 12)?, 12));
    list!("A 2-bit enum", ITEMS, [] Base, |input| [Base::A, Base::C, Base::G, Base::T][input.take(2)? as usize],
        |item, output| output.put(item as u64, 2));
    list!("A 16-bit struct", ITEMS, [] Pixel,
        |input| input.take(16).map(|word| Pixel((word >> 11) as u8, (word >> 5) as u8 & 63, word as u8 & 31))?,
        |Pixel(red, green, blue), output| output.put(fitting(red, 5)? << 11 | fitting(green, 6)? << 5 | fitting(blue, 5)?, 16));
}

#[derive(BitLayout, Clone, Copy, Debug, PartialEq)]
#[layout(bytes = 4, order = lsb)]
struct Pair(#[layout(bits = 6)] u8, #[layout(bits = 10)] u16, i16);

/// Adds up a list by each way that there is to its elements.
macro_rules! sums {
    ($title:literal, [$($attributes:tt)*] $element:ty, $bits:literal, $number:expr) => {{
        #[derive(BitLayout)]
        #[layout(order = lsb)]
        struct Lazy<'a>(#[layout(rest, $($attributes)*)] List<'a, $element>);
        #[derive(BitLayout)]
        #[layout(order = lsb)]
        struct Owned(#[layout(rest, $($attributes)*)] Vec<$element>);

        let mut rng = Rng::with_seed(3);
        let bytes: Vec<u8> = (0..ITEMS * $bits / 8).map(|_| rng.u8(..)).collect();
        let list = || Lazy::decode(black_box(&bytes)).unwrap().0;
        let owned = || Owned::decode(black_box(&bytes)).unwrap().0.into_iter().map($number).sum::<i64>();
        let to_vec = || list().to_vec().unwrap().into_iter().map($number).sum::<i64>();
        let folded = || list().iter().map(Result::unwrap).map($number).sum::<i64>();
        let in_buffers = || {
            let mut items = list().iter();
            let (mut buffer, mut sum) = ([items.clone().next().unwrap().unwrap(); 1024], 0);
            while let len @ 1.. = items.read_into(&mut buffer).unwrap() {
                sum += buffer[..len].iter().copied().map($number).sum::<i64>();
            }
            sum
        };
        let looped = || {
            let mut sum = 0;
            for item in list() {
                sum += $number(item.unwrap());
            }
            sum
        };
        assert_eq!([to_vec(), folded(), in_buffers(), looped()], [owned(); 4]);
        compare($title, ITEMS, &mut [
            ("Vec", &mut || _ = black_box(owned())),
            ("List, `to_vec`", &mut || _ = black_box(to_vec())),
            ("List, `read_into`", &mut || _ = black_box(in_buffers())),
            ("List, `sum`", &mut || _ = black_box(folded())),
            ("List, `for`", &mut || _ = black_box(looped())),
        ]);
    }};
}

pub fn run() {
    lists();
    sums!("Sum of 12-bit numbers", [bits = 12] u16, 12, i64::from);
    sums!("Sum of 12-bit numbers with `zigzag`", [bits = 12, zigzag] i16, 12, i64::from);
    sums!("Sum of four-byte records", [] Pair, 32, |pair: Pair| i64::from(pair.0) + i64::from(pair.1) + i64::from(pair.2));
}
