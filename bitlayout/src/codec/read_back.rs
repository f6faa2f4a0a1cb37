//! Encodes a value to scratch space and decodes it again, so that expressions and `validate` see it as a decoder will:
//! with its computed fields up to date, and its scaled fields rounded.

use core::any::type_name;

use bitlayout_derive::inlined;

use super::by_ref::ByRef;
use super::reentry;
use crate::bits::{Order, PartialByte};
use crate::cursor::{BitSlice, ScratchBuffer};
use crate::driver::Driver;
use crate::error::{Error, ErrorKind};
use crate::protocol::{Abort, Body, Codec, CursorResult, Sink, Source, Wire};
use crate::schema::{Field, Schema, Size};

/// Whether an expression that names the members `names` of a layout can see one that the encoder computes. `None`
/// stands for an expression that uses the whole layout, and so may see any member.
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

/// Returns `value` as a decoder will read it. `rewind` undoes the effect of one use of `codec` on a list's state.
///
/// The result is `None` if the value does not encode, which the real write will report. It is also `None` in a trial
/// run, where reading back at each level would take exponential time.
pub fn read_back<T, C: Codec<T>, S: Sink>(
    sink: &mut S,
    value: &T,
    codec: &C,
    rewind: &dyn Fn(),
) -> CursorResult<Option<T>> {
    let mut reader = ReadBack::new(sink, ());
    let fresh = reader.attempt(value, &mut None, |_| ByRef(codec), rewind);
    reader.finish(sink).map(|()| fresh)
}

/// Reads back a value that borrows. The caller owns the scratch space, so the result cannot outlive the bytes that it
/// borrows.
pub struct ReadBack<X> {
    /// The bit order, and the list's state before the value. `None` if the value is to be used as it is.
    order: Option<(Order, X)>,
    /// Whether the scratch space was too small, which can happen only without an allocator.
    lacked_space: bool,
}

impl<X: Copy> ReadBack<X> {
    /// Reads nothing back, since a decoder's values are already as it reads them.
    pub(crate) const NEVER: Self = Self { order: None, lacked_space: false };

    /// Prepares to read back a value that is about to be written to `sink`, in a list whose state is `state`.
    #[inlined]
    pub fn new<S: Sink>(sink: &S, state: X) -> Self {
        Self { order: (!sink.is_trial()).then(|| (sink.order(), state)), lacked_space: false }
    }

    /// Like the function [`read_back`]. `make` returns the codec that borrows from the given bytes.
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

    /// Fails if the scratch space was too small. An expression has then seen a stale value, so the output might not
    /// decode.
    #[inlined]
    pub fn finish<S: Sink>(self, sink: &mut S) -> CursorResult<()> {
        if self.lacked_space { Err(no_space(sink)) } else { Ok(()) }
    }
}

#[inlined]
fn no_space(sink: &mut impl Sink) -> Abort {
    sink.fail_here(ErrorKind::LimitExceeded, format_args!("checking computed fields this long needs `alloc`"))
}

/// Runs a layout's `validate` on the value as it reads back. Returns `false` if a limit kept it from running.
pub fn validate_read_back<T: Wire<In, X>, In: Copy, X: Copy, S: Sink>(
    sink: &mut S,
    value: &T,
    ctx: (In, X),
) -> CursorResult<bool> {
    validate_by(sink, value, &mut None, |_| Body(ctx))
}

/// Like [`validate_read_back`], for a layout that borrows.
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
        // Any other error is in a field, and the real write reports it there.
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
