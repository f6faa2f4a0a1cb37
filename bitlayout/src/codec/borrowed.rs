//! Zero-copy fields: `&[u8]` and `&str`.

use core::str::Utf8Error;

use bitlayout_derive::inlined;

use super::list::{InPlaceElements, ListCodec};
use crate::error::ErrorKind;
use crate::protocol::{Abort, Codec, Cursor, CursorResult, Sink, Source, inside_a_byte};
use crate::schema::Size;

/// Fails because the text at the offset `at` is not UTF-8.
#[inlined]
pub(super) fn not_utf8(cursor: &mut impl Cursor, at: u64, error: Utf8Error) -> Abort {
    let valid = error.valid_up_to();
    cursor.fail(at, ErrorKind::InvalidValue, format_args!("the text is not UTF-8 after its first {valid} bytes"))
}

/// The codec of a `&[u8]`: the input to borrow from, and the codec that a `Vec<u8>` would have.
#[derive(Clone, Copy)]
pub struct BorrowedBytes<'a, L>(pub &'a [u8], pub L);

#[inlined]
impl<'a, L: ListCodec<u8>> BorrowedBytes<'a, L> {
    fn borrow<S: Source>(&self, source: &mut S) -> CursorResult<&'a [u8]> {
        let at = source.offset();
        let InPlaceElements { start, count, .. } = self.1.read_list(source)?;
        if start.bit_offset != 0 {
            return Err(inside_a_byte(source, at));
        }
        self.0.get(start.index_in(self.0)..).and_then(|ahead| ahead.get(..count)).ok_or(Abort)
    }

    fn put<S: Sink>(&self, bytes: &[u8], sink: &mut S) -> CursorResult<()> {
        sink.check_position()?;
        let start = sink.offset();
        self.1.write_list(bytes, sink)?;
        // The bytes start on a byte boundary if they end on one, whatever the width of a prefix. A trial run starts at
        // an arbitrary bit, so it is not checked.
        if S::MEASURING || sink.is_trial() || sink.offset().is_multiple_of(8) {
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

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<&'a [u8]> {
        self.borrow(source)
    }

    fn write<S: Sink>(&self, bytes: &&'a [u8], sink: &mut S) -> CursorResult<()> {
        self.put(bytes, sink)
    }
}

/// The codec of a `&str`.
#[derive(Clone, Copy)]
pub struct BorrowedText<'a, L>(pub BorrowedBytes<'a, L>);

#[inlined]
impl<'a, L: ListCodec<u8>> Codec<&'a str> for BorrowedText<'a, L> {
    fn size(&self) -> Size {
        Size::INDIRECT
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<&'a str> {
        let start = source.offset();
        let text = str::from_utf8(self.0.borrow(source)?).map_err(|error| not_utf8(source, start, error))?;
        source.trace_value(format_args!("{text:?}"));
        Ok(text)
    }

    fn write<S: Sink>(&self, text: &&'a str, sink: &mut S) -> CursorResult<()> {
        self.0.put(text.as_bytes(), sink)
    }
}
