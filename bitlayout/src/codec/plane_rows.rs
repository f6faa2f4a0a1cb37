//! Transposes between bit planes and the codes of their elements.

use bitlayout_derive::inlined;

use crate::bits::{Word, load, store};
use crate::protocol::{CursorResult, Sink, Source};
use crate::schema::PathSegment;

/// The codes of an array's elements, with one row for each byte of a code. Eight elements then share a `u64`, and one
/// multiplication moves their bits of a plane to or from a byte.
pub(super) struct PlaneRows<'a> {
    bytes: &'a mut [u8],
    len: usize,
    bits: usize,
}

/// The lowest bit of each byte.
const LOW_BITS: u64 = 0x0101_0101_0101_0101;
/// Bit `n` of each byte `n`. Multiplying by it spreads a byte's bits over eight bytes, or gathers them.
const DIAGONAL: u64 = 0x8040_2010_0804_0201;

#[inlined]
impl<'a> PlaneRows<'a> {
    /// Rows for codes of `bits`. `space` must be zeroed, and have one entry for each element.
    pub(super) fn new(space: &'a mut [[u8; 8]], bits: usize) -> Self {
        Self { len: space.len(), bytes: space.as_flattened_mut(), bits }
    }

    pub(super) fn code(&self, index: usize) -> Word {
        let mut code = 0;
        for row in 0..self.bits.div_ceil(8) {
            code |= u64::from(self.bytes[row * self.len + index]) << (8 * row);
        }
        Word::new(code.into(), self.bits as u32)
    }

    pub(super) fn low_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    pub(super) fn set_code(&mut self, index: usize, code: u64) {
        for row in 0..self.bits.div_ceil(8) {
            self.bytes[row * self.len + index] = (code >> (8 * row)) as u8;
        }
    }

    pub(super) fn read<S: Source>(&mut self, source: &mut S) -> CursorResult<()> {
        for plane in 0..self.bits {
            source.enter(PathSegment::Plane(plane));
            let result = self.read_plane(source, plane);
            source.leave(PathSegment::Plane(plane), result)?;
        }
        Ok(())
    }

    fn read_plane<S: Source>(&mut self, source: &mut S, plane: usize) -> CursorResult<()> {
        let (parts, rest) = self.bytes[plane / 8 * self.len..][..self.len].as_chunks_mut::<64>();
        for part in parts {
            read_part(source, plane % 8, part)?;
        }
        if rest.is_empty() { Ok(()) } else { read_part(source, plane % 8, rest) }
    }

    pub(super) fn write<S: Sink>(&self, sink: &mut S) -> CursorResult<()> {
        write_rows(self.bytes, self.len, self.bits, sink)
    }
}

/// Writes the first `planes` bit planes of `bytes`, which are rows of `len` elements.
#[inlined]
pub(super) fn write_rows<S: Sink>(bytes: &[u8], len: usize, planes: usize, sink: &mut S) -> CursorResult<()> {
    for plane in 0..planes {
        let (parts, rest) = bytes[plane / 8 * len..][..len].as_chunks::<64>();
        for part in parts {
            write_part(sink, plane % 8, part)?;
        }
        if !rest.is_empty() {
            write_part(sink, plane % 8, rest)?;
        }
    }
    Ok(())
}

/// Reads one bit for each of 1 to 64 bytes, into the bit number `bit`.
#[inlined]
fn read_part<S: Source>(source: &mut S, bit: usize, part: &mut [u8]) -> CursorResult<()> {
    let (word, is_msb) = (source.take(part.len() as u32)? as u64, source.order().is_msb());
    let bytes = if is_msb { (word << (64 - part.len())).to_be_bytes() } else { word.to_le_bytes() };
    for (eight, byte) in part.chunks_mut(8).zip(bytes) {
        let top_first = u64::from(byte).wrapping_mul(DIAGONAL) >> 7 & LOW_BITS;
        store::<false>(load::<false>(eight) | if is_msb { top_first } else { top_first.swap_bytes() } << bit, eight);
    }
    Ok(())
}

#[inlined]
fn write_part<S: Sink>(sink: &mut S, bit: usize, part: &[u8]) -> CursorResult<()> {
    let (mut bytes, is_msb) = ([0; 8], sink.order().is_msb());
    for (eight, byte) in part.chunks(8).zip(&mut bytes) {
        let factor = if is_msb { DIAGONAL } else { DIAGONAL.swap_bytes() };
        *byte = ((load::<false>(eight) >> bit & LOW_BITS).wrapping_mul(factor) >> 56) as u8;
    }
    let word = if is_msb { u64::from_be_bytes(bytes) >> (64 - part.len()) } else { u64::from_le_bytes(bytes) };
    sink.put(word.into(), part.len() as u32)
}
