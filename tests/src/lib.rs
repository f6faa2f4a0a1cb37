//! What the tests and the fuzz targets share, and the examples in the docs as doctests.

pub mod backends;
pub mod borrowed;
pub mod files;
pub mod hostile;
pub mod model;
pub mod zoo;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/guide.md")]
struct Guide;

#[cfg(doctest)]
#[doc = include_str!("../../docs/attributes.md")]
struct Attributes;

#[cfg(doctest)]
#[doc = include_str!("../../docs/from-deku-or-binrw.md")]
struct FromDekuOrBinrw;
