//! Maps a bit of a rearranged word back to its offset in the input.

/// Where the bits of a [`Word`](super::Word) lay in its container, so that errors point at the right bit.
#[derive(Clone, Copy, PartialEq)]
pub enum Mapping {
    /// The bits are in the container's order.
    Straight,
    /// The bytes were reversed, and the bits within each byte were not.
    BytesSwapped,
    /// All the bits were reversed.
    BitsReversed,
    /// The bits were not adjacent, as in bit planes. Every error points at the first bit.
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
