//! Layouts that put the whole language together, in both orders, for random and fuzzed bytes.

#![allow(missing_docs)]

mod fields;
mod structure;
mod twins;

pub use fields::{lsb, msb};

/// For each layout, a function that holds bytes to the laws of a codec and says if they decoded.
pub fn all() -> Vec<fn(&[u8]) -> bool> {
    [
        &fields::lsb::ALL[..],
        &fields::msb::ALL,
        &structure::lsb::ALL,
        &structure::msb::ALL,
        &twins::lsb::ALL,
        &twins::msb::ALL,
    ]
    .concat()
}
