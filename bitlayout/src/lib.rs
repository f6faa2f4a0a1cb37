#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod bit_cursors;
pub mod codes;
pub mod custom;
#[cfg(feature = "deku")]
pub mod deku_backend;
#[cfg(feature = "alloc")]
mod dump;
mod error;
mod limits;
pub mod list;
mod packed;
#[cfg(feature = "alloc")]
mod render;
#[doc(hidden)]
mod runtime;
pub mod schema;
mod size;
#[cfg(feature = "std")]
mod stream;
mod traits;

pub use bit_cursors::BitReader;
#[cfg(feature = "alloc")]
pub use bit_cursors::BitWriter;
#[cfg(feature = "alloc")]
pub use dump::Dump;
pub use error::{Error, ErrorKind};
pub use limits::Limits;
pub use list::List;
pub use packed::{Nibbles, Planes};
#[cfg(feature = "alloc")]
pub use render::Diagram;
pub use schema::Order;
#[cfg(feature = "std")]
pub use stream::StreamReader;
pub use traits::{BitLayout, BitLayoutWith, BorrowedLayout, ByteArray, FixedLayout, Layout, WordLayout};

/// What generated code calls. It is not public API, and changes with the derive.
#[doc(hidden)]
pub mod __private {
    pub use crate::runtime::exports::*;
}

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
