//! The calls that make up a generated `__read` or `__write`: one for each field or check.

use core::any::type_name;
use core::fmt::Display;

use bitlayout_derive::inlined;

use super::codec::{Codec, evaluated, write_or_count};
use super::reentry::{self, Call, Callee};
use super::{Cursor, Outcome, Segment, Sink, Source};
use crate::ErrorKind;
use crate::schema::{Order, Schema};

/// The fields of a struct, or of the variant of an enum with this number.
#[derive(Clone, Copy)]
pub struct FieldList(pub &'static Schema, pub usize);

#[inlined]
impl FieldList {
    pub(super) fn segment(self, index: usize) -> Segment {
        Segment::Field { schema: self.0, variant: self.1, index }
    }

    pub fn read<T, C: Codec<T>, S: Source>(self, source: &mut S, index: usize, codec: C) -> Outcome<T> {
        if S::FAST { codec.read(source) } else { self.read_carefully(source, index, codec) }
    }

    /// Out of line, so that all fields of one type share the code.
    #[inline(never)]
    fn read_carefully<T, C: Codec<T>, S: Source>(self, source: &mut S, index: usize, codec: C) -> Outcome<T> {
        source.enter(self.segment(index));
        let (start, outcome) = (source.offset(), codec.read(source));
        if outcome.is_err() {
            source.lacked(start, codec.size().min_bits() as u64);
        }
        source.leave(self.segment(index), outcome)
    }

    pub fn write<T, C: Codec<T>, S: Sink>(self, sink: &mut S, index: usize, codec: C, value: &T) -> Outcome<()> {
        if S::COUNTS {
            write_or_count(value, sink, &codec).or(Ok(()))
        } else if S::FAST {
            codec.write(value, sink)
        } else {
            self.write_carefully(sink, index, codec, value)
        }
    }

    #[inline(never)]
    fn write_carefully<T, C: Codec<T>, S: Sink>(self, sink: &mut S, index: usize, codec: C, value: &T) -> Outcome<()> {
        let outcome = codec.write(value, sink);
        sink.leave(self.segment(index), outcome)
    }

    /// Puts field `index` in the path of a failure in what stands around it.
    pub fn blaming<T>(self, cursor: &mut impl Cursor, index: usize, outcome: Outcome<T>) -> Outcome<T> {
        outcome.inspect_err(|_| cursor.blame(self.segment(index)))
    }

    /// Tells a dump which variant the tag chose.
    pub fn chosen<S: Source>(self, source: &mut S) {
        if !S::FAST {
            source.observe(format_args!("{}", self.0.variants[self.1].name));
        }
    }
}

/// The `order` that a type's context chooses, unless the cursor has it already.
#[inlined]
pub fn other_order<C: Cursor>(cursor: &mut C, order: Option<Order>) -> Outcome<Option<Order>> {
    Ok(Some(evaluated(order, "order", cursor)?).filter(|order| *order != cursor.order()))
}

#[inlined]
pub fn offset<C: Cursor>(cursor: &C) -> u64 {
    cursor.offset()
}

/// Runs `check`, the `validate` function of a `T`, on the value that was read from the offset `start`.
#[inlined]
pub fn validate<T, C: Cursor, E: Display>(
    cursor: &mut C,
    start: u64,
    check: impl FnOnce() -> Result<(), E>,
) -> Outcome<()> {
    let _call = Call::enter(cursor, Callee::Validator(type_name::<T>))?;
    check().map_err(|reason| cursor.fail(start, ErrorKind::Rejected, format_args!("{reason}")))
}

/// The same before a value is written, unless it is that function that writes it.
#[inlined]
pub fn validate_to_write<T, C: Cursor, E: Display>(
    cursor: &mut C,
    check: impl FnOnce() -> Result<(), E>,
) -> Outcome<()> {
    if C::COUNTS || reentry::is_validating(type_name::<T>) {
        Ok(())
    } else {
        validate::<T, C, E>(cursor, cursor.offset(), check)
    }
}

#[diagnostic::on_unimplemented(
    message = "a field of a `repr(packed)` struct cannot be borrowed, so `{Self}` must be `Copy`",
    label = "not `Copy`",
    note = "derive `Clone` and `Copy` for it, or remove `packed`: `repr` has no effect on the encoded bytes"
)]
pub trait PackedField {}

#[diagnostic::do_not_recommend]
impl<T: Copy> PackedField for T {}

#[inlined]
pub const fn packed_field<T: PackedField>(copy: T) -> T {
    copy
}
