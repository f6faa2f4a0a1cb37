//! The methods and trait impls that `Nibbles` and `Planes` have in common.

/// Implements the methods and traits that both packed arrays have, in terms of their `code`, `set_code` and
/// `check_all`.
macro_rules! packed_array_impls {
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
                let code = super::elements::code_of(value, $bits).map_err(|error| super::elements::at_index(error, index))?;
                self.set_code(index, code);
                Ok(())
            }

            /// The elements in order.
            #[inline]
            pub fn iter(&self) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator + Clone {
                (0..N).map(|index| self.get(index).expect("every element was checked on its way in"))
            }

            /// Returns `self` if every code is a valid element, and otherwise the error of the first that is not.
            #[inlined]
            fn checked(self) -> Result<Self, Error> {
                if self.check_all().is_ok() { Ok(self) } else { self.first_error().map_or(Ok(self), Err) }
            }

            #[cold]
            fn first_error(self) -> Option<Error> {
                (0..N).find_map(|index| {
                    let error = $crate::driver::from_integer::<T>(self.code(index).into()).err()?;
                    Some(super::elements::at_index(error, index))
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

        /// Compares the packed words. The order suits map keys, but is not the lexicographic order of the elements.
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

pub(super) use packed_array_impls;
