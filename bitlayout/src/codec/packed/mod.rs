//! Converting between values and their bits in a `const fn`, which a packed type needs.
//!
//! A `const fn` cannot call a trait's methods. So each layout names a type, its [`ConstCodec`], that has three methods
//! of its own. All take a code of `bits` as a container of that `order` holds it:
//!
//! - `is_valid(code, bits, order) -> bool`
//! - `value(code, bits, order, is_valid) -> T`. It is apart from the first, as an `Option` could not be dropped here. A code
//!   that is not known to be valid gives some value, to start an array with.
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
