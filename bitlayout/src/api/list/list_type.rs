//! The [`List`] type.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;

use super::elements::Elements;
use super::iter::Iter;
use super::reader::Listable;
use bitlayout_derive::inlined;

use crate::error::Error;
use crate::protocol::ListItems;

/// A zero-copy list. It is declared like a `Vec`, but stays in the input, and [`iter`](Self::iter) decodes it lazily.
///
/// It needs no allocator. To encode, make one from a slice of values, or keep the one that was decoded.
///
/// ```
/// use bitlayout::{BitLayout, List};
///
/// #[derive(BitLayout)]
/// #[layout(order = msb)]
/// struct Digits<'a> {
///     #[layout(prefix = u8, bits = 4, range = 0..=9)]
///     digits: List<'a, u8>,
/// }
///
/// let mut digits = Digits::decode(&[2, 0x4f])?.digits.iter();
/// assert_eq!(digits.next(), Some(Ok(4)));
/// assert_eq!(digits.next().unwrap().unwrap_err().to_string(), "digits[1] at byte 1, bit 4: 15 is outside 0..=9");
///
/// assert_eq!(Digits { digits: List::from(&[4, 2]) }.encode()?, [2, 0x42]);
/// # Ok::<(), bitlayout::Error>(())
/// ```
pub struct List<'a, T>(pub(super) Elements<'a, T>);

impl<'a, T> List<'a, T> {
    /// A list of these values.
    pub const fn new(items: &'a [T]) -> Self {
        Self(Elements::Values(items))
    }

    #[inlined]
    pub(crate) fn elements(&self) -> Elements<'a, T> {
        self.0
    }
}

impl<'a, T: Listable<'a>> List<'a, T> {
    /// Iterates over the elements. The error of an invalid one has the field's name, the index, and the position in the
    /// whole input.
    #[inlined]
    pub fn iter(&self) -> Iter<'a, T>
    where
        T: Clone,
    {
        Iter(self.0)
    }

    /// Decodes all the elements, or returns the error of the first invalid one. Small elements are decoded with SIMD.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn to_vec(&self) -> Result<Vec<T>, Error>
    where
        T: Clone,
    {
        if let (Some(len), Some(initial_value)) = (self.0.fixed_len(), T::__initial_value()) {
            let mut items = alloc::vec![initial_value; len];
            if { self.0 }.fill(&mut items) {
                return Ok(items);
            }
        }
        self.iter().collect()
    }

    /// The number of elements.
    ///
    /// If the elements vary in size and continue to the end of the input or a region, this decodes them all, and an
    /// invalid one is the last that counts.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether the list has no elements.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<'_, T> {}

impl<T> Default for List<'_, T> {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl<'a, T> From<&'a [T]> for List<'a, T> {
    fn from(items: &'a [T]) -> Self {
        Self::new(items)
    }
}

impl<'a, T, const N: usize> From<&'a [T; N]> for List<'a, T> {
    fn from(items: &'a [T; N]) -> Self {
        Self::new(items)
    }
}

#[cfg(feature = "alloc")]
impl<'a, T> From<&'a Vec<T>> for List<'a, T> {
    fn from(items: &'a Vec<T>) -> Self {
        Self::new(items)
    }
}

impl<'a, T: Listable<'a> + fmt::Debug> fmt::Debug for List<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        for item in self.0.refs() {
            match item {
                Ok(item) => list.entry(Borrow::<T>::borrow(&item)),
                Err(error) => list.entry(&error),
            };
        }
        list.finish()
    }
}

/// Compares the elements. A list with an invalid element equals only a list whose input is the same from its first
/// element on.
impl<'a, T: Listable<'a> + PartialEq> PartialEq for List<'a, T> {
    fn eq(&self, other: &Self) -> bool {
        let mut others = other.0.refs();
        let has_same_bits =
            || matches!((self.0, other.0), (Elements::Encoded(a), Elements::Encoded(b)) if a.has_the_bits_of(&b));
        let mut same_bits = None;
        let are_equal = self.0.refs().all(|item| match (item, others.next()) {
            (Ok(item), Some(Ok(other))) => Borrow::<T>::borrow(&item) == other.borrow(),
            (Err(_), Some(Err(_))) => *same_bits.get_or_insert_with(has_same_bits),
            _ => false,
        });
        are_equal && others.next().is_none()
    }
}

impl<'a, T: Listable<'a> + Eq> Eq for List<'a, T> {}

impl<'a, T: Listable<'a> + Clone> IntoIterator for List<'a, T> {
    type Item = Result<T, Error>;
    type IntoIter = Iter<'a, T>;

    #[inlined]
    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<'a, T: Listable<'a> + Clone> IntoIterator for &List<'a, T> {
    type Item = Result<T, Error>;
    type IntoIter = Iter<'a, T>;

    #[inlined]
    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}
