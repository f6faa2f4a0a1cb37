//! Writes the impls. They are short calls into `bitlayout::__private`, here named `__rt`.

mod body;
mod bounds;
mod checks;
mod codec;
mod deku;
mod extent;
mod extras;
mod impls;
mod schema;
mod tokens;

pub use impls::{layout, placeholder};
