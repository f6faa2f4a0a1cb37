//! Turns a checked model into impls, following the decisions of `analysis`.
//!
//! The generated code is short calls into `bitlayout::__private`, which it names `__rt`. A type name in a comment here,
//! such as `Number` or `Size`, is one of that module's. `impls` puts the following parts together:
//!
//! - The functions `__read` and `__write`: `read_write` has their frame, and `enums` and `tags` choose a variant.
//!   `fields` has the statement for each field, with `padding`, `checksums` and `computed` around it.
//! - The codec value that such a statement passes to the runtime: `codec`, `lists` and `lazy_list`.
//! - Constants: `schema`, `extent`, and the compile-time assertions of `checks`.
//! - Generics and zero-copy decoding: `bounds` and `borrows`.
//! - Items that only some layouts get: `conversions`, `accessors`, `deku`, and `packed` with `const_layout` and
//!   `const_field`.
//! - Shared pieces: `expr` for the user's expressions, `locals` and `tokens`.

mod accessors;
mod borrows;
mod bounds;
mod checks;
mod checksums;
mod codec;
mod computed;
mod const_field;
mod const_layout;
mod conversions;
mod deku;
mod enums;
mod expr;
mod extent;
mod fields;
mod impls;
mod lazy_list;
mod lists;
mod locals;
mod packed;
mod padding;
mod read_write;
mod schema;
mod tags;
mod tokens;

pub use impls::{expand, placeholder};
