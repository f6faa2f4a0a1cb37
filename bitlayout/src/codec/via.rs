//! A field that is stored as another type: `via`.

use core::any::type_name;
use core::fmt::Display;
use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::reentry::{Callee, UserCall};
use crate::error::ErrorKind;
use crate::protocol::{Abort, Codec, Cursor, CursorResult, Sink, Source};
use crate::schema::Size;

/// The codec of a `T` from that of the stored type `W`, and the conversions from it and to it.
#[inlined]
pub fn via<T, W, F: Display, G: Display>(
    codec: impl Codec<W> + Copy,
    from_stored: impl Fn(W) -> Result<T, F> + Copy,
    to_stored: impl Fn(&T) -> Result<W, G> + Copy,
) -> impl Codec<T> + Copy {
    Via(codec, from_stored, to_stored, PhantomData)
}

#[inlined]
pub fn converted<From, To: TryFrom<From>>(value: From) -> Result<To, To::Error> {
    To::try_from(value)
}

struct Via<W, C, D, E>(C, D, E, PhantomData<fn() -> W>);

impl<W, C: Copy, D: Copy, E: Copy> Clone for Via<W, C, D, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<W, C: Copy, D: Copy, E: Copy> Copy for Via<W, C, D, E> {}

#[inlined]
impl<W, C, D, E> Via<W, C, D, E> {
    /// Only a conversion of bytes on the heap has anything to decode in its turn.
    fn note(cursor: &mut impl Cursor, callee: Callee) -> CursorResult<Option<UserCall>> {
        const { core::mem::needs_drop::<W>() }.then(|| UserCall::enter(cursor, callee)).transpose()
    }
}

#[inlined]
fn refuse<Target>(cursor: &mut impl Cursor, at: u64, cause: impl Display) -> Abort {
    let name = core::fmt::from_fn(|f| {
        // Each path in the name, without its modules.
        let mut parts = type_name::<Target>().split_inclusive(['<', '[', '(', ' ']);
        parts.try_for_each(|part| f.write_str(part.rsplit("::").next().unwrap_or(part)))
    });
    cursor.fail(at, ErrorKind::InvalidValue, format_args!("the value does not convert to {name}: {cause}"))
}

#[inlined]
impl<T, W, C, D, E, F: Display, G: Display> Codec<T> for Via<W, C, D, E>
where
    C: Codec<W>,
    D: Fn(W) -> Result<T, F>,
    E: Fn(&T) -> Result<W, G>,
{
    fn size(&self) -> Size {
        self.0.size()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        let start = source.offset();
        let stored = self.0.read(source)?;
        let _call = Self::note(source, Callee::Decoder)?;
        self.1(stored).map_err(|cause| refuse::<T>(source, start, cause))
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        let stored = {
            let _call = Self::note(sink, Callee::Encoder)?;
            self.2(value).map_err(|cause| refuse::<W>(sink, sink.offset(), cause))?
        };
        self.0.write(&stored, sink)
    }
}

/// The error of a conversion, which need not be one that displays. Such a one gets [`NotDisplay::shown`].
pub struct ConversionError<E>(pub E);

impl<E: Display> ConversionError<E> {
    #[inlined]
    pub fn shown(self) -> E {
        self.0
    }
}

pub trait NotDisplay: Sized {
    #[inlined]
    fn shown(self) -> &'static str {
        "`try_from` refuses it"
    }
}

impl<E> NotDisplay for ConversionError<E> {}
