//! The `varint` attribute.

use bitlayout_derive::inlined;

use super::number::Storage;
use crate::bits::mask;
use crate::error::ErrorKind;
use crate::protocol::{Cursor, CursorResult, Sink, Source};
use crate::schema::Size;

/// A variable-length integer: groups of this many value bits, low group first, each with a continuation bit above it.
/// With 7 it is LEB128.
#[derive(Clone, Copy)]
pub struct Varint(pub u32);

impl Varint {
    /// Decodes a valid varint of a few narrow groups, and returns its value and its length in bits. It does not branch
    /// on the length, which is unpredictable in the data that such codes are chosen for.
    #[inlined]
    fn peek_short<S: Source>(&self, bits: u32, source: &mut S) -> Option<(u64, u32)> {
        let (width, groups) = (self.0 + 1, bits.div_ceil(self.0));
        if width >= 8 || groups > 6 {
            return None;
        }
        let (ahead, order) = (source.peek_bits()?, source.order());
        let place = |index: u32| if order.is_msb() { 56 - (index + 1) * width } else { index * width };
        let mut ends = 0;
        for index in 0..groups {
            ends |= 1 << (place(index) + self.0);
        }
        ends &= !ahead;
        if ends == 0 {
            return None;
        }
        let (len, kept) = match order.is_msb() {
            true => (ends.leading_zeros() - 8 + width, ahead & u64::MAX << (ends.ilog2() - self.0)),
            false => (ends.trailing_zeros() + 1, ahead & (ends ^ (ends - 1))),
        };
        let mut raw = 0;
        for index in 0..groups {
            raw |= (kept >> place(index) & mask(self.0) as u64) << (index * self.0);
        }
        (raw >> bits == 0).then_some((raw, len))
    }
}

#[inlined]
impl Storage for Varint {
    const VARIES: bool = true;

    fn stored_size(&self) -> Size {
        Size::varying(self.0 as usize + 1, self.0 as usize + 1)
    }

    fn width(&self, max: u32, _cursor: &mut impl Cursor) -> CursorResult<u32> {
        Ok(max)
    }

    fn load<S: Source>(&self, bits: u32, source: &mut S) -> CursorResult<u128> {
        if let Some((raw, len)) = self.peek_short(bits, source) {
            return source.take_varying(len).map(|_| raw.into());
        }
        let start = source.offset();
        let (mut raw, mut shift) = (0, 0);
        while shift < bits {
            let group =
                if self.0 % 8 == 7 { source.take(self.0 + 1)? } else { source.take_varying(self.0 + 1)? } as u64;
            let digits = group & mask(self.0) as u64;
            if digits.unbounded_shr(bits - shift) != 0 {
                break;
            }
            raw |= if bits <= 64 { (digits << shift).into() } else { u128::from(digits) << shift };
            if group == digits {
                return Ok(raw);
            }
            shift += self.0;
        }
        Err(source.fail(start, ErrorKind::Overflow, format_args!("the varint does not fit {bits} bits")))
    }

    fn store<S: Sink>(&self, mut raw: u128, bits: u32, sink: &mut S) -> CursorResult<()> {
        // A number that fits 64 bits has a loop of its own, because 128-bit shifts and comparisons are slower.
        if bits <= 64 && self.0 < 56 {
            let (mut raw, max) = (raw as u64, mask(self.0) as u64);
            while raw > max {
                sink.put((raw & max | 1 << self.0).into(), self.0 + 1)?;
                raw >>= self.0;
            }
            return sink.put(raw.into(), self.0 + 1);
        }
        while raw > mask(self.0) {
            sink.put(raw & mask(self.0) | 1 << self.0, self.0 + 1)?;
            raw >>= self.0;
        }
        sink.put(raw, self.0 + 1)
    }

    fn store_all<T, S: Sink>(&self, items: &[T], raw: impl Fn(&T) -> u64, sink: &mut S) -> Option<CursorResult<()>> {
        (self.0 == 7 && items.len() >= MIN_LEN_FOR_BLOCKS).then(|| in_blocks(items, raw, sink))
    }
}

/// Fewer varints than this are faster one by one.
const MIN_LEN_FOR_BLOCKS: usize = 16;

/// Encodes LEB128 numbers to a buffer on the stack, and writes that a block at a time.
#[inline]
fn in_blocks<T, S: Sink>(items: &[T], raw: impl Fn(&T) -> u64, sink: &mut S) -> CursorResult<()> {
    let mut bytes = [0; 64 * 10];
    for block in items.chunks(64) {
        let ((eights, rest), mut len) = (block.as_chunks::<8>(), 0);
        for eight in eights {
            let (numbers, space) = (eight.each_ref().map(&raw), &mut bytes[len..]);
            len += match numbers.iter().fold(0, |all, number| all | number) {
                ..0x80 => {
                    space[..8].copy_from_slice(&numbers.map(|number| number as u8));
                    8
                }
                0x80..0x4000 => encode_leb128::<2>(&numbers, space),
                0x4000..0x1000_0000 => encode_leb128::<4>(&numbers, space),
                _ => encode_leb128::<10>(&numbers, space),
            };
        }
        for item in rest {
            len += encode_leb128::<10>(&[raw(item)], &mut bytes[len..]);
        }
        sink.put_bytes(&bytes[..len])?;
    }
    Ok(())
}

/// Encodes numbers of up to `GROUPS` bytes each without branching on their lengths. Returns the number of bytes.
#[inlined]
fn encode_leb128<const GROUPS: u32>(numbers: &[u64], space: &mut [u8]) -> usize {
    const MORE: u64 = 0x8080_8080_8080_8080;
    let mut len = 0;
    for &number in numbers {
        let mut word = if GROUPS > 4 { number & 0x0fff_ffff | number << 4 & 0x0fff_ffff << 32 } else { number };
        if GROUPS > 2 {
            word += (word & 0x0fff_c000_0fff_c000) * 3;
        }
        word += word & 0x3f80_3f80_3f80_3f80;
        let last = if GROUPS == 2 { u32::from(number > 0x7f) } else { ((number | 1).ilog2() * 37) >> 8 };
        let more = if GROUPS == 2 { u64::from(last) << 7 } else { MORE & !u64::MAX.unbounded_shl(8 * last) };
        let space = space[len..].first_chunk_mut::<10>().expect("there is space for the longest");
        space[..8].copy_from_slice(&(word | more).to_le_bytes());
        if GROUPS > 8 {
            // Bit 63 of the number is both the tenth group and the ninth group's continuation bit.
            space[8..].copy_from_slice(&[(number >> 56) as u8, 1]);
        }
        len += last as usize + 1;
    }
    len
}
