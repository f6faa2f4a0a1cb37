//! The number before a list or a region: `prefix` and `byte_prefix`.

use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::{Codec, CodecFor, Int, WithEndian};
use crate::runtime::expression::{Number, Numeric};
use crate::runtime::word::mask;
use crate::runtime::{Cursor, Outcome, Segment, Sink, Source};
use crate::schema::Endian;
use crate::{BitLayout, ErrorKind};

pub trait Length: Copy {
    fn read<S: Source>(self, source: &mut S) -> Outcome<u64>;

    fn write<S: Sink>(self, len: u64, sink: &mut S) -> Outcome<()>;
}

#[inlined]
impl<L: Numeric + BitLayout> CodecFor<L> {
    /// A length that is stored as a `P`.
    pub fn prefix<P: Numeric + BitLayout>(endian: Option<Endian>) -> impl Length {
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
impl<P: Numeric + BitLayout> Prefix<P> {
    fn codec(self) -> impl Codec<P> {
        P::__codec(WithEndian(self.0, Int(const { P::__ELEMENT.natural_width() as u32 })), (), Some(()))
    }
}

#[inlined]
impl<P: Numeric + BitLayout> Length for Prefix<P> {
    fn read<S: Source>(self, source: &mut S) -> Outcome<u64> {
        let (start, marker) = (source.offset(), Segment::Marker("length"));
        source.enter(marker);
        let length = self.codec().read(source);
        as_count(source.leave(marker, length)?.to_number().to_i128().unwrap_or(i128::MAX), "count", start, source)
    }

    fn write<S: Sink>(self, len: u64, sink: &mut S) -> Outcome<()> {
        let outcome =
            match (P::from_number(Number::unsigned(len.into())), const { P::__ELEMENT.integer }) {
                (Some(length), _) => self.codec().write(&length, sink),
                (None, Some((_, is_signed))) => {
                    let most = mask(const { P::__ELEMENT.natural_width() as u32 } - u32::from(is_signed));
                    let reason = format_args!("the length is {len}, but its prefix holds at most {most}");
                    Err(sink.fail_here(ErrorKind::Overflow, reason))
                }
                (None, None) => Err(sink
                    .fail_here(ErrorKind::Overflow, format_args!("the length is {len}, which its prefix cannot hold"))),
            };
        if S::COUNTS { Ok(()) } else { outcome }
    }
}

#[inlined]
pub(crate) fn as_count(count: i128, what: &str, at: u64, cursor: &mut impl Cursor) -> Outcome<u64> {
    u64::try_from(count)
        .map_err(|_| cursor.fail(at, ErrorKind::Overflow, format_args!("{count} is not a possible {what}")))
}
