//! The `validate` attribute.

use core::any::type_name;
use core::fmt::Display;

use bitlayout_derive::inlined;

use super::reentry;
use super::reentry::{Callee, UserCall};
use crate::error::ErrorKind;
use crate::protocol::{Cursor, CursorResult};

/// Runs `check`, the `validate` function of a `T`, on the value that was read from the offset `start`.
#[inlined]
pub fn validate<T, C: Cursor, E: Display>(
    cursor: &mut C,
    start: u64,
    check: impl FnOnce() -> Result<(), E>,
) -> CursorResult<()> {
    let _call = UserCall::enter(cursor, Callee::Validator(type_name::<T>))?;
    check().map_err(|reason| cursor.fail(start, ErrorKind::Rejected, format_args!("{reason}")))
}

/// Runs `check`, the `validate` function of a `T`, before the value is written. It is skipped if that same function is
/// what encodes the value.
#[inlined]
pub fn validate_to_write<T, C: Cursor, E: Display>(
    cursor: &mut C,
    check: impl FnOnce() -> Result<(), E>,
) -> CursorResult<()> {
    if C::MEASURING || reentry::is_validating(type_name::<T>) {
        Ok(())
    } else {
        validate::<T, C, E>(cursor, cursor.offset(), check)
    }
}
