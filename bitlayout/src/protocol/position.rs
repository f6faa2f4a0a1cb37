//! A position in the input that outlives its cursor.

use bitlayout_derive::inlined;

use super::abort::Abort;
use super::cursor::Cursor;
use crate::bits::Order;
use crate::error::ErrorKind;

/// The address that a decoder has reached, with the state that it needs to resume there later.
#[derive(Clone, Copy)]
pub struct InputPosition {
    address: usize,
    /// The number of bytes from `address` to the end of the input or of the region.
    len: usize,
    /// How many bits of the first byte are taken.
    pub(crate) bit_offset: u32,
    pub(crate) is_limited: bool,
    pub(crate) order: Order,
    pub(crate) depth_left: u32,
}

#[inlined]
impl InputPosition {
    /// The position `bit_offset` bits into `ahead`, which is the rest of the input or of the region.
    pub(crate) fn new(ahead: &[u8], bit_offset: u32, is_limited: bool, order: Order, depth_left: u32) -> Self {
        Self { address: ahead.as_ptr().addr(), len: ahead.len(), bit_offset, is_limited, order, depth_left }
    }

    /// The index of the position's byte in `input`.
    pub(crate) fn index_in(self, input: &[u8]) -> usize {
        self.address.wrapping_sub(input.as_ptr().addr())
    }

    /// The bytes from the position to the limit, if they are a part of `input`.
    pub(crate) fn ahead_in(self, input: &[u8]) -> Option<&[u8]> {
        input.get(self.index_in(input)..)?.get(..self.len)
    }
}

/// Fails because a zero-copy field at the offset `at` is not byte-aligned.
#[inlined]
pub(crate) fn inside_a_byte(cursor: &mut impl Cursor, at: u64) -> Abort {
    cursor.fail(at, ErrorKind::Inconsistent, format_args!("it starts inside a byte, so its bytes cannot be borrowed"))
}
