//! Bounds on what a decoder accepts.

/// How large and how deeply nested one record may be.
///
/// ```
/// let limits = bitlayout::Limits::new().with_record_bytes(1 << 20).with_depth(16);
/// assert_eq!((limits.record_bytes, limits.depth), (1 << 20, 16));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most bytes that one record of a stream may take: 64 MiB unless changed. A slice is its
    /// own limit.
    pub record_bytes: usize,
    /// The most layouts of variable size, or with regions or checksums, that may lie one inside another: 128 unless
    /// changed.
    pub depth: u32,
}

impl Limits {
    /// The default limits.
    pub const fn new() -> Self {
        Self { record_bytes: 64 << 20, depth: 128 }
    }

    /// Replaces [`record_bytes`](Self::record_bytes).
    #[must_use]
    pub const fn with_record_bytes(self, record_bytes: usize) -> Self {
        Self { record_bytes, ..self }
    }

    /// Replaces [`depth`](Self::depth).
    #[must_use]
    pub const fn with_depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}
