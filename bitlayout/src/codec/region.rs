//! A field that fills a number of bytes: `bytes`, `byte_prefix` and `fill`.

use bitlayout_derive::inlined;

use super::by_ref::ByRef;
use super::length::{Length, as_count};
use super::padding::{MAX_PADDING_BITS, skip_varying_as};
use super::size_of::AsMeasured;
use crate::error::ErrorKind;
use crate::expr::RegionLength;
use crate::protocol::{Codec, Cursor, CursorResult, Sink, Source, evaluated};
use crate::schema::Size;

/// The number of bytes from the offset `start` to the cursor. Fails if that is not a whole number.
#[inlined]
pub(crate) fn check_whole_bytes(start: u64, cursor: &mut impl Cursor) -> CursorResult<u64> {
    let bits = cursor.offset() - start;
    if bits.is_multiple_of(8) {
        return Ok(bits / 8);
    }
    Err(cursor.fail(start, ErrorKind::Inconsistent, format_args!("it takes {bits} bits, and a region is whole bytes")))
}

/// What a region holds: its `fill` byte, if any, and the codec of its value.
#[derive(Clone, Copy)]
pub struct Content<C>(pub Option<u8>, pub C);

#[inlined]
impl<C> Content<C> {
    /// Reads a region of `len` bytes. With `None`, it ends with the input or with the region around it.
    fn read<T, S: Source>(&self, source: &mut S, len: Option<u64>) -> CursorResult<T>
    where
        C: Codec<T>,
    {
        source.limited(len, &Limited(self, len))
    }

    fn read_to_limit<T, S: Source>(&self, source: &mut S, len: Option<u64>) -> CursorResult<T>
    where
        C: Codec<T>,
    {
        let start = source.offset();
        let value = if len.is_some() && self.0.is_none() { self.1.read_to_limit(source) } else { self.1.read(source) }?;
        if len.is_none() || source.bits_left() > 0 {
            self.skip_unused_bytes(source, start, len)?;
        }
        Ok(value)
    }

    fn skip_unused_bytes<S: Source>(&self, source: &mut S, start: u64, len: Option<u64>) -> CursorResult<()> {
        let taken = check_whole_bytes(start, source)?;
        match (len.map(|len| len - taken), self.0) {
            (Some(left), Some(_)) => skip_varying_as(source, left * 8, "fill")?,
            (Some(left), None) => {
                let verb = if left == 1 { "byte is" } else { "bytes are" };
                return Err(
                    source.fail_here(ErrorKind::TrailingBytes, format_args!("{left} {verb} left over in the region"))
                );
            }
            (None, fill) => {
                while source.has(1)? {
                    if fill.is_none() {
                        return Err(source
                            .fail_here(ErrorKind::TrailingBytes, format_args!("bytes are left over in the region")));
                    }
                    source.take(8)?;
                }
            }
        }
        Ok(())
    }

    fn write<T, S: Sink>(&self, value: &T, sink: &mut S, len: u64) -> CursorResult<()>
    where
        C: Codec<T>,
    {
        let start = sink.offset();
        sink.in_region(value, &self.1)?;
        if len.checked_mul(8) == Some(sink.offset() - start) {
            return Ok(());
        }
        let written = check_whole_bytes(start, sink)?;
        match (len.checked_sub(written), self.0) {
            (Some(left), Some(fill)) if left <= MAX_PADDING_BITS / 8 => sink.put_repeated(fill, left * 8),
            (Some(left), Some(_)) => {
                Err(sink.fail(start, ErrorKind::LimitExceeded, format_args!("{left} bytes of fill are too many")))
            }
            _ => {
                let plural = if written == 1 { "" } else { "s" };
                Err(sink.fail(
                    start,
                    ErrorKind::Inconsistent,
                    format_args!("it takes {written} byte{plural}, but its region has {len}"),
                ))
            }
        }
    }
}

/// The codec that reads a [`Content`] once the source has been limited to the region's length.
struct Limited<'a, C>(&'a Content<C>, Option<u64>);

#[inlined]
impl<T, C: Codec<T>> Codec<T> for Limited<'_, C> {
    fn size(&self) -> Size {
        Size::INDIRECT
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        self.0.read_to_limit(source, self.1)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        self.0.1.write(value, sink)
    }
}

/// A region whose `bytes` is an expression.
#[derive(Clone, Copy)]
pub struct Region<C>(pub Option<RegionLength>, pub Content<C>);

#[inlined]
impl<C> Region<C> {
    fn len(&self, cursor: &mut impl Cursor) -> CursorResult<Option<u64>> {
        match evaluated(self.0, "bytes", cursor)? {
            RegionLength::Bytes(len) => as_count(len, "size", cursor.offset(), cursor).map(Some),
            RegionLength::ToTheEnd => Ok(None),
        }
    }
}

#[inlined]
impl<T, C: Codec<T>> Codec<T> for Region<C> {
    fn size(&self) -> Size {
        Size::INDIRECT
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        let len = self.len(source)?;
        self.1.read(source, len)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        match self.len(sink) {
            Ok(Some(len)) => self.1.write(value, sink, len),
            _ if S::MEASURING => sink.in_region(value, &self.1.1),
            // Without a size, the following fields would read back as a part of the region.
            Ok(None) => Err(sink.fail_here(
                ErrorKind::Inconsistent,
                format_args!("a region with no size can only be read; give it one, or make the size `computed`"),
            )),
            Err(abort) => Err(abort),
        }
    }
}

/// A region whose `bytes` is a constant.
#[derive(Clone, Copy)]
pub struct FixedRegion<C>(pub usize, pub Content<C>);

#[inlined]
impl<T, C: Codec<T>> Codec<T> for FixedRegion<C> {
    fn size(&self) -> Size {
        Size::fixed(8).times(self.0).in_bytes()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        self.1.read(source, Some(self.0 as u64))
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        let region = Region(Some(RegionLength::Bytes(self.0 as i128)), Content(self.1.0, ByRef(&self.1.1)));
        // The measuring sink does not look inside a fixed region, so no plan covers the regions nested in it.
        if S::MEASURING { sink.put_repeated(0, self.0 as u64 * 8) } else { sink.planned(None, value, &region) }
    }
}

/// A length-prefixed region: the codec of its `byte_prefix`, and that of its value.
#[derive(Clone, Copy)]
pub struct BytePrefixed<L, C>(pub L, pub C);

#[inlined]
impl<T, L: Length, C: Codec<T>> Codec<T> for BytePrefixed<L, C> {
    fn size(&self) -> Size {
        Size::varying(1, 1)
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        let len = self.0.read(source)?;
        Content(None, ByRef(&self.1)).read(source, Some(len))
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        let measured = sink.measure(value, &self.1);
        let len = measured.bits.div_ceil(8);
        self.0.write(len, sink)?;
        Content(None, AsMeasured(&measured, ByRef(&self.1))).write(value, sink, len)
    }
}
