//! A layout in a crate with no standard library and no allocator.
#![no_std]
#![forbid(unsafe_code)]

#[derive(codec::BitLayout, Debug, PartialEq)]
#[layout(crate = codec, bytes = 3, order = msb, accessors)]
pub struct Reading {
    #[layout(bits = 4, range = 0..=9)]
    pub channel: u8,
    #[layout(bits = 10)]
    pub samples: [i16; 2],
}

/// The low byte of the sum of some bytes.
pub fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
}

#[derive(codec::BitLayout, Debug, PartialEq)]
#[layout(crate = codec, order = msb)]
pub struct Block<const N: usize> {
    #[layout(computed = size_of(reading))]
    pub size: u8,
    #[layout(checksum = sum, over = ..=data)]
    pub check: u8,
    pub data: [u8; N],
    #[layout(when = size > 0, bytes = size)]
    pub reading: Option<Reading>,
}
