//! Holds the layouts that the build script invents to its model. The rule: what encodes has the
//! model's bytes and decodes to the same value, by every route, and what the model refuses is refused.

#![cfg(test)]

#[allow(dead_code, reason = "it serves other tests too")]
#[path = "../../src/backends.rs"]
mod backends;

#[allow(warnings, clippy::all, reason = "random code has every oddity")]
mod layouts {
    use bitlayout::{BitLayout, codes};

    use super::backends::{Computed, weighted};
    use super::{Numbers, Wrapped, check};

    include!(concat!(env!("OUT_DIR"), "/layouts.rs"));
}

use std::fmt::Debug;
use std::panic::catch_unwind;

use bitlayout::BitLayout;

/// The numbers that a value is built from.
struct Numbers(std::vec::IntoIter<u128>);

impl Numbers {
    fn next(&mut self) -> u128 {
        self.0.next().expect("the numbers cover the whole value")
    }
}

/// An integer as another type.
#[derive(Clone, Debug, PartialEq)]
struct Wrapped<T>(T);

impl<T> From<T> for Wrapped<T> {
    fn from(integer: T) -> Self {
        Self(integer)
    }
}

macro_rules! unwrap {
    ($($int:ty)*) => {$(
        impl From<Wrapped<$int>> for $int {
            fn from(wrapped: Wrapped<$int>) -> Self {
                wrapped.0
            }
        }
    )*};
}

unwrap!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);

fn check<T: BitLayout + Debug + PartialEq>(value: T, expected: Option<&[u8]>) {
    let encoded = backends::encode(&value);
    assert_eq!(encoded.as_deref().ok(), expected, "{value:?} gives {encoded:?}");
    if let Some(bytes) = expected {
        assert_eq!(backends::decode(bytes), Ok(value));
        backends::exercise::<T>(&bytes[..bytes.len() / 2]);
        backends::exercise::<T>(&bytes.iter().map(|byte| byte.rotate_left(1)).collect::<Vec<_>>());
    }
}

fn parse_hex(text: &str) -> impl Iterator<Item = u128> {
    text.split_whitespace().map(|digits| u128::from_str_radix(digits, 16).unwrap())
}

/// Layouts from another seed or count need not use every attribute.
#[test]
fn the_default_layouts_use_the_whole_language() {
    let source = include_str!(concat!(env!("OUT_DIR"), "/layouts.rs"));
    let words = "byte_prefix,computed,fill,checksum,over = c,until,state(,via,scale,skip,pad_with,pad_before = (,align_,\
                 order = if,tag = given,tag = b,tag = -,tag: u64,exp_golomb,rice,vlq,bcd,sign_magnitude";
    let missing: Vec<_> = words.split(',').filter(|word| !source.contains(word)).collect();
    assert!(
        missing.is_empty() || option_env!("LAYOUT_SEED").or(option_env!("LAYOUT_COUNT")).is_some(),
        "none has {missing:?}"
    );
}

#[test]
fn random_layouts_follow_the_model() {
    let (mut refused, mut accepted, mut failed) = (0, 0, Vec::new());
    for case in include_str!(concat!(env!("OUT_DIR"), "/cases.txt")).lines() {
        let [layout, numbers, bytes] = case.split(';').collect::<Vec<_>>()[..] else { panic!("{case} is no case") };
        let (layout, numbers) = (layout.parse().unwrap(), parse_hex(numbers).collect::<Vec<_>>());
        let expected = (bytes != "refused").then(|| parse_hex(bytes).map(|byte| byte as u8).collect::<Vec<_>>());
        *if expected.is_some() { &mut accepted } else { &mut refused } += 1;
        let run = || layouts::run(layout, &mut Numbers(numbers.into_iter()), expected.as_deref());
        if !failed.contains(&layout) && catch_unwind(run).is_err() {
            failed.push(layout);
        }
    }
    assert!(failed.is_empty(), "layouts {failed:?} of {}/layouts.rs break the rule", env!("OUT_DIR"));
    assert!(refused > 0 && accepted > refused, "{accepted} accepted and {refused} refused test too little");
}
