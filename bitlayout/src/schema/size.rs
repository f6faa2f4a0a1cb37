//! Sizes in bits, with the arithmetic that adds up a layout at compile time.

use core::fmt;

/// How many bits a type or a field takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    min: usize,
    /// Every possible size is `min` plus a multiple of this; 0 for a fixed size.
    step: usize,
    /// Whether the layout ends in a `rest` field.
    pub(crate) open: bool,
    /// Whether a declaration inside already has a compile error, so that checks on this size stay silent.
    pub(crate) broken: bool,
    /// Whether the layout has a region or a checksum, which work on bytes and so not inside a word.
    pub(crate) needs_bytes: bool,
    /// Whether the encoder computes a part of the layout, so that a value may differ from the one that reads back.
    pub(crate) is_rewritten: bool,
    /// Whether the size belongs to a codec whose width is known only at run time.
    pub(crate) is_known_late: bool,
}

impl Size {
    /// The number of bits, if it is the same for every value.
    #[inline]
    pub const fn fixed_bits(self) -> Option<usize> {
        if self.step == 0 { Some(self.min) } else { None }
    }

    /// A lower bound on the number of bits that a value takes.
    #[inline]
    pub const fn min_bits(self) -> usize {
        self.min
    }

    /// The number of bits by whose multiples the size varies; 0 for a fixed size.
    #[inline]
    pub(crate) const fn step(self) -> usize {
        self.step
    }

    #[inline]
    pub(crate) const fn is_fixed(self) -> bool {
        self.step == 0
    }

    #[inline]
    pub(crate) const fn is_whole_bytes(self) -> bool {
        self.min.is_multiple_of(8) && self.step.is_multiple_of(8)
    }

    /// Whether a layout of this size may contain itself, and so counts towards the limit on depth.
    #[inline]
    pub(crate) const fn may_recurse(self) -> bool {
        self.step != 0 || self.needs_bytes
    }

    /// Whether the size is that of one whole-byte integer, as `endian` needs.
    pub(crate) const fn can_be_swapped(self) -> bool {
        self.is_within(128) && self.is_whole_bytes()
    }

    /// Whether a layout of this size can be read or written as one 64-bit word.
    #[inline]
    pub(crate) const fn is_small(self) -> bool {
        self.is_within(64) && !self.needs_bytes
    }

    /// Marks the width as known only at run time.
    #[inline]
    pub(crate) const fn known_late(self) -> Self {
        Self { is_known_late: true, ..self }
    }

    /// Whether the size is fixed and at most `bits`.
    #[inline]
    pub(crate) const fn is_within(self, bits: usize) -> bool {
        self.step == 0 && self.min <= bits
    }
}

#[doc(hidden)]
impl Size {
    /// The size of a value behind a pointer, which is not looked up, so that a type can contain itself. The value need
    /// not be whole bytes: only an `Extent` tells that.
    pub const INDIRECT: Self = Self::varying(0, 8);
    /// The size of a declaration that has a compile error.
    pub const BROKEN: Self = Self { broken: true, ..Self::fixed(0) };

    /// Exactly `bits` bits.
    #[inline]
    pub const fn fixed(bits: usize) -> Self {
        Self::varying(bits, 0)
    }

    /// `min` bits plus any multiple of `step`.
    #[inline]
    pub const fn varying(min: usize, step: usize) -> Self {
        Self { min, step, open: false, broken: false, needs_bytes: false, is_rewritten: false, is_known_late: false }
    }

    /// The size of this part followed by `next`.
    #[inline]
    pub const fn then(self, next: Self) -> Self {
        Self {
            min: self.min.saturating_add(next.min),
            step: gcd(self.step, next.step),
            open: self.open || next.open,
            broken: self.broken || next.broken,
            needs_bytes: self.needs_bytes || next.needs_bytes,
            is_rewritten: self.is_rewritten || next.is_rewritten,
            is_known_late: self.is_known_late || next.is_known_late,
        }
    }

    /// The size of exactly `count` repetitions.
    #[inline]
    pub const fn times(self, count: usize) -> Self {
        Self { min: self.min.saturating_mul(count), ..self }
    }

    /// The size of either this part or `other`.
    #[inline]
    pub const fn or(self, other: Self) -> Self {
        let both = self.then(other);
        Self {
            min: if self.min < other.min { self.min } else { other.min },
            step: gcd(both.step, self.min.abs_diff(other.min)),
            ..both
        }
    }

    /// The size of any number of repetitions, including none.
    #[inline]
    pub const fn repeated(self) -> Self {
        let step = gcd(self.step, self.min);
        Self { min: 0, step: if step == 0 { 8 } else { step }, ..self }
    }

    /// Marks the layout as having a part that the encoder computes.
    #[inline]
    pub const fn rewritten(self) -> Self {
        Self { is_rewritten: true, ..self }
    }

    /// Marks the layout as having a region or a checksum.
    #[inline]
    pub const fn in_bytes(self) -> Self {
        Self { needs_bytes: true, ..self }
    }

    /// Marks the layout as ending in a `rest` field.
    #[inline]
    pub const fn to_the_end(self) -> Self {
        Self { open: true, ..self }
    }
}

#[inline]
pub(crate) const fn gcd(mut a: usize, mut b: usize) -> usize {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.fixed_bits(), self.min) {
            (Some(1), _) => f.write_str("1 bit"),
            (Some(bits), _) => write!(f, "{bits} bits"),
            (None, 0) => f.write_str("variable size"),
            (None, min) => write!(f, "{min} bits or more"),
        }
    }
}

/// The longest terminator, which is how far the diagnostic source looks ahead without an allocator.
pub(crate) const MAX_TERMINATOR_BYTES: usize = 64;
