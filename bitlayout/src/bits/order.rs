//! Bit order and byte order (endianness).

/// Which end of a byte the first field takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    /// The first field takes the lowest bits, and integers are little-endian.
    Lsb,
    /// The first field takes the highest bits, and integers are big-endian.
    Msb,
}

impl Order {
    #[inline]
    pub(crate) const fn is_msb(self) -> bool {
        matches!(self, Self::Msb)
    }

    #[inline]
    pub(crate) const fn from_msb(msb: bool) -> Self {
        if msb { Self::Msb } else { Self::Lsb }
    }
}

/// The order of the bytes of an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Endian {
    /// The least significant byte comes first.
    Little,
    /// The most significant byte comes first.
    Big,
}

impl Endian {
    /// The bit order whose integers have this byte order.
    #[inline]
    pub(crate) const fn order(self) -> Order {
        Order::from_msb(matches!(self, Self::Big))
    }
}
