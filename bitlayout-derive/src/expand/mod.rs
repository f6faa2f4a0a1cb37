//! Writes the impls. They are short calls into `bitlayout::__private`, here named `__rt`.

mod body;
mod bounds;
mod checks;
mod codec;
mod constant_field;
mod constant_form;
mod deku;
mod enums;
mod extent;
mod extras;
mod fields;
mod impls;
mod lazy;
mod lending;
mod packed;
mod regions;
mod schema;
mod surroundings;
mod tags;
mod tokens;
mod worked;

pub use impls::{layout, placeholder};
