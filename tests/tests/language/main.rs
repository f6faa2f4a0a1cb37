//! The layout language. The helpers in `backends` run each case through both backends.

mod bad_input;
mod collections;
mod constants;
mod context;
mod cursors;
mod deku_nesting;
mod enums;
mod expressions;
mod fixed;
mod generics;
mod hygiene;
mod model;
mod nesting;
mod numbers;
mod packed;
mod schema;
mod spelling;
mod streams;
