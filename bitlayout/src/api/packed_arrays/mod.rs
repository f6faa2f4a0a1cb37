//! Arrays that stay as they are on the wire, so that a hot path need not unpack them.

mod nibbles;
mod planes;

pub use nibbles::Nibbles;
pub use planes::Planes;

use bitlayout_derive::inlined;

use super::traits::BitLayout;
use crate::bits::{Mapping, Word, mask};
use crate::driver::{abort_cause, from_integer, to_integer, too_wide};
use crate::error::Error;
use crate::protocol::{AbortCause, CursorResult, Nested, Source};
use crate::schema::{Schema, convert};

/// Whether codes of `bits` can stand for the values of a type.
const fn can_hold(element: &Schema, bits: usize) -> bool {
    let is_unsigned = element.is_built_in() && matches!(element.name.as_bytes(), [b'u', ..]);
    let size = element.size;
    size.broken || size.is_within(64) && (size.min_bits() == bits || is_unsigned && size.min_bits() > bits)
}

/// Whether an element packs to the same bits in any container, as a packed one must.
const fn is_portable(element: &Schema) -> bool {
    match (element.order, element.fields) {
        (Some(_), _) => element.size.min_bits() <= 8 || !element.size.is_whole_bytes(),
        (None, _) if element.inherits => false,
        (None, [field]) => field.pad_before + field.pad_after == 0 && !matches!(field.type_name.as_bytes(), [b'[', ..]),
        (None, _) => true,
    }
}

/// A bit for each code from 0 to 15 at which the fast cursor stops so. Written out, so that it
/// folds to a constant.
#[inlined]
fn codes_that<T: BitLayout>(cause: AbortCause) -> u32 {
    macro_rules! table {
        ($($code:literal)*) => { $(u32::from(abort_cause::<T>($code) == Some(cause)) << $code)|* };
    }
    table!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
}

/// Tests many elements of up to four bits at once. `is_found` says if any has one of the given codes.
#[inlined]
fn check_codes<T: BitLayout>(is_found: impl FnOnce(u32) -> bool) -> Result<(), AbortCause> {
    if codes_that::<T>(AbortCause::NoFastPath) != 0 {
        return Err(AbortCause::NoFastPath);
    }
    if is_found(codes_that::<T>(AbortCause::Invalid)) { Err(AbortCause::Invalid) } else { Ok(()) }
}

/// The places at which `planes` spell one of the `codes`, which has a bit for each. For constant
/// codes it folds to a few instructions, without the planes that make no difference.
#[inlined]
fn find_codes(codes: u32, planes: [u64; 4]) -> u64 {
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

/// The code of `value`, which must fit `bits`.
#[inline]
fn code_of<T: BitLayout>(value: &T, bits: u32) -> Result<u64, Error> {
    match to_integer::<T, u64>(value)? {
        code if u128::from(code) <= mask(bits) => Ok(code),
        code => Err(too_wide(code.into(), bits)),
    }
}

/// Checks an element whose first bit was read at the offset `at`.
fn check_element<T: BitLayout, S: Source>(source: &mut S, code: u64, at: u64, mapping: Mapping) -> CursorResult<()> {
    let word = Word::new(convert(code.into(), T::SCHEMA, source.order()), T::SCHEMA.size.min_bits() as u32);
    source.split::<T, _>(word, at, mapping, &Nested((), Some(())))?;
    // `get` reads it without the container, and must find it too.
    from_integer::<T>(code.into())
        .map(drop)
        .map_err(|error| source.fail(at, error.kind(), format_args!("{}", error.reason())))
}

/// Gives `error` the path of element `index`.
fn at_index(mut error: Error, index: usize) -> Error {
    error.nest_in(format_args!("[{index}]"));
    error
}

/// What the two containers have in common, given their `code` and `set_code`.
macro_rules! container {
    ($name:ident [$($generics:tt)*] [$($arguments:tt)*], $bits:expr) => {
        impl<T: BitLayout, $($generics)*> $name<T, $($arguments)*> {
            /// Packs an array. An element that does not fit is an error.
            pub fn from_array(items: &[T; N]) -> Result<Self, Error> {
                let mut packed = Self::ZEROS;
                items.iter().enumerate().try_for_each(|(index, item)| packed.set(index, item))?;
                Ok(packed)
            }

            /// Element `index`, or `None` past the end.
            #[inline]
            pub fn get(&self, index: usize) -> Option<T> {
                if index < N { $crate::driver::from_integer(self.code(index).into()).ok() } else { None }
            }

            /// Replaces element `index`. An element that does not fit is an error, and changes nothing.
            ///
            /// # Panics
            ///
            /// If `index` is past the end, as with an array.
            #[inline]
            pub fn set(&mut self, index: usize, value: &T) -> Result<(), Error> {
                assert!(index < N, "index {index} is past the end of {N} elements");
                let code = super::code_of(value, $bits).map_err(|error| super::at_index(error, index))?;
                self.set_code(index, code);
                Ok(())
            }

            /// The elements in order.
            #[inline]
            pub fn iter(&self) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator + Clone {
                (0..N).map(|index| self.get(index).expect("every element was checked on its way in"))
            }

            /// This, if every code is a valid element.
            #[inlined]
            fn checked(self) -> Result<Self, Error> {
                if self.check_all().is_ok() { Ok(self) } else { self.first_error().map_or(Ok(self), Err) }
            }

            #[cold]
            fn first_error(self) -> Option<Error> {
                (0..N).find_map(|index| {
                    let error = $crate::driver::from_integer::<T>(self.code(index).into()).err()?;
                    Some(super::at_index(error, index))
                })
            }
        }

        impl<T, $($generics)*> Clone for $name<T, $($arguments)*> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T, $($generics)*> Copy for $name<T, $($arguments)*> {}

        impl<T, $($generics)*> PartialEq for $name<T, $($arguments)*> {
            fn eq(&self, other: &Self) -> bool {
                self.words == other.words
            }
        }

        impl<T, $($generics)*> Eq for $name<T, $($arguments)*> {}

        impl<T, $($generics)*> PartialOrd for $name<T, $($arguments)*> {
            fn partial_cmp(&self, other: &Self) -> Option<core::cmp::Ordering> {
                Some(self.cmp(other))
            }
        }

        /// By the packed words: a total order for keys, and not that of the elements.
        impl<T, $($generics)*> Ord for $name<T, $($arguments)*> {
            fn cmp(&self, other: &Self) -> core::cmp::Ordering {
                self.words.cmp(&other.words)
            }
        }

        impl<T, $($generics)*> core::hash::Hash for $name<T, $($arguments)*> {
            fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
                self.words.hash(state);
            }
        }

        impl<T: BitLayout + core::fmt::Debug, $($generics)*> core::fmt::Debug for $name<T, $($arguments)*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_list().entries(self.iter()).finish()
            }
        }
    };
}

use container;
