//! Shows an expression or a check a value as a decoder will find it: with its computed fields fresh, and its
//! scaled ones rounded.

use core::any::type_name;

use super::careful::{ByteDrain, ByteFeed, CarefulSink, CarefulSource, Report};
use super::codec::{Body, Codec};
use super::fast::{AnyOutput, Buffer, Bytes, FastSink, FastSource, Slice};
use super::scratch::Scratch;
use super::{Cause, Outcome, Sink, Stop, reentry};
use crate::schema::{Field, Order, Schema};
use crate::{BitLayoutWith, Error, ErrorKind, Limits};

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
pub fn read_back<T, C: Codec<T>, S: Sink>(sink: &S, value: &T, codec: &C, rewind: &dyn Fn()) -> Option<T> {
    if sink.is_trial() { None } else { attempt(value, codec, sink.order(), rewind).ok() }
}

/// Runs `validate` on a layout as it reads back, by decoding it. Returns whether that could tell.
pub fn validate_read_back<T: BitLayoutWith<X>, X: Copy, S: Sink>(sink: &mut S, value: &T, ctx: X) -> Outcome<bool> {
    if S::COUNTS || sink.is_trial() || reentry::is_validating(type_name::<T>) {
        return Ok(true);
    }
    match attempt(value, &Body(ctx), sink.order(), &|| ()) {
        Err(error) if error.kind() == ErrorKind::Rejected && error.path().is_empty() => {
            Err(sink.fail_here(ErrorKind::Rejected, format_args!("{}", error.reason())))
        }
        // Any other fault is that of a field, which will be reported where it lies.
        outcome => {
            Ok(!outcome.is_err_and(|error| matches!(error.kind(), ErrorKind::BufferFull | ErrorKind::LimitExceeded)))
        }
    }
}

fn attempt<T, C: Codec<T>>(value: &T, codec: &C, order: Order, rewind: &dyn Fn()) -> Result<T, Error> {
    let quickly = match order {
        Order::Msb => quickly::<T, C, true>(value, codec, rewind),
        Order::Lsb => quickly::<T, C, false>(value, codec, rewind),
    };
    rewind();
    let fresh = quickly.or_else(|Stop| carefully(value, codec, order, rewind));
    rewind();
    fresh
}

fn quickly<T, C: Codec<T>, const MSB: bool>(value: &T, codec: &C, rewind: &dyn Fn()) -> Outcome<T> {
    let (mut scratch, cause) = (Scratch::new(), &mut Cause::default());
    let mut output = Bytes::new(scratch.buffer());
    codec.write(value, &mut FastSink::<_, MSB>::new(&mut AnyOutput::new(&mut output, true), cause))?;
    output.pad::<MSB>()?;
    rewind();
    let mut input = Slice::new(output.buffer.kept().unwrap_or_default());
    codec.read(&mut FastSource::<_, MSB>::new(&mut input, cause, Limits::new().depth))
}

fn carefully<T, C: Codec<T>>(value: &T, codec: &C, order: Order, rewind: &dyn Fn()) -> Result<T, Error> {
    let mut scratch = Scratch::new();
    let (mut buffer, report) = (scratch.buffer(), Report::for_trial());
    let mut drain: &mut dyn ByteDrain = &mut buffer;
    let write = |mut sink: CarefulSink<'_>| codec.write(value, &mut sink).and_then(|()| sink.pad());
    write(CarefulSink::new(&mut drain, order, 0, &report)).map_err(|Stop| report.take_error())?;
    rewind();
    let bytes: &[u8] = buffer.kept().unwrap_or_default();
    let mut feed: &mut dyn ByteFeed = &mut { bytes };
    let report = Report::new(Limits::new().depth);
    codec.read(&mut CarefulSource::new(&mut feed, order, 0, bytes, &report)).map_err(|Stop| report.take_error())
}
