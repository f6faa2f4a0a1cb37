//! The codec of a `List` field.

use bitlayout_derive::inlined;

use super::List;
use super::captures::Captures;
use super::encoded::Encoded;
use super::reader::{ElementFunctions, ElementReader, Listable};
use crate::codec::{CodecFor, InPlaceElements, ListCodec};
use crate::protocol::{Abort, Codec, CursorResult, Sink, Source, evaluated};
use crate::schema::Size;

#[inlined]
impl<'a, Element: Listable<'a>> CodecFor<List<'a, Element>> {
    /// The codec of the [`List`] field `name`, from the codec `list` that a `Vec` would have.
    pub fn lazy<T: Listable<'a> + 'a, L: ListCodec<T> + Copy>(
        input: &'a [u8],
        name: &'static &'static str,
        list: L,
        captures: Option<Captures>,
        functions: Option<ElementFunctions<T>>,
    ) -> impl Codec<List<'a, T>> + Copy {
        Lazy { input, name, list, captures, functions }
    }
}

struct Lazy<'a, T, L> {
    input: &'a [u8],
    name: &'static &'static str,
    list: L,
    captures: Option<Captures>,
    functions: Option<ElementFunctions<T>>,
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

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<List<'a, T>> {
        let captures = evaluated(self.captures, "args", source)?;
        let InPlaceElements { start, count, is_open } = self.list.read_list(source)?;
        let reader = ElementReader::new(self.input, start, self.name, captures).ok_or(Abort)?;
        let (each, plain) = (self.list.element_size(), self.list.plain_element());
        Ok(Encoded::list(reader, (!is_open).then_some(count), each, plain, self.functions))
    }

    fn write<S: Sink>(&self, list: &List<'a, T>, sink: &mut S) -> CursorResult<()> {
        sink.check_position()?;
        self.list.write_list(list.elements(), sink)
    }
}
