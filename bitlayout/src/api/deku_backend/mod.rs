//! The deku backend: the same declarations, with every field moved by deku's `Reader` and `Writer`.
//!
//! `#[layout(backend = deku)]` makes a type use this backend for `decode`, `encode` and streams, and implements
//! `DekuReader` and `DekuWriter`, so that the type can be a field of a deku type. The functions here run any derived
//! type through deku, whichever backend the type declares. Bytes and errors are the same as the native backend's.
//!
//! ```
//! use bitlayout::BitLayout;
//!
//! #[derive(BitLayout, Debug, PartialEq)]
//! #[layout(order = lsb)]
//! struct Pair(#[layout(bits = 20)] u32, #[layout(bits = 12)] u16);
//!
//! let bytes = [0xbc, 0x0a, 0xf0, 0xde];
//! assert_eq!(bitlayout::deku_backend::decode::<Pair>(&bytes)?, Pair(0xabc, 0xdef));
//! assert_eq!(bitlayout::deku_backend::encode(&Pair(0xabc, 0xdef))?, bytes);
//! # Ok::<(), bitlayout::Error>(())
//! ```

mod functions;
pub(crate) mod nesting;

pub use functions::{decode, decode_with, encode, encode_with};
