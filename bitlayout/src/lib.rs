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

mod api;
mod bits;
mod check;
mod codec;
mod cursor;
mod driver;
mod error;
mod expr;
#[cfg(doc)]
pub mod manual;
mod protocol;
pub mod schema;
mod simd;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

#[cfg(feature = "std")]
pub use api::StreamReader;
#[cfg(feature = "deku")]
pub use api::deku_backend;
pub use api::list::List;
pub use api::{
    BitLayout, BitLayoutWith, BitReader, BorrowedLayout, ByteArray, FixedLayout, Nibbles, Planes, WordLayout, codes,
    custom, list,
};
#[cfg(feature = "alloc")]
pub use api::{BitWriter, Diagram, Dump};
pub use bits::Order;
pub use error::{Error, ErrorKind, Limits};
pub use protocol::Layout;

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
