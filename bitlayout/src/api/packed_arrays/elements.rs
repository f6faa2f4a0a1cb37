//! Validates and converts the elements of a packed array. An element's *code* is the integer that it packs to.

use bitlayout_derive::inlined;

use crate::api::traits::BitLayout;
use crate::bits::{Mapping, Word, mask};
use crate::driver::{abort_cause, from_integer, to_integer, too_wide};
use crate::error::Error;
use crate::protocol::{AbortCause, CursorResult, Nested, Source};
use crate::schema::{Schema, convert};

/// Whether codes of `bits` can stand for the values of a type.
pub(super) const fn can_hold(element: &Schema, bits: usize) -> bool {
    let is_unsigned = element.is_built_in() && matches!(element.name.as_bytes(), [b'u', ..]);
    let size = element.size;
    size.broken || size.is_within(64) && (size.min_bits() == bits || is_unsigned && size.min_bits() > bits)
}

/// Whether an element packs to the same bits in any container, as a packed one must.
pub(super) const fn is_container_independent(element: &Schema) -> bool {
    match (element.order, element.fields) {
        (Some(_), _) => element.size.min_bits() <= 8 || !element.size.is_whole_bytes(),
        (None, _) if element.inherits => false,
        (None, [field]) => field.pad_before + field.pad_after == 0 && !matches!(field.type_name.as_bytes(), [b'[', ..]),
        (None, _) => true,
    }
}

/// Validates many elements of up to four bits at once. `is_found` says whether any element is in a bit set of codes.
#[inlined]
pub(super) fn check_codes<T: BitLayout>(is_found: impl FnOnce(u32) -> bool) -> Result<(), AbortCause> {
    let mut invalid_codes = 0;
    // The loop is unrolled, so that the set folds to a constant.
    macro_rules! try_codes {
        ($($code:literal)*) => {$(
            match abort_cause::<T>($code) {
                Some(AbortCause::NoFastPath) => return Err(AbortCause::NoFastPath),
                cause => invalid_codes |= u32::from(cause.is_some()) << $code,
            }
        )*};
    }
    try_codes!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
    if is_found(invalid_codes) { Err(AbortCause::Invalid) } else { Ok(()) }
}

/// Returns a mask of the elements of `planes` whose code is in the bit set `codes`. With constant `codes` this
/// bit-sliced lookup folds to a few instructions, and skips the planes that make no difference.
#[inlined]
pub(super) fn find_codes(codes: u32, planes: [u64; 4]) -> u64 {
    macro_rules! split {
        ($codes:expr;) => { u64::from($codes & 1).wrapping_neg() };
        ($codes:expr; $plane:literal $($lower:literal)*) => {{
            const HALF: u32 = 1 << $plane;
            let (clear, set) = ($codes & ((1 << HALF) - 1), $codes >> HALF);
            let (if_clear, if_set) = (split!(clear; $($lower)*), split!(set; $($lower)*));
            if clear == set { if_set } else { planes[$plane] & if_set | !planes[$plane] & if_clear }
        }};
    }
    split!(codes; 3 2 1 0)
}

/// Encodes `value` to its code, or fails if that does not fit `bits`.
#[inline]
pub(super) fn code_of<T: BitLayout>(value: &T, bits: u32) -> Result<u64, Error> {
    match to_integer::<T, u64>(value)? {
        code if u128::from(code) <= mask(bits) => Ok(code),
        code => Err(too_wide(code.into(), bits)),
    }
}

/// Checks an element whose first bit was read at the offset `at`.
pub(super) fn check_element<T: BitLayout, S: Source>(
    source: &mut S,
    code: u64,
    at: u64,
    mapping: Mapping,
) -> CursorResult<()> {
    let word = Word::new(convert(code.into(), T::SCHEMA, source.order()), T::SCHEMA.size.min_bits() as u32);
    source.split::<T, _>(word, at, mapping, &Nested((), Some(())))?;
    // `get` decodes the element outside any container, so that must succeed too.
    from_integer::<T>(code.into())
        .map(drop)
        .map_err(|error| source.fail(at, error.kind(), format_args!("{}", error.reason())))
}

/// Gives `error` the path of element `index`.
pub(super) fn at_index(mut error: Error, index: usize) -> Error {
    error.nest_in(format_args!("[{index}]"));
    error
}
