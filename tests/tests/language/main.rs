//! The layout language. The helpers in `backends` run each case through both backends.

mod collections;
mod context;
mod cursors;
mod deku_nesting;
mod enums;
mod fixed;
mod generics;
mod hygiene;
mod model;
mod nesting;
mod numbers;
mod packed;
mod schema;
mod streams;
