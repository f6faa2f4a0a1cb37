//! The input of the routines that unpack.

/// A run of packed integers that are yet to be read.
#[derive(Clone, Copy)]
pub(super) struct PackedInput<'a> {
    /// The input, which may continue past the last integer.
    pub(super) bytes: &'a [u8],
    /// The number of bits of the first byte that come before the first integer.
    pub(super) bit_offset: u32,
    /// The width of each integer.
    pub(super) bits: u32,
    pub(super) count: usize,
}

impl PackedInput<'_> {
    /// The run without its first `count` integers.
    #[inline]
    pub(super) fn after(self, count: usize) -> Self {
        let end = u64::from(self.bit_offset) + count as u64 * u64::from(self.bits);
        Self {
            bytes: &self.bytes[(end / 8) as usize..],
            bit_offset: (end % 8) as u32,
            count: self.count - count,
            ..self
        }
    }
}
