//! The manual: a guide, the reference of attributes, and pages on porting and upgrading.
//!
//! Start with the [guide], and look attributes up in the [reference](mod@reference). These modules hold only
//! documentation, and cannot be imported.

// Each module is a Markdown page of `docs/`, and its examples are doctests of this crate. A page links to another by
// its module's path and a heading's anchor. Rustdoc checks the path, and `tests/tests/manual.rs` the anchor.
//
// A page whose examples need an optional feature is always shown, but is tested only when that feature is on.

#[doc = include_str!("../docs/guide.md")]
#[doc(alias("tutorial", "no_std", "embedded"))]
pub mod guide {}

#[doc = include_str!("../docs/reference/index.md")]
#[doc(alias = "attributes")]
pub mod reference {
    #[doc = include_str!("../docs/reference/types.md")]
    #[doc(alias("via", "conversion", "fixed-point", "scale", "bias"))]
    pub mod types {}

    #[doc = include_str!("../docs/reference/order.md")]
    #[doc(alias("endian", "endianness", "big-endian", "little-endian", "byte order", "bit order"))]
    pub mod order {}

    #[doc = include_str!("../docs/reference/sizes.md")]
    #[doc(alias("bitfield", "bits", "padding", "alignment"))]
    pub mod sizes {}

    #[doc = include_str!("../docs/reference/validation.md")]
    #[doc(alias("magic", "range", "validate"))]
    pub mod validation {}

    #[doc = include_str!("../docs/reference/enums.md")]
    #[doc(alias("tag", "tagged union", "discriminant", "FourCC"))]
    pub mod enums {}

    #[doc = include_str!("../docs/reference/optional.md")]
    #[doc(alias("when", "conditional", "sentinel"))]
    pub mod optional {}

    #[doc = include_str!("../docs/reference/lists.md")]
    #[doc(alias("count", "length-prefixed", "null-terminated", "string", "SIMD"))]
    pub mod lists {}

    #[doc = include_str!("../docs/reference/regions.md")]
    #[doc(alias("TLV", "type-length-value", "chunk", "byte_prefix", "fill"))]
    pub mod regions {}

    #[doc = include_str!("../docs/reference/zero-copy.md")]
    #[doc(alias("zero-copy", "borrow", "lazy"))]
    pub mod zero_copy {}

    #[doc = include_str!("../docs/reference/computed.md")]
    #[doc(alias("checksum", "CRC", "size_of", "tag_of", "skip"))]
    pub mod computed {}

    #[doc = include_str!("../docs/reference/expressions.md")]
    #[doc(alias("ctx", "args", "context", "overflow"))]
    pub mod expressions {}

    #[doc = include_str!("../docs/reference/codecs.md")]
    #[doc(alias("varint", "LEB128", "zigzag", "with"))]
    pub mod codecs {}

    #[doc = include_str!("../docs/reference/registers.md")]
    #[doc(alias("span", "packed", "accessors", "bit planes"))]
    pub mod registers {}

    #[doc = include_str!("../docs/reference/generics.md")]
    #[doc(alias("type alias", "re-export"))]
    pub mod generics {}

    #[doc = include_str!("../docs/reference/deku.md")]
    #[cfg(any(not(doctest), all(feature = "deku", feature = "arbitrary-int")))]
    pub mod deku {}
}

#[doc = include_str!("../docs/from-deku-or-binrw.md")]
#[cfg(any(not(doctest), feature = "deku"))]
pub mod from_deku_or_binrw {}

#[doc = include_str!("../docs/upgrading.md")]
#[cfg(any(not(doctest), feature = "deku"))]
pub mod upgrading {}
