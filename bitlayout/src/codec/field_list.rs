//! [`FieldList`], through which a generated `__read` or `__write` moves each field, and other small helpers for those
//! functions.

use bitlayout_derive::inlined;

use crate::bits::Order;
use crate::protocol::{Codec, Cursor, CursorResult, Sink, Source, evaluated, write_or_count};
use crate::schema::{PathSegment, Schema};

/// The fields of a struct, or of the enum variant with this index. It gives errors and dumps the fields' names.
#[derive(Clone, Copy)]
pub struct FieldList(pub &'static Schema, pub usize);

#[inlined]
impl FieldList {
    pub(crate) fn segment(self, index: usize) -> PathSegment {
        PathSegment::Field { schema: self.0, variant: self.1, index }
    }

    /// Reads field `index` with `codec`.
    pub fn read<T, C: Codec<T>, S: Source>(self, source: &mut S, index: usize, codec: C) -> CursorResult<T> {
        if S::FAST { codec.read(source) } else { self.read_diagnostic(source, index, codec) }
    }

    /// Reads a field with the diagnostic cursor. It is not inlined, so all fields with one codec type share the code.
    #[inline(never)]
    fn read_diagnostic<T, C: Codec<T>, S: Source>(self, source: &mut S, index: usize, codec: C) -> CursorResult<T> {
        source.enter(self.segment(index));
        let (start, result) = (source.offset(), codec.read(source));
        if result.is_err() {
            source.note_needed_bits(start, codec.size().min_bits() as u64);
        }
        source.leave(self.segment(index), result)
    }

    /// Writes field `index` with `codec`.
    pub fn write<T, C: Codec<T>, S: Sink>(self, sink: &mut S, index: usize, codec: C, value: &T) -> CursorResult<()> {
        if S::MEASURING {
            write_or_count(value, sink, &codec).or(Ok(()))
        } else if S::FAST {
            codec.write(value, sink)
        } else {
            self.write_diagnostic(sink, index, codec, value)
        }
    }

    #[inline(never)]
    fn write_diagnostic<T, C: Codec<T>, S: Sink>(
        self,
        sink: &mut S,
        index: usize,
        codec: C,
        value: &T,
    ) -> CursorResult<()> {
        let result = codec.write(value, sink);
        sink.leave(self.segment(index), result)
    }

    /// If `result` is an error, adds field `index` to its path. This is for steps around a field, such as its padding.
    pub fn in_field<T>(self, cursor: &mut impl Cursor, index: usize, result: CursorResult<T>) -> CursorResult<T> {
        result.inspect_err(|_| cursor.prepend_path(self.segment(index)))
    }

    /// Tells a dump which variant the tag chose.
    pub fn chosen<S: Source>(self, source: &mut S) {
        if !S::FAST {
            source.trace_value(format_args!("{}", self.0.variants[self.1].name));
        }
    }
}

/// The `order` that a type's context chooses, or `None` if the cursor already has that order.
#[inlined]
pub fn other_order<C: Cursor>(cursor: &mut C, order: Option<Order>) -> CursorResult<Option<Order>> {
    Ok(Some(evaluated(order, "order", cursor)?).filter(|order| *order != cursor.order()))
}

/// The cursor's offset, without the need for a trait in scope.
#[inlined]
pub fn offset<C: Cursor>(cursor: &C) -> u64 {
    cursor.offset()
}

/// `Copy`, with an error message for the fields of a `repr(packed)` struct.
#[diagnostic::on_unimplemented(
    message = "a field of a `repr(packed)` struct cannot be borrowed, so `{Self}` must be `Copy`",
    label = "not `Copy`",
    note = "derive `Clone` and `Copy` for it, or remove `packed`: `repr` has no effect on the encoded bytes"
)]
pub trait PackedField {}

#[diagnostic::do_not_recommend]
impl<T: Copy> PackedField for T {}

/// Checks that a field of a `repr(packed)` struct can be copied out.
#[inlined]
pub const fn packed_field<T: PackedField>(copy: T) -> T {
    copy
}
