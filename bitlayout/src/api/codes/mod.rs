//! Common integer encodings, each a module to name in `#[layout(with = ...)]`.
//!
//! The integer codes apply to an integer of any type, or to an array of them, and follow their container's bit order.
//! Each has the form of a [custom codec](crate::custom), so a codec of your own may call it.
//!
//! ```
//! use bitlayout::{BitLayout, codes};
//!
//! #[derive(BitLayout, Debug, PartialEq)]
//! #[layout(order = msb)]
//! struct Numbers {
//!     #[layout(with = codes::vlq)] delta: u32,
//!     #[layout(with = codes::bcd, bits = 16)] year: u16,
//!     #[layout(with = codes::exp_golomb)] offset: i8,
//!     #[layout(with = codes::rice, args(1))] residual: u8,
//! }
//!
//! let numbers = Numbers { delta: 200, year: 1987, offset: -2, residual: 3 };
//! assert_eq!(numbers.encode()?, [0x81, 0x48, 0x19, 0x87, 0b00101_011]);
//! # Ok::<(), bitlayout::Error>(())
//! ```

pub mod bcd;
pub mod ber;
#[cfg(feature = "deku")]
pub mod deku;
#[cfg(feature = "deku")]
pub mod deku_with;
pub mod exp_golomb;
pub mod rice;
mod shared;
pub mod sign_magnitude;
pub mod unary;
pub mod vlq;
pub mod xor;
mod zeros;
