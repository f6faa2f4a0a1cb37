//! Integers: `bits`, `varint` and `zigzag`.

use core::fmt::{self, Display};

use bitlayout_inlined::inlined;

use super::{Codec, evaluated};
use crate::ErrorKind;
use crate::runtime::integer::Integer;
use crate::runtime::word::mask;
use crate::runtime::{Cursor, Outcome, Sink, Source, Stop};
use crate::schema::Size;

/// A way to store an unsigned number, which [`Zigzag`] can build on.
pub trait Storage {
    fn extent(&self) -> Size;

    /// The number of bits that the stored number may have, for a type that allows `most`.
    fn width(&self, most: u32, cursor: &mut impl Cursor) -> Outcome<u32>;

    fn load<S: Source>(&self, bits: u32, source: &mut S) -> Outcome<u128>;

    #[inlined]
    fn store<S: Sink>(&self, raw: u128, bits: u32, sink: &mut S) -> Outcome<()> {
        sink.put(raw, bits)
    }
}

/// A constant number of bits.
#[derive(Clone, Copy)]
pub struct Int(pub u32);

#[inlined]
impl Storage for Int {
    fn extent(&self) -> Size {
        Size::fixed(self.0 as usize)
    }

    fn width(&self, _most: u32, _cursor: &mut impl Cursor) -> Outcome<u32> {
        Ok(self.0)
    }

    fn load<S: Source>(&self, bits: u32, source: &mut S) -> Outcome<u128> {
        source.take(bits)
    }
}

/// Like [`Int`] for 1 to 56 bits. Most fields are, and this leaves the optimiser far less to fold.
#[derive(Clone, Copy)]
pub struct Narrow(pub u32);

#[inlined]
impl<T: Integer> Codec<T> for Narrow {
    fn size(&self) -> Size {
        Size::fixed(self.0 as usize)
    }

    fn filler(&self) -> Option<T> {
        T::from_wide(0)
    }

    fn plain<'a>(&self, items: &'a [T]) -> Option<&'a [u8]> {
        T::as_bytes(items)
    }

    fn plain_mut<'a>(&self, items: &'a mut [T]) -> Option<&'a mut [u8]> {
        T::as_bytes_mut(items)
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
        if !S::FAST {
            return Int(self.0).read(source);
        }
        let raw = source.take_narrow(self.0)?;
        let wide = if T::SIGNED { ((raw as i64) << (64 - self.0) >> (64 - self.0)) as u128 } else { raw as u128 };
        T::from_wide(wide).ok_or(Stop)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()> {
        if !S::FAST {
            return Int(self.0).write(value, sink);
        }
        // Moved up by half the range, a signed value fits where an unsigned one does.
        let (wide, lift) = (value.to_wide(), if T::SIGNED { 1 << (self.0 - 1) } else { 0 });
        if wide.wrapping_add(lift) >> self.0 != 0 {
            return Err(sink.fail_here(ErrorKind::Overflow, format_args!("")));
        }
        sink.put_narrow(wide as u64 & ((1 << self.0) - 1), self.0)
    }
}

/// A number of bits that earlier fields or the context decide. It may be zero.
#[derive(Clone, Copy)]
pub struct VaryingInt(pub Option<i128>);

#[inlined]
impl Storage for VaryingInt {
    fn extent(&self) -> Size {
        // `width` reports a width outside this range.
        Size::fixed(self.0.unwrap_or(0).clamp(0, 128) as usize)
    }

    fn width(&self, most: u32, cursor: &mut impl Cursor) -> Outcome<u32> {
        let bits = evaluated(self.0, "bits", cursor)?;
        if (0..=most.into()).contains(&bits) {
            return Ok(bits as u32);
        }
        Err(cursor.fail_here(ErrorKind::Overflow, format_args!("a width of {bits} bits is outside 0 to {most}")))
    }

    fn load<S: Source>(&self, bits: u32, source: &mut S) -> Outcome<u128> {
        source.take_varying(bits)
    }

    fn store<S: Sink>(&self, raw: u128, bits: u32, sink: &mut S) -> Outcome<()> {
        sink.put_varying(raw, bits)
    }
}

/// Groups of this many value bits, low group first, each under a bit that says "more".
#[derive(Clone, Copy)]
pub struct Varint(pub u32);

impl Varint {
    /// The value and the length of a valid varint of a few narrow groups, with no branch on that
    /// length: such codes are chosen for data whose lengths cannot be foreseen.
    #[inlined]
    fn glance<S: Source>(&self, bits: u32, source: &mut S) -> Option<(u64, u32)> {
        let (width, groups) = (self.0 + 1, bits.div_ceil(self.0));
        if width >= 8 || groups > 6 {
            return None;
        }
        let (ahead, order) = (source.glance()?, source.order());
        let (mut raw, mut len, mut more) = (0, 0, 1u64);
        for index in 0..groups {
            let group = ahead >> if order.is_msb() { 56 - (index + 1) * width } else { index * width };
            raw |= (group & mask(self.0) as u64 & more.wrapping_neg()) << (index * self.0);
            len += more as u32 * width;
            more &= group >> self.0;
        }
        (more | raw >> bits == 0).then_some((raw, len))
    }
}

#[inlined]
impl Storage for Varint {
    fn extent(&self) -> Size {
        Size::varying(self.0 as usize + 1, self.0 as usize + 1)
    }

    fn width(&self, most: u32, _cursor: &mut impl Cursor) -> Outcome<u32> {
        Ok(most)
    }

    fn load<S: Source>(&self, bits: u32, source: &mut S) -> Outcome<u128> {
        if let Some((raw, len)) = self.glance(bits, source) {
            return source.take_varying(len).map(|_| raw.into());
        }
        let start = source.offset();
        let (mut raw, mut shift) = (0, 0);
        while shift < bits {
            let group =
                if self.0 % 8 == 7 { source.take(self.0 + 1)? } else { source.take_varying(self.0 + 1)? } as u64;
            let digits = group & mask(self.0) as u64;
            if digits.unbounded_shr(bits - shift) != 0 {
                break;
            }
            raw |= if bits <= 64 { (digits << shift).into() } else { u128::from(digits) << shift };
            if group == digits {
                return Ok(raw);
            }
            shift += self.0;
        }
        Err(source.fail(start, ErrorKind::Overflow, format_args!("the varint does not fit {bits} bits")))
    }

    fn store<S: Sink>(&self, mut raw: u128, _bits: u32, sink: &mut S) -> Outcome<()> {
        while raw > mask(self.0) {
            sink.put(raw & mask(self.0) | 1 << self.0, self.0 + 1)?;
            raw >>= self.0;
        }
        sink.put(raw, self.0 + 1)
    }
}

#[inlined]
pub(crate) const fn sign_extend(raw: u128, bits: u32) -> u128 {
    match bits {
        0 => 0,
        1..=64 => ((raw as i64) << (64 - bits) >> (64 - bits)) as u128,
        _ => ((raw as i128) << (128 - bits) >> (128 - bits)) as u128,
    }
}

/// The `T` that `raw`, of `bits`, stands for.
#[inlined]
pub(crate) fn narrow<T: Integer>(cursor: &mut impl Cursor, at: u64, raw: u128, bits: u32) -> Outcome<T> {
    match T::from_wide(if T::SIGNED { sign_extend(raw, bits) } else { raw }) {
        Some(value) => Ok(value),
        None => Err(cursor.fail(at, ErrorKind::InvalidValue, format_args!("{raw} is not a {}", T::NAME))),
    }
}

/// The lowest `bits` of `value`, if they hold all of it.
#[inlined]
pub(crate) fn truncate<T: Integer>(value: T, bits: u32, cursor: &mut impl Cursor) -> Outcome<u128> {
    let wide = value.to_wide();
    let raw = wide & mask(bits);
    if if T::SIGNED { sign_extend(raw, bits) == wide } else { wide <= mask(bits) } {
        return Ok(raw);
    }
    let kind = if T::SIGNED { "signed " } else { "" };
    let plural = if bits == 1 { "" } else { "s" };
    Err(cursor.fail_here(ErrorKind::Overflow, format_args!("{value} does not fit {bits} {kind}bit{plural}")))
}

/// How a dump shows an integer: in hexadecimal once it is too large to be a quantity.
struct Shown<T>(T);

impl<T: Integer> Display for Shown<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.to_wide() {
            wide if !T::SIGNED && wide > u32::MAX.into() => write!(f, "{wide:#x}"),
            _ => self.0.fmt(f),
        }
    }
}

macro_rules! integer_codecs {
    ($($storage:ident)*) => {$(
        #[inlined]
        impl<T: Integer> Codec<T> for $storage {
            fn size(&self) -> Size {
                self.extent()
            }

            fn filler(&self) -> Option<T> {
                T::from_wide(0)
            }

            fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
                let start = source.offset();
                let bits = self.width(T::MAX_BITS, source)?;
                let raw = self.load(bits, source)?;
                let value = narrow(source, start, raw, bits)?;
                if !S::FAST {
                    source.observe(format_args!("{}", Shown(value)));
                }
                Ok(value)
            }

            fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()> {
                let bits = self.width(T::MAX_BITS, sink)?;
                let raw = truncate(*value, bits, sink)?;
                self.store(raw, bits, sink)
            }
        }
    )*};
}

integer_codecs!(Int VaryingInt Varint);

/// 0, -1, 1, -2 stored as 0, 1, 2, 3.
#[derive(Clone, Copy)]
pub struct Zigzag<W>(pub W);

#[inlined]
impl<T: Integer, W: Storage> Codec<T> for Zigzag<W> {
    fn size(&self) -> Size {
        self.0.extent()
    }

    fn filler(&self) -> Option<T> {
        T::from_wide(0)
    }

    fn read<S: Source>(&self, source: &mut S) -> Outcome<T> {
        let start = source.offset();
        let bits = self.0.width(T::MAX_BITS, source)?;
        let raw = self.0.load(bits, source)?;
        let value: T = narrow(source, start, raw >> 1 ^ (raw & 1).wrapping_neg(), bits)?;
        source.observe(format_args!("{value}"));
        Ok(value)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> Outcome<()> {
        let bits = self.0.width(T::MAX_BITS, sink)?;
        truncate(*value, bits, sink)?;
        let wide = value.to_wide() as i128;
        self.0.store((wide << 1 ^ wide >> 127) as u128 & mask(bits), bits, sink)
    }
}
