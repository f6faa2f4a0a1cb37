// The README links to the manual's files. Of two definitions of a link the first holds, so these lead to the modules.
#![doc = "
[guide]: manual::guide
[reference]: manual::reference
[porting]: manual::from_deku_or_binrw
[upgrading]: manual::upgrading
"]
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
#[cfg(doc)]
pub mod manual;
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

/// Derives an encoder and a decoder for a struct or an enum, from its fields and its `#[layout(...)]` attributes.
///
/// The [reference](manual::reference) describes every attribute, and the [guide](manual::guide) goes from a
/// specification to a tested codec.
///
/// The derive implements [`BitLayout`](trait@BitLayout), which has `decode` and `encode`. A type that needs a context
/// is used through [`BitLayoutWith`] instead, and one with zero-copy fields through [`BorrowedLayout`]. A `BitLayout`
/// that states its size is also a [`FixedLayout`], and if that size is a literal of up to 128 bits, a [`WordLayout`].
///
pub use bitlayout_derive::BitLayout;
