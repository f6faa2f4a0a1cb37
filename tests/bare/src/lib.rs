//! Layouts in a crate with no standard library and no allocator.
#![no_std]
#![forbid(unsafe_code)]

#[derive(codec::BitLayout, Clone, Debug, PartialEq)]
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

#[derive(codec::BitLayout, Clone, Debug, PartialEq)]
#[layout(crate = codec, order = msb)]
pub struct Log<'a> {
    #[layout(bytes = 4, fill = b' ')]
    pub station: &'a str,
    #[layout(prefix = u8)]
    pub readings: codec::List<'a, Reading>,
    #[layout(byte_prefix = u8)]
    pub notes: codec::List<'a, Note<'a>>,
    #[layout(rest)]
    pub rest: &'a [u8],
}

#[derive(codec::BitLayout, Clone, Debug, PartialEq)]
#[layout(crate = codec)]
pub struct Note<'a>(#[layout(terminator = [0])] pub &'a str);

/// A register.
#[derive(codec::BitLayout)]
#[layout(crate = codec, bits = 8, order = lsb, packed = StatusBits)]
pub struct Status {
    #[layout(span = 7)]
    pub is_ready: bool,
    #[layout(span = 0..=2)]
    pub channel: u8,
}

/// Generated code must add no warning to a strict crate, nor repeat one that a field allows.
#[deny(rust_2018_idioms, unused_qualifications, single_use_lifetimes, missing_docs)]
pub mod strict {
    use codec::{BitLayout, List};

    /// A register, with its fields at a datasheet's bit numbers.
    #[derive(BitLayout)]
    #[layout(crate = codec, bits = 9, order = lsb, packed = UartBits)]
    #[allow(non_snake_case, missing_docs)]
    pub struct Uart {
        pub TXEN: bool,
        pub len: u8,
    }

    /// Bytes.
    #[derive(BitLayout)]
    #[layout(crate = codec)]
    pub struct Bytes<'a>(#[layout(rest)] pub List<'a, u8>);
}
