//! Shows an expression or a check a value as a decoder will find it: with its computed fields fresh, and its
//! scaled ones rounded.

use core::any::type_name;

use bitlayout_derive::inlined;

use super::reentry;
use super::region::ByRef;
use crate::bits::{Order, PartialByte};
use crate::cursor::{BitSlice, ScratchBuffer};
use crate::driver::Driver;
use crate::error::{Error, ErrorKind};
use crate::protocol::{Abort, Body, Codec, CursorResult, Sink, Source, Wire};
use crate::schema::{Field, Schema, Size};

/// Whether an expression that names the members `names` of a layout can see one that the encoder works out.
/// `None` stands for an expression that passes the layout on, and so may see any.
pub const fn sees_computed(schema: &Schema, names: Option<&[&str]>) -> bool {
    // An array behind an alias has no fields to go by.
    if schema.element.is_some() {
        return schema.size.is_rewritten;
    }
    let (mut found, mut variants) = (has_computed(schema.fields, names), schema.variants);
    while let [variant, rest @ ..] = variants {
        (found, variants) = (found || has_computed(variant.fields, names), rest);
    }
    found
}

const fn has_computed(mut fields: &[Field], names: Option<&[&str]>) -> bool {
    while let [field, rest @ ..] = fields {
        if field.size.is_rewritten && is_among(field.name, names) {
            return true;
        }
        fields = rest;
    }
    false
}

const fn is_among(name: &str, names: Option<&[&str]>) -> bool {
    let Some(mut names) = names else { return true };
    while let [first, rest @ ..] = names {
        if first.eq_ignore_ascii_case(name) {
            return true;
        }
        names = rest;
    }
    false
}

/// What decoding makes of the encoded `value`. `None` if it does not encode, which writing it will report, and
/// in a trial, where this at each level would take exponential time. `rewind` undoes a use of `codec`.
pub fn read_back<T, C: Codec<T>, S: Sink>(
    sink: &mut S,
    value: &T,
    codec: &C,
    rewind: &dyn Fn(),
) -> CursorResult<Option<T>> {
    let mut again = ReadBack::new(sink, ());
    let fresh = again.attempt(value, &mut None, |_| ByRef(codec), rewind);
    again.finish(sink).map(|()| fresh)
}

/// A chance to read back a value that borrows, for code that keeps it no longer than the bytes that it is read from.
pub struct ReadBack<X> {
    /// With the state before the value. `None` where the value is to be taken as it is.
    order: Option<(Order, X)>,
    lacked_space: bool,
}

impl<X: Copy> ReadBack<X> {
    /// For a decoder.
    pub(crate) const NEVER: Self = Self { order: None, lacked_space: false };

    #[inlined]
    pub fn new<S: Sink>(sink: &S, state: X) -> Self {
        Self { order: (!sink.is_trial()).then(|| (sink.order(), state)), lacked_space: false }
    }

    /// Like [`read_back`]. `make` gives the codec for a lender.
    pub fn read_back<'a, T, C: Codec<T>>(
        &mut self,
        value: &T,
        scratch: &'a mut Option<ScratchBuffer>,
        make: impl Fn(&'a [u8], X) -> C,
    ) -> Option<T> {
        let (_, state) = self.order?;
        self.attempt(value, scratch, |input| make(input, state), &|| ())
    }

    fn attempt<'a, T, C: Codec<T>>(
        &mut self,
        value: &T,
        scratch: &'a mut Option<ScratchBuffer>,
        make: impl Fn(&'a [u8]) -> C,
        rewind: &dyn Fn(),
    ) -> Option<T> {
        let (order, _) = self.order?;
        let fresh = attempt(value, scratch.insert(ScratchBuffer::new()), make, order, rewind);
        fresh.inspect_err(|error| self.lacked_space = error.kind() == ErrorKind::BufferFull).ok()
    }

    /// Fails if a stale value has had to do, as the bytes might then not read back.
    #[inlined]
    pub fn finish<S: Sink>(self, sink: &mut S) -> CursorResult<()> {
        if self.lacked_space { Err(no_space(sink)) } else { Ok(()) }
    }
}

#[inlined]
fn no_space(sink: &mut impl Sink) -> Abort {
    sink.fail_here(ErrorKind::LimitExceeded, format_args!("checking computed fields this long needs `alloc`"))
}

/// Runs `validate` on a layout as it reads back, by decoding it. Returns whether that could tell.
pub fn validate_read_back<T: Wire<L, X>, L: Copy, X: Copy, S: Sink>(
    sink: &mut S,
    value: &T,
    ctx: (L, X),
) -> CursorResult<bool> {
    validate_by(sink, value, &mut None, |_| Body(ctx))
}

pub fn validate_read_back_borrowed<'a, T: Wire<&'a [u8], X>, X: Copy, S: Sink>(
    sink: &mut S,
    value: &T,
    scratch: &'a mut Option<ScratchBuffer>,
    ctx: X,
) -> CursorResult<bool> {
    validate_by(sink, value, scratch, |input| Body((input, ctx)))
}

fn validate_by<'a, T, C: Codec<T>, S: Sink>(
    sink: &mut S,
    value: &T,
    scratch: &'a mut Option<ScratchBuffer>,
    make: impl Fn(&'a [u8]) -> C,
) -> CursorResult<bool> {
    if S::MEASURING || sink.is_trial() || reentry::is_validating(type_name::<T>) {
        return Ok(true);
    }
    match attempt(value, scratch.insert(ScratchBuffer::new()), make, sink.order(), &|| ()) {
        Err(error) if error.kind() == ErrorKind::Rejected && error.path().is_empty() => {
            Err(sink.fail_here(ErrorKind::Rejected, format_args!("{}", error.reason())))
        }
        Err(error) if error.kind() == ErrorKind::BufferFull => Err(no_space(sink)),
        // Any other fault is that of a field, which will be reported where it lies.
        result => Ok(!result.is_err_and(|error| error.kind() == ErrorKind::LimitExceeded)),
    }
}

fn attempt<'a, T, C: Codec<T>>(
    value: &T,
    scratch: &'a mut ScratchBuffer,
    make: impl Fn(&'a [u8]) -> C,
    order: Order,
    rewind: &dyn Fn(),
) -> Result<T, Error> {
    let driver = Driver::native(order);
    driver.write(&mut *scratch, PartialByte::EMPTY, value, ByRef(&Rewinding(make(&[]), rewind)))?;
    let bytes = scratch.bytes();
    driver.read(&mut BitSlice::new(bytes), ByRef(&Rewinding(make(bytes), rewind)))
}

/// A codec, and a function that restores the list state which each use of the codec advances.
struct Rewinding<'a, C>(C, &'a dyn Fn());

impl<T, C: Codec<T>> Codec<T> for Rewinding<'_, C> {
    fn size(&self) -> Size {
        self.0.size()
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        let result = self.0.read(source);
        self.1();
        result
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        let result = self.0.write(value, sink);
        self.1();
        result
    }
}
