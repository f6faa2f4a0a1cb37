//! Reads text eight bytes at a time in a `u64` (SIMD within a register), for the fast paths of the text parsers.

/// The lowest bit of each byte.
pub(super) const ONES: u64 = u64::from_le_bytes([1; 8]);

/// The `N` bytes from `at`, with zeros for those past the end.
#[inline(always)]
pub(crate) fn padded_bytes<const N: usize>(text: &[u8], at: usize) -> [u8; N] {
    #[cold]
    #[inline(never)]
    fn padded<const N: usize>(text: &[u8], at: usize) -> [u8; N] {
        std::array::from_fn(|index| text.get(at + index).copied().unwrap_or(0))
    }
    match text.get(at..).and_then(<[u8]>::first_chunk) {
        Some(bytes) => *bytes,
        None => padded(text, at),
    }
}

/// Up to eight bytes of text, with the first in the lowest byte, padded with zeros.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct SwarText(u64);

impl SwarText {
    #[inline(always)]
    pub(crate) fn at(text: &[u8], at: usize) -> Self {
        Self(u64::from_le_bytes(padded_bytes(text, at)))
    }

    #[inline(always)]
    pub(crate) fn byte(self, index: usize) -> u8 {
        self.skip(index).0 as u8
    }

    /// Drops the first `count` bytes, which must be fewer than eight.
    #[inline(always)]
    pub(crate) fn skip(self, count: usize) -> Self {
        Self(self.0.wrapping_shr(8 * count as u32))
    }

    #[inline(always)]
    pub(crate) fn starts_with<const N: usize>(self, prefix: &[u8; N]) -> bool {
        let mut bytes = [0; 8];
        bytes[..N].copy_from_slice(prefix);
        self.0 & u64::MAX >> (64 - 8 * N) == u64::from_le_bytes(bytes)
    }

    /// How many bytes come before the first that is below `min`, which is ASCII.
    #[inline(always)]
    pub(crate) fn len_from(self, min: u8) -> usize {
        Self::first_flagged(self.0.wrapping_sub(ONES * u64::from(min)) & !self.0)
    }

    /// The number of leading digits.
    #[inline(always)]
    pub(crate) fn digits(self) -> usize {
        let values = self.0 ^ (ONES * u64::from(b'0'));
        Self::first_flagged(values | values.wrapping_add(ONES * (0x80 - 10)))
    }

    /// Parses a leading number of one to seven digits. Returns its value and its length.
    #[inline(always)]
    pub(crate) fn number(self) -> Option<(u32, usize)> {
        let len = self.digits();
        if !(1..8).contains(&len) {
            return None;
        }
        let values = (self.0 & (ONES * 0xf)) << (64 - 8 * len);
        let pairs = values.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
        let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
        Some(((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32, len))
    }

    /// The factor that a leading `+` or `-` stands for, and its length.
    #[inline(always)]
    pub(crate) fn sign(self) -> (i32, usize) {
        let is_minus = self.byte(0) == b'-';
        (1 - 2 * i32::from(is_minus), usize::from(is_minus | (self.byte(0) == b'+')))
    }

    /// The index of the first byte whose highest bit is set. Later bytes may be flagged wrongly by a carry.
    #[inline(always)]
    fn first_flagged(flags: u64) -> usize {
        (flags & ONES << 7).trailing_zeros() as usize / 8
    }
}
