//! Tag-length-value records and exp-Golomb numbers, against the same by hand.

use std::hint::black_box;

use bitlayout::{BitLayout, codes};
use fastrand::Rng;

use super::measure::compare;

const ITEMS: usize = 8192;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Record {
    #[layout(computed = tag_of(value))]
    kind: u8,
    #[layout(computed = size_of(value))]
    length: u16,
    #[layout(bytes = length, args(kind))]
    value: Value,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, ctx(kind: u8), tag = kind)]
enum Value {
    #[layout(tag = 1)]
    Count(u32),
    #[layout(tag = 2)]
    Point(i16, i16, i16),
    #[layout(tag = 3)]
    Flag,
    #[layout(tag = 4)]
    Blob(#[layout(rest)] Vec<u8>),
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Records(#[layout(rest)] Vec<Record>);

#[inline]
fn record_by_hand(bytes: &[u8]) -> Option<(Record, &[u8])> {
    let (&[kind, high, low], rest) = bytes.split_first_chunk()?;
    let length = u16::from_be_bytes([high, low]);
    let (body, rest) = rest.split_at_checked(length.into())?;
    let word = |high, low| i16::from_be_bytes([high, low]);
    let value = match (kind, body) {
        (1, &[a, b, c, d]) => Value::Count(u32::from_be_bytes([a, b, c, d])),
        (2, &[a, b, c, d, e, f]) => Value::Point(word(a, b), word(c, d), word(e, f)),
        (3, []) => Value::Flag,
        (4, _) => Value::Blob(body.to_vec()),
        _ => return None,
    };
    Some((Record { kind, length, value }, rest))
}

fn records_by_hand(mut bytes: &[u8]) -> Option<Vec<Record>> {
    let mut records = Vec::new();
    while !bytes.is_empty() {
        let (record, rest) = record_by_hand(bytes)?;
        records.push(record);
        bytes = rest;
    }
    Some(records)
}

fn write_records_by_hand(records: &[Record], bytes: &mut Vec<u8>) -> Option<()> {
    fn put(bytes: &mut Vec<u8>, kind: u8, body: &[u8]) -> Option<()> {
        let [high, low] = u16::try_from(body.len()).ok()?.to_be_bytes();
        bytes.extend_from_slice(&[kind, high, low]);
        bytes.extend_from_slice(body);
        Some(())
    }

    records.iter().try_for_each(|record| match &record.value {
        Value::Count(count) => put(bytes, 1, &count.to_be_bytes()),
        Value::Point(x, y, z) => put(bytes, 2, [x, y, z].map(|part| part.to_be_bytes()).as_flattened()),
        Value::Flag => put(bytes, 3, &[]),
        Value::Blob(blob) => put(bytes, 4, blob),
    })
}

/// Visits each record, and keeps none.
#[inline]
fn walk<E>(mut bytes: &[u8], next: impl Fn(&[u8]) -> Result<(Record, &[u8]), E>) -> Result<u64, E> {
    let mut sum = 0u64;
    while !bytes.is_empty() {
        let (record, rest) = next(bytes)?;
        bytes = rest;
        sum = sum.wrapping_add(match record.value {
            Value::Count(count) => count.into(),
            Value::Point(x, y, z) => (x ^ y ^ z) as u64,
            Value::Flag => 1,
            Value::Blob(blob) => black_box(blob).len() as u64,
        });
    }
    Ok(sum)
}

fn records(title: &str, kinds: u8, rng: &mut Rng) {
    let value = |_| match rng.u8(..kinds) {
        0 => Value::Count(rng.u32(..)),
        1 => Value::Point(rng.i16(..), rng.i16(..), rng.i16(..)),
        2 => Value::Flag,
        _ => Value::Blob(vec![7; rng.usize(..64)]),
    };
    let records = Records((0..ITEMS).map(value).map(|value| Record { kind: 0, length: 0, value }).collect());
    let (mut bytes, mut ours, mut theirs) = (Vec::new(), Vec::new(), Vec::new());
    write_records_by_hand(&records.0, &mut bytes).unwrap();
    assert_eq!(records.encode().unwrap(), bytes);
    assert_eq!(Records::decode(&bytes).unwrap().0, records_by_hand(&bytes).unwrap());
    let by_hand = &mut || _ = black_box(walk(black_box(&bytes), |bytes| record_by_hand(bytes).ok_or(())).unwrap());
    let derived = &mut || _ = black_box(walk(black_box(&bytes), Record::decode_prefix).unwrap());
    compare(&format!("Walk {title}"), ITEMS, &mut [("by hand", by_hand), ("bitlayout", derived)]);
    let by_hand = &mut || _ = black_box(records_by_hand(black_box(&bytes)).unwrap());
    let derived = &mut || _ = black_box(Records::decode(black_box(&bytes)).unwrap());
    compare(&format!("Decode {title}"), ITEMS, &mut [("by hand", by_hand), ("bitlayout", derived)]);
    let by_hand = &mut || {
        theirs.clear();
        write_records_by_hand(black_box(&records.0), &mut theirs).unwrap();
    };
    let derived = &mut || {
        ours.clear();
        black_box(&records).encode_append(&mut ours).unwrap();
    };
    compare(&format!("Encode {title}"), ITEMS, &mut [("by hand", by_hand), ("bitlayout", derived)]);
}

/// Another way to declare such records, in the other order.
#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = lsb, tag_bits = 8)]
enum Attribute {
    #[layout(tag = 1)]
    Count(#[layout(byte_prefix = u8)] u32),
    #[layout(tag = 2)]
    Pair(#[layout(byte_prefix = u8)] [u16; 2]),
    #[layout(other)]
    Other(u8, #[layout(byte_prefix = u8)] Vec<u8>),
}

#[derive(BitLayout)]
#[layout(order = lsb)]
struct Attributes(#[layout(rest)] Vec<Attribute>);

fn attributes_by_hand(mut bytes: &[u8]) -> Option<Vec<Attribute>> {
    let mut attributes = Vec::new();
    while !bytes.is_empty() {
        let (&[kind, length], rest) = bytes.split_first_chunk()?;
        let (body, rest) = rest.split_at_checked(length.into())?;
        attributes.push(match (kind, body) {
            (1, &[a, b, c, d]) => Attribute::Count(u32::from_le_bytes([a, b, c, d])),
            (2, &[a, b, c, d]) => Attribute::Pair([u16::from_le_bytes([a, b]), u16::from_le_bytes([c, d])]),
            (1 | 2, _) => return None,
            _ => Attribute::Other(kind, body.to_vec()),
        });
        bytes = rest;
    }
    Some(attributes)
}

fn attributes(rng: &mut Rng) {
    let record = |_| [rng.choice([1, 1, 1, 2, 2, 2, 2, 9]).unwrap(), 4, rng.u8(..), 0, rng.u8(..), 0];
    let bytes: Vec<u8> = (0..ITEMS).flat_map(record).collect();
    assert_eq!(Attributes::decode(&bytes).unwrap().0, attributes_by_hand(&bytes).unwrap());
    let by_hand = &mut || _ = black_box(attributes_by_hand(black_box(&bytes)).unwrap());
    let derived = &mut || _ = black_box(Attributes::decode(black_box(&bytes)).unwrap());
    compare("Decode records with `byte_prefix`", ITEMS, &mut [("by hand", by_hand), ("bitlayout", derived)]);
}

#[derive(BitLayout)]
#[layout(order = msb)]
struct Numbers(#[layout(prefix = u32, with = codes::exp_golomb)] Vec<u32>);

/// Takes one load and one count of zeros for a number of up to 28 bits, and a second load for a larger one.
fn numbers_by_hand(bytes: &[u8]) -> Option<Vec<u32>> {
    let (count, bytes) = bytes.split_first_chunk()?;
    let (count, end) = (u32::from_be_bytes(*count) as usize, bytes.len() * 8);
    let ahead = |position: usize| {
        let rest = bytes.get(position / 8..)?;
        let word =
            rest.first_chunk().copied().unwrap_or_else(|| std::array::from_fn(|index| *rest.get(index).unwrap_or(&0)));
        Some(u64::from_be_bytes(word) << (position % 8))
    };
    let (mut numbers, mut position) = (Vec::with_capacity(count.min(end)), 0);
    for _ in 0..count {
        let word = ahead(position)?;
        let zeros = word.leading_zeros() as usize;
        let code = match zeros {
            ..=28 => word >> (63 - 2 * zeros),
            29..=32 => ahead(position + zeros)? >> (63 - zeros),
            _ => return None,
        };
        position += 2 * zeros + 1;
        numbers.push(u32::try_from(code - 1).ok()?);
    }
    (position.div_ceil(8) == bytes.len()).then_some(numbers)
}

fn write_numbers_by_hand(numbers: &[u32], bytes: &mut Vec<u8>) {
    bytes.extend((numbers.len() as u32).to_be_bytes());
    let (mut pending, mut bits) = (0u64, 0);
    let mut put = |value: u64, width: u32| {
        (pending, bits) = (pending << width | value, bits + width);
        while bits >= 8 {
            bits -= 8;
            bytes.push((pending >> bits) as u8);
        }
    };
    for code in numbers.iter().map(|&number| u64::from(number) + 1) {
        match code.ilog2() {
            zeros @ ..=27 => put(code, 2 * zeros + 1),
            zeros => [(0, zeros), (code, zeros + 1)].into_iter().for_each(|(value, width)| put(value, width)),
        }
    }
    bytes.extend((bits > 0).then(|| (pending << (8 - bits)) as u8));
}

fn numbers(max_bits: u32, rng: &mut Rng) {
    let numbers = Numbers((0..ITEMS).map(|_| rng.u32(..) >> (32 - rng.u32(1..=max_bits))).collect());
    let (mut bytes, mut ours, mut theirs) = (Vec::new(), Vec::new(), Vec::new());
    write_numbers_by_hand(&numbers.0, &mut bytes);
    assert_eq!(numbers.encode().unwrap(), bytes);
    assert_eq!([Numbers::decode(&bytes).unwrap().0, numbers_by_hand(&bytes).unwrap()], [&numbers.0[..]; 2]);
    let by_hand = &mut || _ = black_box(numbers_by_hand(black_box(&bytes)).unwrap());
    let derived = &mut || _ = black_box(Numbers::decode(black_box(&bytes)).unwrap());
    compare(
        &format!("Decode exp-Golomb, up to {max_bits} bits"),
        ITEMS,
        &mut [("by hand", by_hand), ("bitlayout", derived)],
    );
    let by_hand = &mut || {
        theirs.clear();
        write_numbers_by_hand(black_box(&numbers.0), &mut theirs);
    };
    let derived = &mut || {
        ours.clear();
        black_box(&numbers).encode_append(&mut ours).unwrap();
    };
    compare(
        &format!("Encode exp-Golomb, up to {max_bits} bits"),
        ITEMS,
        &mut [("by hand", by_hand), ("bitlayout", derived)],
    );
}

pub fn run() {
    let rng = &mut Rng::with_seed(1);
    records("tag-length-value records of numbers", 3, rng);
    records("tag-length-value records, a quarter of them bytes", 4, rng);
    attributes(rng);
    [4, 12, 32].into_iter().for_each(|max_bits| numbers(max_bits, rng));
}
