//! `BitReader` against bitter, and lists of varints against the same by hand.

use std::hint::black_box;

use bitlayout::{BitLayout, BitReader, Order};
use bitter::{BigEndianReader, LittleEndianReader};
use fastrand::Rng;

use super::measure::compare;

const ITEMS: usize = 8192;

#[derive(BitLayout)]
#[layout(ctx(width: u8))]
struct Sample(#[layout(bits = width)] u64);

#[inline(never)]
fn by_bitter(mut reader: impl bitter::BitReader, widths: &[u8]) -> Option<u64> {
    widths.iter().try_fold(0u64, |sum, &width| Some(sum.wrapping_add(reader.read_bits(width.into())?)))
}

/// The order is no constant here, as it is for bitter.
#[inline(never)]
fn by_bitlayout(mut reader: BitReader<'_>, widths: &[u8]) -> Result<u64, bitlayout::Error> {
    widths.iter().try_fold(0u64, |sum, &width| Ok(sum.wrapping_add(reader.read_with::<Sample, _>((width,))?.0)))
}

fn varying_widths(max_width: u8, order: Order, rng: &mut Rng) {
    let widths: Vec<u8> = (0..ITEMS).map(|_| rng.u8(1..=max_width)).collect();
    let bytes: Vec<u8> = (0..ITEMS * 8).map(|_| rng.u8(..)).collect();
    let theirs = || match order {
        Order::Msb => by_bitter(BigEndianReader::new(black_box(&bytes)), &widths).unwrap(),
        Order::Lsb => by_bitter(LittleEndianReader::new(black_box(&bytes)), &widths).unwrap(),
    };
    let ours = || by_bitlayout(BitReader::new(black_box(&bytes), order), &widths).unwrap();
    assert_eq!(theirs(), ours());
    compare(
        &format!("Read 1 to {max_width} bits, {order:?}"),
        ITEMS,
        &mut [("bitter", &mut || _ = black_box(theirs())), ("BitReader", &mut || _ = black_box(ours()))],
    );
}

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Varints(#[layout(prefix = u32, varint = 7)] Vec<u64>);

fn varints_by_hand(bytes: &[u8]) -> Option<Vec<u64>> {
    let (count, bytes) = bytes.split_first_chunk()?;
    let (count, mut bytes) = (u32::from_le_bytes(*count) as usize, bytes.iter());
    let mut numbers = Vec::with_capacity(count.min(bytes.len()));
    for _ in 0..count {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = *bytes.next()?;
            if shift == 63 && byte > 1 {
                return None;
            }
            number |= u64::from(byte & 127) << shift;
            if byte < 128 {
                break;
            }
            shift += 7;
        }
        numbers.push(number);
    }
    bytes.next().is_none().then_some(numbers)
}

fn write_varints_by_hand(numbers: &[u64], bytes: &mut Vec<u8>) {
    bytes.extend((numbers.len() as u32).to_le_bytes());
    for mut number in numbers.iter().copied() {
        while number > 127 {
            bytes.push(number as u8 | 128);
            number >>= 7;
        }
        bytes.push(number as u8);
    }
}

/// There are more than a branch predictor can learn by heart.
fn varints(widths: std::ops::RangeInclusive<u32>, rng: &mut Rng) {
    const COUNT: usize = 1 << 16;
    let number = |_| (rng.u64(..) | 1 << 63) >> (64 - rng.u32(widths.clone()));
    let (numbers, mut bytes) = (Varints((0..COUNT).map(number).collect()), Vec::new());
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    write_varints_by_hand(&numbers.0, &mut bytes);
    assert_eq!(numbers.encode().unwrap(), bytes);
    assert_eq!([Varints::decode(&bytes).unwrap().0, varints_by_hand(&bytes).unwrap()], [&numbers.0[..]; 2]);
    let by_hand = &mut || _ = black_box(varints_by_hand(black_box(&bytes)).unwrap());
    let derived = &mut || _ = black_box(Varints::decode(black_box(&bytes)).unwrap());
    compare(&format!("Decode varints of {widths:?} bits"), COUNT, &mut [("by hand", by_hand), ("bitlayout", derived)]);
    let by_hand = &mut || {
        theirs.clear();
        write_varints_by_hand(black_box(&numbers.0), &mut theirs);
    };
    let derived = &mut || {
        ours.clear();
        black_box(&numbers).encode_append(&mut ours).unwrap();
    };
    compare(&format!("Encode varints of {widths:?} bits"), COUNT, &mut [("by hand", by_hand), ("bitlayout", derived)]);
}

pub fn run() {
    let rng = &mut Rng::with_seed(2);
    for (max_width, order) in
        [8, 32, 64].into_iter().flat_map(|max_width| [(max_width, Order::Lsb), (max_width, Order::Msb)])
    {
        varying_widths(max_width, order, rng);
    }
    [1..=7, 8..=14, 22..=28, 64..=64, 1..=14, 1..=32, 1..=64].into_iter().for_each(|widths| varints(widths, rng));
}
