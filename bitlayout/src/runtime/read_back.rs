//! Shows an expression or a check a value as a decoder will find it: with its computed fields fresh, and its
//! scaled ones rounded.

use core::any::type_name;

use bitlayout_derive::inlined;

use super::careful::{ByteDrain, ByteFeed, CarefulSink, CarefulSource, Report};
use super::codec::{Body, ByRef, Codec};
use super::fast::{AnyOutput, Buffer, Bytes, FastSink, Slice, read_in};
use super::scratch::Scratch;
use super::{Cause, Outcome, Sink, Stop, reentry};
use crate::runtime::Wire;
use crate::schema::{Field, Order, Schema};
use crate::{Error, ErrorKind, Limits};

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
pub fn read_back<T, C: Codec<T>, S: Sink>(sink: &mut S, value: &T, codec: &C, rewind: &dyn Fn()) -> Outcome<Option<T>> {
    let mut again = Again::new(sink, ());
    let fresh = again.attempt(value, &mut None, |_| ByRef(codec), rewind);
    again.finish(sink).map(|()| fresh)
}

/// A chance to read back a value that borrows, for code that keeps it no longer than the bytes that it is read from.
pub struct Again<X> {
    /// With the state before the value. `None` where the value is to be taken as it is.
    order: Option<(Order, X)>,
    lacked_room: bool,
}

impl<X: Copy> Again<X> {
    /// For a decoder.
    pub(crate) const NEVER: Self = Self { order: None, lacked_room: false };

    #[inlined]
    pub fn new<S: Sink>(sink: &S, state: X) -> Self {
        Self { order: (!sink.is_trial()).then(|| (sink.order(), state)), lacked_room: false }
    }

    /// Like [`read_back`]. `make` gives the codec for a lender.
    pub fn read_back<'a, T, C: Codec<T>>(
        &mut self,
        value: &T,
        scratch: &'a mut Option<Scratch>,
        make: impl Fn(&'a [u8], X) -> C,
    ) -> Option<T> {
        let (_, state) = self.order?;
        self.attempt(value, scratch, |input| make(input, state), &|| ())
    }

    fn attempt<'a, T, C: Codec<T>>(
        &mut self,
        value: &T,
        scratch: &'a mut Option<Scratch>,
        make: impl Fn(&'a [u8]) -> C,
        rewind: &dyn Fn(),
    ) -> Option<T> {
        let (order, _) = self.order?;
        let fresh = attempt(value, scratch.insert(Scratch::new()), make, order, rewind);
        fresh.inspect_err(|error| self.lacked_room = error.kind() == ErrorKind::BufferFull).ok()
    }

    /// Fails if a stale value has had to do, as the bytes might then not read back.
    #[inlined]
    pub fn finish<S: Sink>(self, sink: &mut S) -> Outcome<()> {
        if self.lacked_room { Err(no_room(sink)) } else { Ok(()) }
    }
}

#[inlined]
fn no_room(sink: &mut impl Sink) -> Stop {
    sink.fail_here(ErrorKind::LimitExceeded, format_args!("checking computed fields this long needs `alloc`"))
}

/// Runs `validate` on a layout as it reads back, by decoding it. Returns whether that could tell.
pub fn validate_read_back<T: Wire<L, X>, L: Copy, X: Copy, S: Sink>(
    sink: &mut S,
    value: &T,
    ctx: (L, X),
) -> Outcome<bool> {
    validate_by(sink, value, &mut None, |_| Body(ctx))
}

pub fn validate_read_back_borrowed<'a, T: Wire<&'a [u8], X>, X: Copy, S: Sink>(
    sink: &mut S,
    value: &T,
    scratch: &'a mut Option<Scratch>,
    ctx: X,
) -> Outcome<bool> {
    validate_by(sink, value, scratch, |input| Body((input, ctx)))
}

fn validate_by<'a, T, C: Codec<T>, S: Sink>(
    sink: &mut S,
    value: &T,
    scratch: &'a mut Option<Scratch>,
    make: impl Fn(&'a [u8]) -> C,
) -> Outcome<bool> {
    if S::COUNTS || sink.is_trial() || reentry::is_validating(type_name::<T>) {
        return Ok(true);
    }
    match attempt(value, scratch.insert(Scratch::new()), make, sink.order(), &|| ()) {
        Err(error) if error.kind() == ErrorKind::Rejected && error.path().is_empty() => {
            Err(sink.fail_here(ErrorKind::Rejected, format_args!("{}", error.reason())))
        }
        Err(error) if error.kind() == ErrorKind::BufferFull => Err(no_room(sink)),
        // Any other fault is that of a field, which will be reported where it lies.
        outcome => Ok(!outcome.is_err_and(|error| error.kind() == ErrorKind::LimitExceeded)),
    }
}

fn attempt<'a, T, C: Codec<T>>(
    value: &T,
    scratch: &'a mut Scratch,
    make: impl Fn(&'a [u8]) -> C,
    order: Order,
    rewind: &dyn Fn(),
) -> Result<T, Error> {
    let len = write(value, &make(&[]), order, scratch, rewind);
    rewind();
    let bytes = scratch.first(len?);
    let fresh = read(&make(bytes), order, bytes, rewind);
    rewind();
    fresh
}

/// Returns the number of bytes.
fn write<T, C: Codec<T>>(
    value: &T,
    codec: &C,
    order: Order,
    scratch: &mut Scratch,
    rewind: &dyn Fn(),
) -> Result<usize, Error> {
    fn quickly<T, C: Codec<T>, const MSB: bool>(value: &T, codec: &C, buffer: impl Buffer) -> Outcome<usize> {
        let mut output = Bytes::new(buffer);
        codec.write(
            value,
            &mut FastSink::<_, MSB>::new(&mut AnyOutput::new(&mut output, true), &mut Cause::default()),
        )?;
        output.pad::<MSB>().map(|()| output.buffer.written())
    }

    let len = match order {
        Order::Msb => quickly::<T, C, true>(value, codec, scratch.buffer()),
        Order::Lsb => quickly::<T, C, false>(value, codec, scratch.buffer()),
    };
    len.or_else(|Stop| {
        rewind();
        let (mut buffer, report) = (scratch.buffer(), Report::for_trial());
        let mut drain: &mut dyn ByteDrain = &mut buffer;
        let write = |mut sink: CarefulSink<'_>| codec.write(value, &mut sink).and_then(|()| sink.pad());
        write(CarefulSink::new(&mut drain, order, 0, &report)).map_err(|Stop| report.take_error())?;
        Ok(buffer.written())
    })
}

fn read<T, C: Codec<T>>(codec: &C, order: Order, bytes: &[u8], rewind: &dyn Fn()) -> Result<T, Error> {
    let (mut input, cause, depth) = (Slice::new(bytes), &mut Cause::default(), Limits::new().depth);
    read_in(order, &mut input, cause, depth, codec).or_else(|Stop| {
        rewind();
        let (mut feed, report): (&mut dyn ByteFeed, _) = (&mut { bytes }, Report::new(depth));
        codec.read(&mut CarefulSource::new(&mut feed, order, 0, bytes, &report)).map_err(|Stop| report.take_error())
    })
}
