//! Macros that expand to their first block if this crate has a feature, and otherwise to their second.
//!
//! Generated code cannot use `cfg` for that, since `cfg` would see the features of the user's crate.

#[doc(hidden)]
#[macro_export]
#[cfg(feature = "alloc")]
macro_rules! __bitlayout_if_alloc {
    ({ $($on:tt)* } else { $($off:tt)* }) => { $($on)* };
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "alloc"))]
macro_rules! __bitlayout_if_alloc {
    ({ $($on:tt)* } else { $($off:tt)* }) => { $($off)* };
}

#[doc(hidden)]
#[macro_export]
#[cfg(feature = "deku")]
macro_rules! __bitlayout_if_deku {
    ({ $($on:tt)* } else { $($off:tt)* }) => { $($on)* };
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "deku"))]
macro_rules! __bitlayout_if_deku {
    ({ $($on:tt)* } else { $($off:tt)* }) => { $($off)* };
}

#[doc(hidden)]
#[macro_export]
#[cfg(feature = "std")]
macro_rules! __bitlayout_if_std {
    ({ $($on:tt)* } else { $($off:tt)* }) => { $($on)* };
}

#[doc(hidden)]
#[macro_export]
#[cfg(not(feature = "std"))]
macro_rules! __bitlayout_if_std {
    ({ $($on:tt)* } else { $($off:tt)* }) => { $($off)* };
}
