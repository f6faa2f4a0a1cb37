//! A field that is stored as another type: `via`.

use core::any::type_name;
use core::fmt::Display;
use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::reentry::{Callee, UserCall};
use crate::error::ErrorKind;
use crate::protocol::{Abort, Codec, Cursor, CursorResult, Sink, Source};
use crate::schema::Size;

/// The codec of a `T` that is stored as a `W`: the codec of `W`, and the conversions in both directions.
#[inlined]
pub fn via<T, W, F: Display, G: Display>(
    codec: impl Codec<W> + Copy,
    from_stored: impl Fn(W) -> Result<T, F> + Copy,
    to_stored: impl Fn(&T) -> Result<W, G> + Copy,
) -> impl Codec<T> + Copy {
    Via(codec, from_stored, to_stored, PhantomData)
}

/// `TryFrom`, as a function whose types the compiler infers.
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
    /// Records a call to the user's conversion. Only a stored type on the heap can hold bytes that the conversion
    /// decodes in turn, so no other is recorded.
    fn enter_call(cursor: &mut impl Cursor, callee: Callee) -> CursorResult<Option<UserCall>> {
        const { core::mem::needs_drop::<W>() }.then(|| UserCall::enter(cursor, callee)).transpose()
    }
}

/// Fails because the conversion to `Target` did.
#[inlined]
fn conversion_failed<Target>(cursor: &mut impl Cursor, at: u64, cause: impl Display) -> Abort {
    let name = core::fmt::from_fn(|f| {
        // Strips the modules from each path in the type's name.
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
        let _call = Self::enter_call(source, Callee::Decoder)?;
        self.1(stored).map_err(|cause| conversion_failed::<T>(source, start, cause))
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        let stored = {
            let _call = Self::enter_call(sink, Callee::Encoder)?;
            self.2(value).map_err(|cause| conversion_failed::<W>(sink, sink.offset(), cause))?
        };
        self.0.write(&stored, sink)
    }
}

/// The error of a conversion. If `E` is not `Display`, [`NotDisplay::shown`] applies.
pub struct ConversionError<E>(pub E);

impl<E: Display> ConversionError<E> {
    /// The error's own message.
    #[inlined]
    pub fn shown(self) -> E {
        self.0
    }
}

/// The fallback for a conversion error that is not `Display`.
pub trait NotDisplay: Sized {
    /// A general message.
    #[inlined]
    fn shown(self) -> &'static str {
        "`try_from` refuses it"
    }
}

impl<E> NotDisplay for ConversionError<E> {}
