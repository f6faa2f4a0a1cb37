#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

#[doc(inline)]
pub use bitlayout_core::*;
// The workspace's tests run these examples, with all features on.
#[cfg_attr(all(doc, not(doctest)), doc = include_str!("../attributes.md"))]
pub use bitlayout_derive::BitLayout;
