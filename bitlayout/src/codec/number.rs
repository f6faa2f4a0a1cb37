//! The codecs of integers: `bits` and `zigzag`.

use core::hint::cold_path;

use bitlayout_derive::inlined;

use super::varint::Varint;
use crate::bits::{Integer, mask, narrow_mask, sign_extend};
use crate::error::ErrorKind;
use crate::protocol::{Codec, Cursor, CursorResult, Sink, Source, evaluated, put_one_by_one};
use crate::schema::Size;
use crate::simd::{AnyWidth, AreIntegers, Integers, OwnWidth, PlainInteger};

/// A way to store an unsigned number, which [`Zigzag`] can build on.
pub trait Storage {
    /// Whether the size depends on the value.
    const VARIES: bool = false;

    /// The size of a stored number.
    fn stored_size(&self) -> Size;

    /// The number of bits that the stored number may have, for a type that allows `max`.
    fn width(&self, max: u32, cursor: &mut impl Cursor) -> CursorResult<u32>;

    /// Reads a number of at most `bits`.
    fn load<S: Source>(&self, bits: u32, source: &mut S) -> CursorResult<u128>;

    /// Writes `raw`, a number of at most `bits`.
    #[inlined]
    fn store<S: Sink>(&self, raw: u128, bits: u32, sink: &mut S) -> CursorResult<()> {
        sink.put(raw, bits)
    }

    /// Writes `raw` of each of `items` in bulk, to a fast sink. Returns `None` if they have to be written one by one.
    #[inlined]
    fn store_all<T, S: Sink>(&self, _items: &[T], _raw: impl Fn(&T) -> u64, _sink: &mut S) -> Option<CursorResult<()>> {
        None
    }
}

/// Writes a slice of integers, in bulk if `storage` can. `raw` maps each to the number that is stored.
#[inlined]
fn store_each<T: Integer, W: Storage, C: Codec<T>, S: Sink>(
    storage: &W,
    codec: &C,
    raw: impl Fn(&T) -> u64,
    items: &[T],
    sink: &mut S,
) -> CursorResult<()> {
    if const { S::FAST && W::VARIES && T::MAX_BITS <= 64 }
        && let Some(result) = storage.store_all(items, raw, sink)
    {
        return result;
    }
    put_one_by_one(sink, items, codec)
}

/// An integer of a constant number of bits.
#[derive(Clone, Copy)]
pub struct Int(pub u32);

#[inlined]
impl Storage for Int {
    fn stored_size(&self) -> Size {
        Size::fixed(self.0 as usize)
    }

    fn width(&self, _max: u32, _cursor: &mut impl Cursor) -> CursorResult<u32> {
        Ok(self.0)
    }

    fn load<S: Source>(&self, bits: u32, source: &mut S) -> CursorResult<u128> {
        source.take(bits)
    }
}

/// A built-in integer of up to 64 bits at its type's own width. The width is a constant before optimisation, so no code
/// for other widths is compiled.
#[derive(Clone, Copy)]
pub struct Natural;

#[inlined]
impl<T: Integer> Codec<T> for Natural {
    const IS_ALWAYS_PLAIN: bool = true;

    fn size(&self) -> Size {
        const { Size::fixed(T::BITS as usize) }
    }

    fn initial_value(&self) -> Option<T> {
        T::from_wide(0)
    }

    fn plain(&self) -> Option<PlainInteger> {
        const { PlainInteger::of::<T>(T::BITS) }
    }

    fn integers() -> impl Integers<T> {
        AreIntegers(OwnWidth)
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        if S::FAST { Ok(T::from_fitting(source.take(T::BITS)?)) } else { Int(T::BITS).read(source) }
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        if S::FAST {
            sink.put(value.to_wide() & const { mask(T::BITS) }, T::BITS)
        } else {
            Int(T::BITS).write(value, sink)
        }
    }
}

/// An integer whose width earlier fields or the context decide. The width may be zero.
#[derive(Clone, Copy)]
pub struct VaryingInt(pub Option<i128>);

#[inlined]
impl Storage for VaryingInt {
    fn stored_size(&self) -> Size {
        // `width` reports a width outside this range.
        Size::fixed(self.0.unwrap_or(0).clamp(0, 128) as usize).known_late()
    }

    fn width(&self, max: u32, cursor: &mut impl Cursor) -> CursorResult<u32> {
        let bits = evaluated(self.0, "bits", cursor)?;
        // Testing for 56 bits first lets the optimiser drop the cursor's own test for its fast path.
        if (0..=max.min(56).into()).contains(&bits) {
            return Ok(bits as u32);
        }
        cold_path();
        if (0..=max.into()).contains(&bits) {
            return Ok(bits as u32);
        }
        Err(cursor.fail_here(ErrorKind::Overflow, format_args!("a width of {bits} bits is outside 0 to {max}")))
    }

    fn load<S: Source>(&self, bits: u32, source: &mut S) -> CursorResult<u128> {
        source.take_varying(bits)
    }

    fn store<S: Sink>(&self, raw: u128, bits: u32, sink: &mut S) -> CursorResult<()> {
        sink.put_varying(raw, bits)
    }
}

/// Converts `raw`, a field of `bits`, to a `T`, with sign extension if `T` is signed.
#[inlined]
pub(crate) fn narrow<T: Integer>(cursor: &mut impl Cursor, at: u64, raw: u128, bits: u32) -> CursorResult<T> {
    match T::from_wide(if T::SIGNED { sign_extend(raw, bits) } else { raw }) {
        Some(value) => Ok(value),
        None => Err(cursor.fail(at, ErrorKind::InvalidValue, format_args!("{raw} is not a {}", T::NAME))),
    }
}

/// The lowest `bits` of `value`. Fails if the value does not fit them.
#[inlined]
pub(crate) fn truncate<T: Integer>(value: T, bits: u32, cursor: &mut impl Cursor) -> CursorResult<u128> {
    let wide = value.to_wide();
    let max = if T::MAX_BITS <= 64 { narrow_mask(bits).into() } else { mask(bits) };
    let raw = wide & max;
    if if T::SIGNED { sign_extend(raw, bits) == wide } else { wide <= max } {
        return Ok(raw);
    }
    let kind = if T::SIGNED { "signed " } else { "" };
    let plural = if bits == 1 { "" } else { "s" };
    Err(cursor.fail_here(ErrorKind::Overflow, format_args!("{value} does not fit {bits} {kind}bit{plural}")))
}

/// Gives a dump the integer that was just read: in hexadecimal if it is over 32 bits, and so unlikely to be a quantity.
#[inlined]
pub(super) fn trace_integer<T: Integer, S: Source>(value: T, source: &mut S) {
    if !S::FAST {
        match value.to_wide() {
            wide if !T::SIGNED && wide > u32::MAX.into() => source.trace_value(format_args!("{wide:#x}")),
            _ => source.trace_value(format_args!("{value}")),
        }
    }
}

macro_rules! integer_codecs {
    ($($storage:ident)*) => {$(
        #[inlined]
        impl<T: Integer> Codec<T> for $storage {
            const MAY_BE_SMALL: bool = !Self::VARIES;

            fn size(&self) -> Size {
                self.stored_size()
            }

            fn initial_value(&self) -> Option<T> {
                T::from_wide(0)
            }

            fn plain(&self) -> Option<PlainInteger> {
                PlainInteger::of::<T>(self.stored_size().fixed_bits()? as u32)
            }

            fn integers() -> impl Integers<T> {
                AreIntegers(AnyWidth)
            }

            fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
                let start = source.offset();
                let bits = self.width(T::MAX_BITS, source)?;
                let raw = self.load(bits, source)?;
                let value = narrow(source, start, raw, bits)?;
                trace_integer(value, source);
                Ok(value)
            }

            fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
                let bits = self.width(T::MAX_BITS, sink)?;
                let raw = truncate(*value, bits, sink)?;
                self.store(raw, bits, sink)
            }

            fn write_each<S: Sink>(&self, items: &[T], sink: &mut S) -> CursorResult<()> {
                store_each(self, self, |item| (item.to_wide() & mask(T::MAX_BITS)) as u64, items, sink)
            }
        }
    )*};
}

integer_codecs!(Int VaryingInt Varint);

#[inlined]
fn zigzag<T: Integer>(value: T) -> u128 {
    let wide = value.to_wide() as i128;
    (wide << 1 ^ wide >> 127) as u128
}

/// A signed integer in zigzag encoding, which stores 0, -1, 1, -2 as 0, 1, 2, 3.
#[derive(Clone, Copy)]
pub struct Zigzag<W>(pub W);

#[inlined]
impl<T: Integer, W: Storage> Codec<T> for Zigzag<W> {
    const MAY_BE_SMALL: bool = !W::VARIES;

    fn size(&self) -> Size {
        self.0.stored_size()
    }

    fn initial_value(&self) -> Option<T> {
        T::from_wide(0)
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        let start = source.offset();
        let bits = self.0.width(T::MAX_BITS, source)?;
        let raw = self.0.load(bits, source)?;
        let value: T = narrow(source, start, raw >> 1 ^ (raw & 1).wrapping_neg(), bits)?;
        trace_integer(value, source);
        Ok(value)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        let bits = self.0.width(T::MAX_BITS, sink)?;
        truncate(*value, bits, sink)?;
        self.0.store(zigzag(*value) & mask(bits), bits, sink)
    }

    fn write_each<S: Sink>(&self, items: &[T], sink: &mut S) -> CursorResult<()> {
        store_each(&self.0, self, |item| (zigzag(*item) & mask(T::MAX_BITS)) as u64, items, sink)
    }
}
