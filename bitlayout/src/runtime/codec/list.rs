//! The four ways that a `Vec` ends: `count`, `prefix`, `terminator` and `rest`.

use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::{Codec, Int, WithEndian, evaluated};
use crate::ErrorKind;
use crate::runtime::integer::Integer;
use crate::runtime::word::mask;
use crate::runtime::{Cursor, Outcome, Segment, Sink, Source, Stop, reentry};
use crate::schema::{Endian, Size};

/// A codec for a `Vec` that writes from a slice, so that a `String` can use it too.
pub trait List<T> {
    fn read_list<S: Source>(&self, source: &mut S) -> Outcome<Vec<T>>;

    fn write_list<S: Sink>(&self, items: &[T], sink: &mut S) -> Outcome<()>;
}

macro_rules! list_codecs {
    ($($list:ident<$($parameter:tt),*>)*) => {$(
        #[inlined]
        impl<$($parameter),*, T> Codec<Vec<T>> for $list<$($parameter),*>
        where
            Self: List<T>,
        {
            fn size(&self) -> Size {
                Size::INDIRECT
            }

            fn read<S: Source>(&self, source: &mut S) -> Outcome<Vec<T>> {
                self.read_list(source)
            }

            fn write<S: Sink>(&self, items: &Vec<T>, sink: &mut S) -> Outcome<()> {
                self.write_list(items, sink)
            }
        }
    )*};
}

list_codecs!(Counted<C> Prefixed<C> Terminated<C> Rest<C>);

#[inlined]
fn push_next<T, C: Codec<T>, S: Source>(source: &mut S, items: &mut Vec<T>, codec: &C) -> Outcome<()> {
    let (start, segment) = (source.offset(), Segment::Index(items.len()));
    source.enter(segment);
    let outcome = codec.read(source);
    items.push(source.leave(segment, outcome)?);
    if codec.size().min_bits() == 0 && source.offset() == start { source.admit_empty() } else { Ok(()) }
}

#[inlined]
fn read_exactly<T, C: Codec<T>, S: Source>(source: &mut S, count: u64, codec: &C) -> Outcome<Vec<T>> {
    let size = codec.size();
    let mut items = Vec::new();
    // Elements of variable size could each reserve for the same input again.
    if source.admit(count, size.min_bits())? && size.is_fixed() {
        items = Vec::with_capacity(count as usize);
        if codec.filler().is_some() {
            items.extend((0..count as usize).map(|_| codec.filler().expect("a codec always has a filler, or never")));
            source.fill(&mut items, codec)?;
            return Ok(items);
        }
    }
    let start = source.offset();
    for _ in 0..count {
        if push_next(source, &mut items, codec).is_err() {
            source.lacked(start, count.saturating_mul(size.min_bits() as u64));
            return Err(Stop);
        }
    }
    Ok(items)
}

#[inlined]
fn as_count(count: i128, at: u64, cursor: &mut impl Cursor) -> Outcome<u64> {
    u64::try_from(count)
        .map_err(|_| cursor.fail(at, ErrorKind::Overflow, format_args!("{count} is not a possible count")))
}

/// Writes an element whose end only its bits can mark.
#[inlined]
fn write_delimited<T, C: Codec<T>, S: Sink>(item: &T, sink: &mut S, codec: &C) -> Outcome<()> {
    let start = sink.offset();
    codec.write(item, sink)?;
    if codec.size().min_bits() == 0 && sink.offset() == start {
        return Err(sink
            .fail_here(ErrorKind::Inconsistent, format_args!("the element takes no bits, so it would not read back")));
    }
    Ok(())
}

pub struct Counted<C>(pub Option<i128>, pub C);

impl<T, C: Codec<T>> List<T> for Counted<C> {
    #[inline]
    fn read_list<S: Source>(&self, source: &mut S) -> Outcome<Vec<T>> {
        let count = as_count(evaluated(self.0, "count", source)?, source.offset(), source)?;
        read_exactly(source, count, &self.1)
    }

    #[inline]
    fn write_list<S: Sink>(&self, items: &[T], sink: &mut S) -> Outcome<()> {
        let (count, len) = (evaluated(self.0, "count", sink)?, items.len());
        if count != len as i128 {
            return Err(
                sink.fail_here(ErrorKind::Inconsistent, format_args!("the length is {len}, but `count` is {count}"))
            );
        }
        sink.put_all(items, &self.1)
    }
}

/// The integer that holds the length of a list.
#[derive(Clone, Copy)]
pub struct Prefix {
    bits: u32,
    signed: bool,
    endian: Option<Endian>,
}

#[inlined]
impl Prefix {
    pub fn of<P: Integer>(endian: Option<Endian>) -> Self {
        Self { bits: P::BITS, signed: P::SIGNED, endian }
    }

    fn codec(self) -> WithEndian<Int> {
        WithEndian(self.endian, Int(self.bits))
    }
}

pub struct Prefixed<C>(pub Prefix, pub C);

#[inlined]
impl<T, C: Codec<T>> List<T> for Prefixed<C> {
    // Inlined so that the prefix is a constant, as with a terminator.
    fn read_list<S: Source>(&self, source: &mut S) -> Outcome<Vec<T>> {
        let (start, marker, codec) = (source.offset(), Segment::Marker("length"), self.0.codec());
        source.enter(marker);
        let length = if self.0.signed {
            codec.read(source)
        } else {
            codec.read(source).map(|length: u128| length.try_into().unwrap_or(i128::MAX))
        };
        let count = as_count(source.leave(marker, length)?, start, source)?;
        read_exactly(source, count, &self.1)
    }

    fn write_list<S: Sink>(&self, items: &[T], sink: &mut S) -> Outcome<()> {
        let (len, most) = (items.len() as u128, mask(self.0.bits - u32::from(self.0.signed)));
        if len > most {
            let reason = format_args!("the length is {len}, but its prefix holds at most {most}");
            return Err(sink.fail_here(ErrorKind::Overflow, reason));
        }
        self.0.codec().write(&len, sink)?;
        sink.put_all(items, &self.1)
    }
}

pub struct Terminated<C>(pub &'static [u8], pub C);

impl<C> Terminated<C> {
    /// The elements that can be counted first, and so read together.
    #[inlined]
    fn read_at_hand<T, S: Source>(&self, source: &mut S) -> Outcome<Vec<T>>
    where
        C: Codec<T>,
    {
        match self.1.size().fixed_bits().and_then(|bits| source.count_until(self.0, bits)) {
            Some(count) => read_exactly(source, count as u64, &self.1),
            None => Ok(Vec::new()),
        }
    }
}

#[inlined]
impl<T, C: Codec<T>> List<T> for Terminated<C> {
    // Inlined so that the terminator is a constant. A type that contains itself recurses through
    // its own `__read`, which is not forced inline.
    fn read_list<S: Source>(&self, source: &mut S) -> Outcome<Vec<T>> {
        let mut items = self.read_at_hand(source)?;
        while !source.take_terminator(self.0)? {
            push_next(source, &mut items, &self.1)?;
            if S::WAITS {
                items.append(&mut self.read_at_hand(source)?);
            }
        }
        Ok(items)
    }

    fn write_list<S: Sink>(&self, items: &[T], sink: &mut S) -> Outcome<()> {
        sink.require(self.1.size().min_bits().saturating_mul(items.len()).saturating_add(self.0.len() * 8))?;
        let is_trial = sink.is_trial() || reentry::is_in_trial();
        for (index, item) in items.iter().enumerate() {
            let outcome = if !is_trial && sink.starts_with(&items[index..], self.0, &self.1)? {
                Err(sink
                    .fail_here(ErrorKind::Inconsistent, format_args!("the element would read back as the terminator")))
            } else {
                write_delimited(item, sink, &self.1)
            };
            sink.leave(Segment::Index(index), outcome)?;
        }
        sink.put_bytes(self.0)
    }
}

pub struct Rest<C>(pub C);

impl<C> Rest<C> {
    /// Fewer bits than this at the end are the padding of the last byte, and no element.
    #[inlined]
    fn least_bits<T>(&self) -> u32
    where
        C: Codec<T>,
    {
        self.0.size().min_bits().clamp(1, 8) as u32
    }

    /// As for a terminated list.
    #[inlined]
    fn read_at_hand<T, S: Source>(&self, source: &mut S) -> Outcome<Vec<T>>
    where
        C: Codec<T>,
    {
        let known = self.0.size().fixed_bits().and_then(|bits| source.count_left(bits));
        read_exactly(source, known.unwrap_or(0), &self.0)
    }
}

impl<T, C: Codec<T>> List<T> for Rest<C> {
    #[inline]
    fn read_list<S: Source>(&self, source: &mut S) -> Outcome<Vec<T>> {
        let mut items = self.read_at_hand(source)?;
        while source.has(self.least_bits())? {
            push_next(source, &mut items, &self.0)?;
            if S::WAITS {
                items.append(&mut self.read_at_hand(source)?);
            }
        }
        Ok(items)
    }

    #[inline]
    fn write_list<S: Sink>(&self, items: &[T], sink: &mut S) -> Outcome<()> {
        if self.0.size().min_bits() > 0 {
            sink.put_all(items, &self.0)?;
        } else {
            for (index, item) in items.iter().enumerate() {
                let outcome = write_delimited(item, sink, &self.0);
                sink.leave(Segment::Index(index), outcome)?;
            }
        }
        let padding = sink.offset().wrapping_neg() % 8;
        if padding >= self.least_bits().into() {
            let reason = format_args!("the {padding} bits that pad the last byte would read back as an element");
            return Err(sink.fail_here(ErrorKind::Inconsistent, reason));
        }
        Ok(())
    }
}
