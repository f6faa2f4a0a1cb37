//! A float that is stored as a whole number of steps: `scale` and `bias`.

use core::fmt::Display;
use core::marker::PhantomData;

use bitlayout_derive::inlined;

use super::nested::CodecFor;
use crate::bits::Integer;
use crate::error::ErrorKind;
use crate::expr::{Number, Numeric};
use crate::protocol::{Codec, CursorResult, Sink, Source};
use crate::schema::Size;

/// `f32` or `f64`.
#[diagnostic::on_unimplemented(
    message = "`scale` and `bias` make a float, and `{Self}` is not one",
    label = "not a float",
    note = "change the type to `f32` or `f64`"
)]
pub trait Float: Copy + Display + Into<f64> {
    /// Rounds `value` to this type.
    fn nearest(value: f64) -> Self;
}

#[inlined]
impl Float for f32 {
    fn nearest(value: f64) -> Self {
        value as f32
    }
}

#[inlined]
impl Float for f64 {
    fn nearest(value: f64) -> Self {
        value
    }
}

#[inlined]
impl<F: Float, I: Integer> CodecFor<(F, I)> {
    /// The codec of a float that is `scale * steps + bias`, where `codec` stores `steps`.
    pub fn scaled<T: Float, W: Integer, C: Codec<W> + Copy>(scale: f64, bias: f64, codec: C) -> impl Codec<T> + Copy {
        Scaled { scale, bias, codec, stored: PhantomData }
    }
}

#[derive(Clone, Copy)]
struct Scaled<W, C> {
    scale: f64,
    bias: f64,
    codec: C,
    stored: PhantomData<W>,
}

/// The nearest integer, with halves away from zero. `core` has no `round`.
#[inlined]
pub(crate) const fn rounded(value: f64) -> Option<Number> {
    let size = value.abs();
    let whole = if size < (1u64 << 53) as f64 {
        let floor = size as i64;
        (floor + (size - floor as f64 >= 0.5) as i64) as u128
    } else if size < u128::MAX as f64 {
        size as u128
    } else {
        return None;
    };
    Some(if value < 0.0 { Number::unsigned(whole).neg() } else { Number::unsigned(whole) })
}

#[inlined]
impl<T: Float, W: Integer, C: Codec<W>> Codec<T> for Scaled<W, C> {
    fn size(&self) -> Size {
        self.codec.size()
    }

    fn initial_value(&self) -> Option<T> {
        Some(T::nearest(0.0))
    }

    fn read<S: Source>(&self, source: &mut S) -> CursorResult<T> {
        let wide = self.codec.read(source)?.to_wide();
        let steps = if W::SIGNED { wide as i128 as f64 } else { wide as f64 };
        let value = T::nearest(steps * self.scale + self.bias);
        source.trace_value(format_args!("{value}"));
        Ok(value)
    }

    fn write<S: Sink>(&self, value: &T, sink: &mut S) -> CursorResult<()> {
        let number: f64 = (*value).into();
        match rounded((number - self.bias) / self.scale).and_then(W::from_number) {
            Some(steps) => self.codec.write(&steps, sink),
            None if number.is_nan() => {
                Err(sink.fail_here(ErrorKind::InvalidValue, format_args!("NaN cannot be stored")))
            }
            None => {
                Err(sink.fail_here(ErrorKind::Overflow, format_args!("{value} is outside what the field can store")))
            }
        }
    }
}
