//! Where the bits of a word came from.

/// Where the bits of a [`Word`] lay in its container, so that errors point at the right one.
#[derive(Clone, Copy, PartialEq)]
pub enum Mapping {
    Straight,
    BytesSwapped,
    BitsReversed,
    /// Scattered, as over planes: everything is blamed on the first.
    Scattered,
}

impl Mapping {
    /// The container's offset for bit `offset` of a word of `bits`.
    pub(crate) fn locate(self, offset: u64, bits: u32) -> u64 {
        let from_end = u64::from(bits).saturating_sub(offset + 1);
        match self {
            Self::Straight => offset,
            Self::BytesSwapped => from_end / 8 * 8 + offset % 8,
            Self::BitsReversed => from_end,
            Self::Scattered => 0,
        }
    }
}
