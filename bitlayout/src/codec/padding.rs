//! The bits that belong to no field: magic numbers, padding and alignment.

use bitlayout_derive::inlined;

use crate::bits::load;
use crate::error::ErrorKind;
use crate::protocol::{Cursor, CursorResult, Sink, Source, evaluated};
use crate::schema::PathSegment;

/// The most padding that one number in a value can make the encoder write.
pub(super) const MAX_PADDING_BITS: u64 = u32::MAX as u64;

/// Reads `magic`, and fails at the first byte that differs.
#[inlined]
pub fn read_magic<S: Source>(source: &mut S, magic: &[u8]) -> CursorResult<()> {
    if S::FAST {
        for part in magic.chunks(4) {
            let wanted = if source.order().is_msb() { load::<true>(part) } else { load::<false>(part) };
            if source.take(8 * part.len() as u32)? != wanted.into() {
                return Err(source.fail_here(ErrorKind::InvalidValue, format_args!("")));
            }
        }
        return Ok(());
    }
    let marker = PathSegment::Marker("magic");
    source.enter(marker);
    let result = magic.iter().try_for_each(|&wanted| {
        let at = source.offset();
        let found = source.take(8)?;
        if found == wanted.into() {
            return Ok(());
        }
        let reason = format_args!("found {found:#04x} where the magic \"{}\" has {wanted:#04x}", magic.escape_ascii());
        Err(source.fail(at, ErrorKind::InvalidValue, reason))
    });
    source.leave(marker, result)
}

/// Skips `bits`, which a dump shows as `what`.
#[inlined]
fn skip_as<S: Source>(source: &mut S, bits: u64, what: &'static str) -> CursorResult<()> {
    let marker = PathSegment::Marker(what);
    source.enter(marker);
    let result = (0..bits / 64).try_for_each(|_| source.take(64).map(drop));
    let result = if result.is_ok() { source.take(bits as u32 % 64).map(drop) } else { result };
    source.leave(marker, result)
}

/// Like [`skip_as`], for a number of bits that is not a constant.
#[inlined]
pub(super) fn skip_varying_as<S: Source>(source: &mut S, bits: u64, what: &'static str) -> CursorResult<()> {
    if S::FAST { source.skip_elements(bits, 1) } else { skip_as(source, bits, what) }
}

/// Skips a constant number of `bits`.
#[inlined]
pub fn skip_padding<S: Source>(source: &mut S, bits: usize) -> CursorResult<()> {
    skip_as(source, bits as u64, "padding")
}

/// Writes a constant number of `bits` of padding. `byte` is 0 or 0xff.
#[inlined]
pub fn write_padding<S: Sink>(sink: &mut S, bits: usize, byte: u8) -> CursorResult<()> {
    sink.put_repeated(byte, bits as u64)
}

/// Padding whose size depends on the data.
#[derive(Clone, Copy)]
pub struct Gap {
    bits: Option<i128>,
    attribute: &'static str,
}

#[inlined]
impl Gap {
    /// Padding of `bits`, the result of the expression in `attribute`.
    pub fn of(bits: Option<i128>, attribute: &'static str) -> Self {
        Self { bits, attribute }
    }

    /// The padding that brings the cursor to a multiple of `multiple` bits from the offset `start`.
    pub fn aligning(cursor: &impl Cursor, start: u64, multiple: u64) -> Self {
        let over = (cursor.offset() - start) % multiple;
        Self::of(Some(((multiple - over) % multiple).into()), "align")
    }

    fn bits(self, cursor: &mut impl Cursor) -> CursorResult<u64> {
        let bits = evaluated(self.bits, self.attribute, cursor)?;
        if (0..=MAX_PADDING_BITS.into()).contains(&bits) {
            return Ok(bits as u64);
        }
        Err(cursor.fail_here(
            ErrorKind::Overflow,
            format_args!("a padding of {bits} bits is outside 0 to {MAX_PADDING_BITS}"),
        ))
    }

    /// Skips the padding. If it `may_be_missing`, a region may end instead, since writers often leave out the last
    /// padding.
    pub fn skip<S: Source>(self, source: &mut S, may_be_missing: bool) -> CursorResult<()> {
        let bits = self.bits(source)?;
        if bits == 0 || may_be_missing && source.is_limited() && !source.has(1)? {
            return Ok(());
        }
        skip_varying_as(source, bits, "padding")
    }

    /// Writes the padding. `byte` is 0 or 0xff.
    pub fn write<S: Sink>(self, sink: &mut S, byte: u8) -> CursorResult<()> {
        let bits = self.bits(sink)?;
        sink.put_repeated(byte, bits)
    }
}
