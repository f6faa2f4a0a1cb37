//! Converts a fixed layout of up to 128 bits to and from the integer that it packs to.

use bitlayout_derive::inlined;

use super::order::{IntegerOrder, Orders};
use super::settings::Driver;
use crate::bits::{Order, Word, mask};
use crate::error::{Error, ErrorKind};
use crate::protocol::{AbortCause, CursorResult, Nested, Wire};

const fn bits<T: Wire<(), ()>>() -> u32 {
    T::__SCHEMA.size.min_bits() as u32
}

/// The integer that `value` packs to in a container of `order`. Only the fast cursor runs.
#[inlined]
pub(crate) fn pack_integer<T: Wire<(), ()>>(value: &T, order: Order) -> CursorResult<u128> {
    let mut word = Word::default();
    Driver::native(order).write_fast(&mut word, &mut AbortCause::default(), value, &Nested((), Some(())))?;
    Ok(word.value)
}

/// The value that `code` stands for in a container of `order`. Only the fast cursor runs.
#[inlined]
pub(crate) fn unpack_integer<T: Wire<(), ()>>(code: u128, order: Order) -> CursorResult<T> {
    read_word(Driver::native(order), code, &mut AbortCause::default())
}

#[inlined]
fn read_word<T: Wire<(), ()>>(driver: Driver<(), impl Orders>, code: u128, cause: &mut AbortCause) -> CursorResult<T> {
    driver.with_depth(0).read_fast(&mut Word::new(code, const { bits::<T>() }), cause, &Nested((), Some(())))
}

/// Why the fast cursor aborts on `code` as a `T`, or `None` if it does not.
#[inlined]
pub(crate) fn abort_cause<T: Wire<(), ()>>(code: u128) -> Option<AbortCause> {
    let mut cause = AbortCause::default();
    let aborted = read_word::<T>(Driver::native_in::<IntegerOrder<T>>(), code, &mut cause).is_err();
    aborted.then_some(if cause == AbortCause::NoFastPath { cause } else { AbortCause::Invalid })
}

/// Decodes `code` as a `T`, with a full error if it is not one.
#[inlined]
pub(crate) fn from_integer<T: Wire<(), ()>>(code: u128) -> Result<T, Error> {
    let bits = const { bits::<T>() };
    if code > mask(bits) {
        return Err(too_wide(code, bits));
    }
    let bytes = if const { T::__SCHEMA.integer_order().is_msb() } {
        code.unbounded_shl(128 - bits).to_be_bytes()
    } else {
        code.to_le_bytes()
    };
    super::entry::decode(&bytes[..bits.div_ceil(8) as usize], ((), ()))
}

/// Encodes `value` as an integer, with a full error if it is invalid.
#[inlined]
pub(crate) fn to_integer<T: Wire<(), ()>, W: TryFrom<u128>>(value: &T) -> Result<W, Error> {
    let bits = const { bits::<T>() };
    let mut bytes = [0; 16];
    super::entry::encode_into(value, &mut bytes, ((), ()))?;
    let code = if const { T::__SCHEMA.integer_order().is_msb() } {
        u128::from_be_bytes(bytes).unbounded_shr(128 - bits)
    } else {
        u128::from_le_bytes(bytes)
    };
    W::try_from(code).map_err(|_| too_wide(code, bits))
}

/// The error for a `code` that has more than `bits`.
#[cold]
pub(crate) fn too_wide(code: u128, bits: u32) -> Error {
    Error::new(ErrorKind::Overflow, 0, format_args!("{code} does not fit {bits} bits"))
}
