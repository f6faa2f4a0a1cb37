//! The length of a length-prefixed list or region: `prefix` and `byte_prefix`.

use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::nested::CodecFor;
use super::number::Int;
use super::overrides::WithEndian;
use crate::bits::{Endian, mask};
use crate::error::ErrorKind;
use crate::expr::{Number, Numeric};
use crate::protocol::{Codec, Cursor, CursorResult, Sink, Source, Wire};
use crate::schema::PathSegment;

/// The codec of a length prefix.
pub trait Length: Copy {
    /// Reads the length.
    fn read<S: Source>(self, source: &mut S) -> CursorResult<u64>;

    /// Writes `len`, or fails if the prefix cannot hold it.
    fn write<S: Sink>(self, len: u64, sink: &mut S) -> CursorResult<()>;
}

#[inlined]
impl<L: Numeric + Wire<(), ()>> CodecFor<L> {
    /// The codec of a length that is stored as a `P`.
    pub fn prefix<P: Numeric + Wire<(), ()>>(endian: Option<Endian>) -> impl Length {
        Prefix::<P>(endian, PhantomData)
    }
}

struct Prefix<P>(Option<Endian>, PhantomData<P>);

impl<P> Clone for Prefix<P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P> Copy for Prefix<P> {}

#[inlined]
impl<P: Numeric + Wire<(), ()>> Prefix<P> {
    fn codec(self) -> impl Codec<P> {
        P::__codec(WithEndian(self.0, Int(const { P::__ELEMENT.natural_width() as u32 })), (), Some(()))
    }
}

#[inlined]
impl<P: Numeric + Wire<(), ()>> Length for Prefix<P> {
    fn read<S: Source>(self, source: &mut S) -> CursorResult<u64> {
        let (start, marker) = (source.offset(), PathSegment::Marker("length"));
        source.enter(marker);
        let length = self.codec().read(source);
        as_count(source.leave(marker, length)?.to_number().to_i128().unwrap_or(i128::MAX), "count", start, source)
    }

    fn write<S: Sink>(self, len: u64, sink: &mut S) -> CursorResult<()> {
        let result =
            match (P::from_number(Number::unsigned(len.into())), const { P::__ELEMENT.integer }) {
                (Some(length), _) => self.codec().write(&length, sink),
                (None, Some((_, is_signed))) => {
                    let max = mask(const { P::__ELEMENT.natural_width() as u32 } - u32::from(is_signed));
                    let reason = format_args!("the length is {len}, but its prefix holds at most {max}");
                    Err(sink.fail_here(ErrorKind::Overflow, reason))
                }
                (None, None) => Err(sink
                    .fail_here(ErrorKind::Overflow, format_args!("the length is {len}, which its prefix cannot hold"))),
            };
        if S::MEASURING { Ok(()) } else { result }
    }
}

/// Fails if `count` is negative or too large. `what` names it in the message.
#[inlined]
pub(crate) fn as_count(count: i128, what: &str, at: u64, cursor: &mut impl Cursor) -> CursorResult<u64> {
    u64::try_from(count)
        .map_err(|_| cursor.fail(at, ErrorKind::Overflow, format_args!("{count} is not a possible {what}")))
}
