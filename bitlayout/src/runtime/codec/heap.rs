//! `Box` and `String` fields.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use bitlayout_derive::inlined;

use super::Codec;
use super::list::List;
use crate::ErrorKind;
use crate::runtime::{Outcome, Sink, Source};
use crate::schema::Size;

pub struct Boxed<C>(pub C);

impl<T, C: Codec<T>> Codec<Box<T>> for Boxed<C> {
    #[inlined]
    fn size(&self) -> Size {
        self.0.size()
    }

    #[inline]
    fn read<S: Source>(&self, source: &mut S) -> Outcome<Box<T>> {
        self.0.read(source).map(Box::new)
    }

    #[inline]
    fn write<S: Sink>(&self, value: &Box<T>, sink: &mut S) -> Outcome<()> {
        self.0.write(value, sink)
    }
}

pub struct Utf8<L>(pub L);

impl<L: List<u8>> Codec<String> for Utf8<L> {
    #[inlined]
    fn size(&self) -> Size {
        Size::INDIRECT
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<String> {
        let start = source.offset();
        let bytes: Vec<u8> = self.0.read_list(source)?;
        let text = String::from_utf8(bytes).map_err(|error| {
            let valid = error.utf8_error().valid_up_to();
            source.fail(
                start,
                ErrorKind::InvalidValue,
                format_args!("the text is not UTF-8 after its first {valid} bytes"),
            )
        })?;
        source.observe(format_args!("{text:?}"));
        Ok(text)
    }

    fn write<S: Sink>(&self, text: &String, sink: &mut S) -> Outcome<()> {
        self.0.write_list(text.as_bytes(), sink)
    }
}
