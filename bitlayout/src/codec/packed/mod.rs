//! Converting between values and their bits in a `const fn`, as packed types must.
//!
//! A `const fn` cannot call a trait method. So each layout names a type, its
//! [`ConstCodec`](crate::protocol::ConstCodec), with three inherent methods. Their `code` is `bits` wide, and is as a
//! container of `order` stores it:
//!
//! - `is_valid(code, bits, order) -> bool`
//! - `value(code, bits, order, is_valid) -> T`. This does not return an `Option`, which a `const fn` could not drop. If
//!   `is_valid` is false it returns any value, to initialise an array with.
//! - `code(&value, bits, order) -> Option<u128>`

mod attributes;
mod bit_field;
mod built_in;
mod run_time;
mod word;

pub use attributes::{ConstInteger, none_code, steps};
pub use bit_field::BitField;
pub use built_in::{CheckedGetter, GetterOutput, NoConstCodec, NoConstCodecFor, Primitive, exists, put};
pub use run_time::{DebugField, NotDebug, field_code, field_value, finish_packed};
pub use word::{ConstWord, is_word, no_value};
