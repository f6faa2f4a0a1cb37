#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

#[doc(inline)]
pub use bitlayout_core::*;
// The workspace's tests run these examples, with all features on. Here the pages are one, so `anchors.md` points their
// links into it: of two definitions of a link, the first holds.
#[cfg_attr(
    all(doc, not(doctest)),
    doc = include_str!("anchors.md"),
    doc = include_str!("../attributes.md"),
    doc = include_str!("../attributes/order.md"),
    doc = include_str!("../attributes/values.md"),
    doc = include_str!("../attributes/choices.md"),
    doc = include_str!("../attributes/lists.md"),
    doc = include_str!("../attributes/computed.md"),
    doc = include_str!("../attributes/registers.md"),
    doc = include_str!("../attributes/generics.md"),
    doc = include_str!("../attributes/upgrading.md")
)]
pub use bitlayout_derive::BitLayout;
