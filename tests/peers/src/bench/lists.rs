//! Lists of integers of each width, against the bitpacking crate and against a plain accumulator.

use std::fmt::Debug;
use std::hint::black_box;

use bitlayout::__private::force_portable;
use bitlayout::BitLayout;
use bitpacking::{BitPacker, BitPacker8x};
use fastrand::Rng;

use super::chart::Chart;
use super::measure::{median, times};

const ITEMS: usize = 8192;

/// An integer type, as code by hand sees it.
trait Sample: BitLayout + Copy + Debug + PartialEq + Default {
    const IS_SIGNED: bool;

    fn from_wide(wide: u64) -> Self;

    fn wide(self) -> u64;

    /// The one that `bits` at the low end of `raw` stand for.
    #[inline]
    fn from_low(raw: u64, bits: u32) -> Self {
        let top = raw << (64 - bits);
        Self::from_wide(if Self::IS_SIGNED { (top as i64 >> (64 - bits)) as u64 } else { top >> (64 - bits) })
    }
}

macro_rules! samples {
    ($($int:ty)*) => {$(
        impl Sample for $int {
            const IS_SIGNED: bool = <$int>::MIN != 0;

            fn from_wide(wide: u64) -> Self {
                wide as Self
            }

            fn wide(self) -> u64 {
                self as u64
            }
        }
    )*};
}

samples!(u8 u16 u32 u64 i8 i16 i32 i64);

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb)]
struct Low<T> {
    bits: u8,
    #[layout(count = ITEMS, bits = bits)]
    items: Vec<T>,
}

/// The other order, from the middle of a byte.
#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct High<T> {
    #[layout(bits = 11)]
    bits: u16,
    #[layout(count = ITEMS, bits = bits)]
    items: Vec<T>,
}

/// A layout that holds a list, in either bit order.
trait Shape<T>: BitLayout + Debug + PartialEq {
    const IS_MSB: bool;
    const HEAD_BITS: u32;

    fn new(bits: u32, items: Vec<T>) -> Self;
}

impl<T: Sample> Shape<T> for Low<T>
where
    Self: BitLayout,
{
    const IS_MSB: bool = false;
    const HEAD_BITS: u32 = 8;

    fn new(bits: u32, items: Vec<T>) -> Self {
        Self { bits: bits as u8, items }
    }
}

impl<T: Sample> Shape<T> for High<T>
where
    Self: BitLayout,
{
    const IS_MSB: bool = true;
    const HEAD_BITS: u32 = 11;

    fn new(bits: u32, items: Vec<T>) -> Self {
        Self { bits: bits as u16, items }
    }
}

/// Refills 32 bits at a time. It knows its width as a constant, which ours does not.
fn accumulator_decode<T: Sample, S: Shape<T>, const BITS: u32>(bytes: &[u8]) -> Option<Vec<T>> {
    let (mut words, mut word, mut held) = (bytes.as_chunks::<4>().0.iter(), 0u64, 0);
    let mut take = |bits: u32| {
        if held < bits {
            let next = *words.next()?;
            word = match S::IS_MSB {
                true => word << 32 | u64::from(u32::from_be_bytes(next)),
                false => word | u64::from(u32::from_le_bytes(next)) << held,
            };
            held += 32;
        }
        held -= bits;
        let raw = if S::IS_MSB { word >> held } else { word };
        word >>= if S::IS_MSB { 0 } else { bits };
        Some(raw)
    };
    take(S::HEAD_BITS)?;
    let mut items = vec![T::default(); ITEMS];
    for item in &mut items {
        *item = T::from_low(take(BITS)?, BITS);
    }
    Some(items)
}

/// Encodes by hand with an accumulator, and pads to 32 bits.
fn accumulator_encode<T: Sample, S: Shape<T>, const BITS: u32>(items: &[T], bytes: &mut Vec<u8>) -> Option<()> {
    bytes.reserve(items.len() * BITS as usize / 8 + 8);
    let (mut word, mut held) = (u64::from(BITS), S::HEAD_BITS);
    let mut put = |raw: u64, bits: u32| {
        (word, held) = (if S::IS_MSB { word << bits | raw } else { word | raw << held }, held + bits);
        if held >= 32 {
            held -= 32;
            bytes.extend(if S::IS_MSB { ((word >> held) as u32).to_be_bytes() } else { (word as u32).to_le_bytes() });
            word >>= if S::IS_MSB { 0 } else { 32 };
        }
    };
    for &item in items {
        if T::from_low(item.wide(), BITS) != item {
            return None;
        }
        put(item.wide() & ((1 << BITS) - 1), BITS);
    }
    put(0, 32 - S::HEAD_BITS);
    Some(())
}

fn portably(work: impl Fn()) -> impl FnMut() {
    move || {
        force_portable(true);
        work();
        force_portable(false);
    }
}

/// For decoding and for encoding, the times of bitpacking, of ours, of our portable kernel and of the accumulator.
type Times = [[f64; 4]; 2];

type Accumulator<T> = (fn(&[u8]) -> Option<Vec<T>>, fn(&[T], &mut Vec<u8>) -> Option<()>);

fn measure<T: Sample, S: Shape<T>>(bits: u32, (decode, encode): Accumulator<T>) -> Times {
    let mut rng = Rng::with_seed(bits.into());
    let codes: Vec<u32> = (0..ITEMS).map(|_| rng.u32(..) >> (32 - bits)).collect();
    let items: Vec<T> = codes.iter().map(|&code| T::from_low(code.into(), bits)).collect();
    let (value, mut padded) = (S::new(bits, items.clone()), Vec::new());
    encode(&items, &mut padded).unwrap();
    let bytes = value.encode().unwrap();
    assert!(padded.starts_with(&bytes) && decode(&padded).unwrap() == items && S::decode(&bytes).unwrap() == value);

    // bitpacking has its buffers already, checks nothing, and interleaves its lanes.
    let (packer, block) = (BitPacker8x::new(), BitPacker8x::BLOCK_LEN);
    let (mut packed, mut unpacked, stride) = (vec![0; ITEMS * 4], vec![0; ITEMS], block * bits as usize / 8);
    let out = std::cell::RefCell::new(Vec::new());
    let append = |write: &dyn Fn(&mut Vec<u8>)| {
        out.borrow_mut().clear();
        write(black_box(&mut out.borrow_mut()));
    };
    let ours = || append(&|out| black_box(&value).encode_append(out).unwrap());
    let encoding = times(
        ITEMS,
        [
            &mut || {
                for (codes, packed) in black_box(&codes).chunks(block).zip(packed.chunks_mut(stride)) {
                    packer.compress(codes, packed, bits as u8);
                }
            },
            &mut { ours },
            &mut portably(ours),
            &mut || append(&|out| encode(black_box(&items), out).unwrap()),
        ],
    );
    let ours = || _ = black_box(S::decode(black_box(&bytes)).unwrap());
    let decoding = times(
        ITEMS,
        [
            &mut || {
                for (codes, packed) in unpacked.chunks_mut(block).zip(black_box(&packed).chunks(stride)) {
                    packer.decompress(packed, codes, bits as u8);
                }
            },
            &mut { ours },
            &mut portably(ours),
            &mut || _ = black_box(decode(black_box(&padded)).unwrap()),
        ],
    );
    assert_eq!(unpacked, codes);
    [decoding, encoding]
}

/// The times at each width from 1 up, for the widths that `$int` holds.
macro_rules! by_width {
    ($shape:ident<$int:ty>) => {
        by_width!($shape<$int>: 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32)
    };
    ($shape:ident<$int:ty>: $($bits:literal)*) => {{
        let mut all = Vec::new();
        $(if const { $bits <= <$int>::BITS } {
            let by_hand: Accumulator<$int> =
                (accumulator_decode::<$int, $shape<$int>, $bits>, accumulator_encode::<$int, $shape<$int>, $bits>);
            all.push(measure::<$int, $shape<$int>>($bits, by_hand));
        })*
        (concat!(stringify!($int), ", ", stringify!($shape)), all)
    }};
}

fn one_pass() -> [(&'static str, Vec<Times>); 8] {
    [
        by_width!(Low<u8>),
        by_width!(High<i8>),
        by_width!(Low<u16>),
        by_width!(High<i16>),
        by_width!(Low<u32>),
        by_width!(High<i32>),
        by_width!(Low<i64>),
        by_width!(High<u64>),
    ]
}

pub fn run() {
    // In a single pass, the worst width would be the one that met the most noise.
    let passes: [_; 5] = std::array::from_fn(|_| one_pass());
    let typical = |shape: usize, index: usize, figure: &dyn Fn(&Times) -> f64| {
        median(passes.iter().map(|pass| figure(&pass[shape].1[index])).collect())
    };
    let shapes = &passes[0];
    println!(
        "\n| Worst width | Decode / bitpacking | Encode / bitpacking | Portable decode / accumulator | Portable encode / accumulator |"
    );
    println!("|---|---:|---:|---:|---:|");
    for (shape, (name, all)) in shapes.iter().enumerate() {
        let cell = |(way, ours, peer): (usize, usize, usize)| {
            let ratio = |index| typical(shape, index, &|times| times[way][ours] / times[way][peer]);
            let ratios = (0..all.len()).map(ratio).zip(1..);
            let (ratio, bits) = ratios.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
            format!(" {ratio:.2} at {bits} |")
        };
        println!("| {name} |{}", [(0, 1, 0), (1, 1, 0), (0, 2, 3), (1, 2, 3)].map(cell).concat());
    }
    // Each line is the slowest of the types of up to 32 bits.
    let line = |way: usize, rival: usize| {
        let at = |index: usize| (0..6).filter(move |&shape| index < shapes[shape].1.len());
        let time = |shape, index| typical(shape, index, &|times| times[way][rival]);
        (0..32).map(|index| at(index).map(|shape| time(shape, index)).fold(0.0, f64::max)).collect()
    };
    let names = ["bitpacking", "bitlayout", "bitlayout, portable", "accumulator by hand"];
    let chart = Chart {
        panels: [("Decode", 0), ("Encode", 1)]
            .map(|(title, way)| (title, std::array::from_fn(|rival| line(way, rival)))),
        names,
    };
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/../../bitlayout/docs/widths.svg"), chart.to_svg())
            .unwrap();
    }
}
