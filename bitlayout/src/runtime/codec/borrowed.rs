//! Fields that refer to the input: `&[u8]`, `&str` and `List`.

use core::str::Utf8Error;

use bitlayout_derive::inlined;

use super::list::{ListCodec, Passed};
use super::{Codec, CodecFor, evaluated};
use crate::list::stored::Stored;
use crate::list::walk::{Listable, Steps, Walk};
use crate::runtime::stowed::Stowed;
use crate::runtime::{Cursor, Outcome, Sink, Source, Stop};
use crate::schema::Size;
use crate::{ErrorKind, List};

#[inlined]
pub(crate) fn inside_a_byte(cursor: &mut impl Cursor, at: u64) -> Stop {
    cursor.fail(at, ErrorKind::Inconsistent, format_args!("it starts inside a byte, so its bytes cannot be borrowed"))
}

#[inlined]
pub(super) fn not_utf8(cursor: &mut impl Cursor, at: u64, error: Utf8Error) -> Stop {
    let valid = error.valid_up_to();
    cursor.fail(at, ErrorKind::InvalidValue, format_args!("the text is not UTF-8 after its first {valid} bytes"))
}

/// The input, and the codec that a `Vec<u8>` would have.
#[derive(Clone, Copy)]
pub struct BorrowedBytes<'a, L>(pub &'a [u8], pub L);

#[inlined]
impl<'a, L: ListCodec<u8>> BorrowedBytes<'a, L> {
    fn borrow<S: Source>(&self, source: &mut S) -> Outcome<&'a [u8]> {
        let at = source.offset();
        let Passed { start, count, .. } = self.1.read_list(source)?;
        if start.skew != 0 {
            return Err(inside_a_byte(source, at));
        }
        self.0.get(start.index_in(self.0)..).and_then(|ahead| ahead.get(..count)).ok_or(Stop)
    }

    fn put<S: Sink>(&self, bytes: &[u8], sink: &mut S) -> Outcome<()> {
        sink.check_spot()?;
        let start = sink.offset();
        self.1.write_list(bytes, sink)?;
        // They start on a byte if they end on one, whatever the width of a prefix. A trial starts at no particular bit.
        if S::COUNTS || sink.is_trial() || sink.offset().is_multiple_of(8) {
            Ok(())
        } else {
            Err(inside_a_byte(sink, start))
        }
    }
}

#[inlined]
impl<'a, L: ListCodec<u8>> Codec<&'a [u8]> for BorrowedBytes<'a, L> {
    fn size(&self) -> Size {
        Size::INDIRECT
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<&'a [u8]> {
        self.borrow(source)
    }

    fn write<S: Sink>(&self, bytes: &&'a [u8], sink: &mut S) -> Outcome<()> {
        self.put(bytes, sink)
    }
}

#[derive(Clone, Copy)]
pub struct BorrowedText<'a, L>(pub BorrowedBytes<'a, L>);

#[inlined]
impl<'a, L: ListCodec<u8>> Codec<&'a str> for BorrowedText<'a, L> {
    fn size(&self) -> Size {
        Size::INDIRECT
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<&'a str> {
        let start = source.offset();
        let text = str::from_utf8(self.0.borrow(source)?).map_err(|error| not_utf8(source, start, error))?;
        source.observe(format_args!("{text:?}"));
        Ok(text)
    }

    fn write<S: Sink>(&self, text: &&'a str, sink: &mut S) -> Outcome<()> {
        self.0.put(text.as_bytes(), sink)
    }
}

#[inlined]
impl<'a, Element: Listable<'a>> CodecFor<List<'a, Element>> {
    /// The codec of a [`List`] that is the field `name`, given the one that a `Vec` would have.
    pub fn lazy<T: Listable<'a> + 'a, L: ListCodec<T> + Copy>(
        input: &'a [u8],
        name: &'static &'static str,
        list: L,
        stowed: Option<Stowed>,
        steps: Option<Steps<T>>,
    ) -> impl Codec<List<'a, T>> + Copy {
        Lazy { input, name, list, stowed, steps }
    }
}

struct Lazy<'a, T, L> {
    input: &'a [u8],
    name: &'static &'static str,
    list: L,
    stowed: Option<Stowed>,
    steps: Option<Steps<T>>,
}

impl<T, L: Copy> Clone for Lazy<'_, T, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, L: Copy> Copy for Lazy<'_, T, L> {}

#[inlined]
impl<'a, T: Listable<'a>, L: ListCodec<T>> Codec<List<'a, T>> for Lazy<'a, T, L> {
    fn size(&self) -> Size {
        Size::INDIRECT
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<List<'a, T>> {
        let stowed = evaluated(self.stowed, "args", source)?;
        let Passed { start, count, is_open } = self.list.read_list(source)?;
        let walk = Walk::new(self.input, start, self.name, stowed).ok_or(Stop)?;
        let (each, plain) = (self.list.element_size(), self.list.plain_element());
        Ok(Stored::list(walk, (!is_open).then_some(count), each, plain, self.steps))
    }

    fn write<S: Sink>(&self, list: &List<'a, T>, sink: &mut S) -> Outcome<()> {
        sink.check_spot()?;
        self.list.write_list(list.elements(), sink)
    }
}
