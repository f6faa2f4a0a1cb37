//! Finds the mistakes in a model, and makes the decisions that `codegen` follows.
//!
//! - `check`: every mistake that tokens can show. A valid layout comes out as one [`FieldGroup`] for a struct, or one
//!   for each variant.
//! - `warnings`: declarations that are valid but probably not what was meant.
//! - `borrows` and `generics`: which fields borrow from the input, and which types need a `where` clause.
//! - `captures`: what a lazy `List` must keep in order to decode its elements later.
//! - `schedule` and `members`: the order in which an encoder computes values, sizes and checksums, and what of a nested
//!   value an expression can see.
//! - `sizes` and `remainders`: what the macro can tell about sizes.
//! - `group`, `fast_paths` and `const_fn`: which special cases apply, and which conversions can be `const`.

mod borrows;
mod captures;
mod check;
mod const_fn;
mod fast_paths;
mod generics;
mod group;
mod members;
mod remainders;
mod schedule;
mod sizes;
mod warnings;

pub use borrows::{assign_borrowing, borrowed_lifetimes, takes_input};
pub use captures::{can_capture_ctx, captured_variables, shared_width};
pub use check::check;
pub use const_fn::{has_transform, is_const_field, is_const_layout, is_unchecked_getter};
pub use fast_paths::{
    IntStorage, has_initial_value, has_literal_tags, int_storage, is_named_as_a_code, is_outlined,
    is_range_of_own_type, is_raw_byte, is_rest_of_bytes, tag_table,
};
pub use generics::{argument_types, example_of, holds_itself, lifetimes, lifetimes_in, needs_bound, rename_lifetimes};
pub use group::FieldGroup;
pub use members::members_of_element;
pub use remainders::{Remainders, remainders};
pub use schedule::{EncodeStep, ScheduledChecksum};
pub use sizes::{
    has_concrete_size, has_known_width, needs_extent, needs_start_offset, numeric_field, transparent_field,
    wrapped_layout,
};
pub use warnings::{Lint, lints};
