//! A fixed layout as the integer that it packs to.

use bitlayout_derive::inlined;

use super::codec::Nested;
use super::fast::{FastSink, FastSource, read_in};
use super::word::{Word, mask};
use super::{Cause, Outcome, Sink, Source};
use crate::{BitLayout, Error, ErrorKind, Order};

const fn bits<T: BitLayout>() -> u32 {
    T::__SCHEMA.size.min_bits() as u32
}

/// The code of `value` in a container of `order`, by the fast cursor alone.
#[inlined]
pub(super) fn pack<T: BitLayout>(value: &T, order: Order) -> Outcome<u128> {
    let (mut word, cause) = (Word::default(), &mut Cause::default());
    match order {
        Order::Msb => FastSink::<_, true>::new(&mut word, cause).nested(value, ((), ()))?,
        Order::Lsb => FastSink::<_, false>::new(&mut word, cause).nested(value, ((), ()))?,
    }
    Ok(word.value)
}

/// The reverse of [`pack`].
#[inlined]
pub(super) fn unpack<T: BitLayout>(code: u128, order: Order) -> Outcome<T> {
    read_in(order, &mut Word::new(code, const { bits::<T>() }), &mut Cause::default(), 0, &Nested((), Some(())))
}

/// Why the fast cursor stops on `code` as a `T`, if it does.
#[inlined]
pub(crate) fn stop_on<T: BitLayout>(code: u128) -> Option<Cause> {
    let (mut word, mut cause) = (Word::new(code, const { bits::<T>() }), Cause::default());
    let stopped = if const { T::__SCHEMA.integer_order().is_msb() } {
        FastSource::<_, true>::new(&mut word, &mut cause, 0).nested::<T, (), ()>(((), ())).is_err()
    } else {
        FastSource::<_, false>::new(&mut word, &mut cause, 0).nested::<T, (), ()>(((), ())).is_err()
    };
    stopped.then_some(if cause == Cause::NoQuickWay { cause } else { Cause::Invalid })
}

#[inlined]
pub(crate) fn decode<T: BitLayout>(code: u128) -> Result<T, Error> {
    let bits = const { bits::<T>() };
    if code > mask(bits) {
        return Err(too_wide(code, bits));
    }
    let bytes = if const { T::__SCHEMA.integer_order().is_msb() } {
        code.unbounded_shl(128 - bits).to_be_bytes()
    } else {
        code.to_le_bytes()
    };
    T::decode(&bytes[..bits.div_ceil(8) as usize])
}

#[inlined]
pub(crate) fn encode<T: BitLayout, W: TryFrom<u128>>(value: &T) -> Result<W, Error> {
    let bits = const { bits::<T>() };
    let mut bytes = [0; 16];
    value.encode_into(&mut bytes)?;
    let code = if const { T::__SCHEMA.integer_order().is_msb() } {
        u128::from_be_bytes(bytes).unbounded_shr(128 - bits)
    } else {
        u128::from_le_bytes(bytes)
    };
    W::try_from(code).map_err(|_| too_wide(code, bits))
}

#[cold]
pub(crate) fn too_wide(code: u128, bits: u32) -> Error {
    Error::new(ErrorKind::Overflow, 0, format_args!("{code} does not fit {bits} bits"))
}
