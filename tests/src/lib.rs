//! What the tests and the fuzz targets share, and the example in the README as a doctest.

pub mod backends;
pub mod borrowed;
pub mod files;
pub mod hostile;
pub mod model;
pub mod zoo;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;
