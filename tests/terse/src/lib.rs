//! With `terse-errors` the fast cursor tells an error's kind. The deku backend still asks the diagnostic one.
#![cfg(test)]

#[path = "../../src/zoo"]
mod zoo {
    #![allow(dead_code)]

    mod fields;
    mod structure;

    pub fn all() -> Vec<fn(&[u8]) -> bool> {
        [&fields::lsb::ALL[..], &fields::msb::ALL, &structure::lsb::ALL, &structure::msb::ALL].concat()
    }
}

#[allow(dead_code)]
#[path = "../../src/backends.rs"]
mod full;

/// What the zoo takes from the other tests, with laws that need no more than a kind.
mod backends {
    use std::fmt::Debug;

    pub use crate::full::{Computed, weighted};
    use bitlayout::{BitLayout, ErrorKind, deku_backend};

    pub fn exercise<T: BitLayout + Debug + PartialEq>(bytes: &[u8]) -> bool {
        let bytes = &bytes[..T::decode_prefix(bytes).map_or(bytes.len(), |(_, rest)| bytes.len() - rest.len())];
        let (fast, diagnostic) = (T::decode(bytes), deku_backend::decode::<T>(bytes));
        let Ok(value) = &fast else {
            // The fast cursor may see that bytes are missing before it sees a bad field among those that are there.
            let (kind, true_kind) = (fast.unwrap_err().kind(), diagnostic.unwrap_err().kind());
            let longer = [bytes, &[0; 1 << 12]].concat();
            let is_also_short = kind == ErrorKind::Truncated && T::decode_prefix(&longer).is_err();
            assert!(
                kind == true_kind || is_also_short,
                "{kind:?} is not {true_kind:?} in {bytes:02x?} as {}",
                T::SCHEMA.name
            );
            return false;
        };
        assert_eq!((&fast, value.encode()), (&diagnostic, deku_backend::encode(value)));
        true
    }
}

mod kinds;
