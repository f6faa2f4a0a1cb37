//! Tag-length-value (TLV) records, whose tags and lengths the encoder computes: from a slice, to a `Vec` and from a stream.

use std::hint::black_box;

use bitlayout::{BitLayout, StreamReader};

use crate::callgrind::counted;

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
#[rustfmt::skip]
struct Record {
    #[layout(computed = tag_of(value))] kind: u8,
    #[layout(computed = size_of(value))] length: u16,
    #[layout(bytes = length, args(kind))] value: Value,
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb, ctx(kind: u8), tag = kind)]
#[rustfmt::skip]
enum Value {
    #[layout(tag = 1)] Count(u32),
    #[layout(tag = 2)] Point(i16, i16, i16),
    #[layout(tag = 3)] Flag,
    #[layout(tag = 4)] Blob(#[layout(rest)] Vec<u8>),
}

#[derive(BitLayout, Debug, PartialEq)]
#[layout(order = msb)]
struct Records(#[layout(rest)] Vec<Record>);

/// Random records, and their bytes. One in sixteen is a blob, so that the allocator is a small part of the count.
fn sample() -> (Records, Vec<u8>) {
    let (mut rng, mut bytes) = (fastrand::Rng::with_seed(4), Vec::new());
    let record = |_| {
        let (count, point, blob) = (rng.u32(..), [(); 3].map(|()| rng.i16(..)), vec![7; rng.usize(..24)]);
        let (kind, body, value) = match rng.u8(..16) {
            0..5 => (1, count.to_be_bytes().to_vec(), Value::Count(count)),
            5..10 => (2, point.map(i16::to_be_bytes).concat(), Value::Point(point[0], point[1], point[2])),
            10..15 => (3, Vec::new(), Value::Flag),
            _ => (4, blob.clone(), Value::Blob(blob)),
        };
        let length = body.len() as u16;
        bytes.extend([&[kind][..], &length.to_be_bytes(), &body].concat());
        Record { kind, length, value }
    };
    (Records((0..8192).map(record).collect()), bytes)
}

pub fn decode() {
    let (records, bytes) = sample();
    assert_eq!(counted(|| Records::decode(black_box(&bytes)).unwrap()), records);
}

pub fn encode() {
    let (records, bytes) = sample();
    let mut encoded = Vec::with_capacity(2 * bytes.len());
    counted(|| black_box(&records).encode_append(&mut encoded).unwrap());
    assert_eq!(encoded, bytes);
}

pub fn stream() {
    let (Records(records), bytes) = sample();
    let mut decoded = Vec::with_capacity(records.len());
    counted(|| decoded.extend(StreamReader::new(black_box(&bytes[..])).records::<Record>().map(Result::unwrap)));
    assert_eq!(decoded, records);
}
