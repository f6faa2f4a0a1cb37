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
