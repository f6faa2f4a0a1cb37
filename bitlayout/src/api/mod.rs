//! The public API: the traits, streams and bit cursors, `List`, custom codecs, dumps, diagrams and the deku backend.
//!
//! The crate root exports these items. They decode and encode through the `driver` layer, and have no codec logic of
//! their own, except for the two codecs whose field types are public: `List` and `with`.

mod bit_cursors;
pub mod codes;
pub mod custom;
#[cfg(feature = "deku")]
pub mod deku_backend;
#[cfg(feature = "alloc")]
mod diagram;
#[cfg(feature = "alloc")]
mod dump;
pub mod list;
mod packed_arrays;
#[cfg(feature = "std")]
mod stream;
mod traits;

pub use bit_cursors::BitReader;
#[cfg(feature = "alloc")]
pub use bit_cursors::BitWriter;
#[cfg(feature = "alloc")]
pub use diagram::Diagram;
#[cfg(feature = "alloc")]
pub use dump::Dump;
pub use packed_arrays::{Nibbles, Planes};
#[cfg(feature = "std")]
pub use stream::StreamReader;
pub use traits::{BitLayout, BitLayoutWith, BorrowedLayout, ByteArray, FixedLayout, WordLayout};
