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
mod attributes {
    #[doc = include_str!("../../docs/attributes/order.md")]
    struct Order;

    #[doc = include_str!("../../docs/attributes/values.md")]
    struct Values;

    #[doc = include_str!("../../docs/attributes/choices.md")]
    struct Choices;

    #[doc = include_str!("../../docs/attributes/lists.md")]
    struct Lists;

    #[doc = include_str!("../../docs/attributes/computed.md")]
    struct Computed;

    #[doc = include_str!("../../docs/attributes/registers.md")]
    struct Registers;

    #[doc = include_str!("../../docs/attributes/generics.md")]
    struct Generics;

    #[doc = include_str!("../../docs/attributes/upgrading.md")]
    struct Upgrading;
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/from-deku-or-binrw.md")]
struct FromDekuOrBinrw;
