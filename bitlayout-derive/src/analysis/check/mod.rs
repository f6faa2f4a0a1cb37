//! The checks that need only the tokens. `codegen::checks` generates those that need a type or a constant.
//!
//! A field gets one error at most, apart from misused names, because later checks assume the earlier ones.
//!
//! - `layout`: runs all the checks, and checks the attributes of the type.
//! - `names`: whether each expression uses only what is known when it is evaluated.
//! - `relations`: the attributes that tie a field to other fields or to another type.
//! - `borrowing`: whether a field can refer to the input.
//! - `storage`: the attributes that say how a field is stored.
//! - `bitfields`: `span` and `packed`.
//! - `variants`: the tags of an enum.

mod bitfields;
mod borrowing;
mod layout;
mod names;
mod relations;
mod storage;
mod variants;

pub use layout::check;
