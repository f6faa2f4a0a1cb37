//! The derive in hostile surroundings. CI's clippy also holds this file to the pedantic lints.

#![forbid(unsafe_code)]
#![deny(warnings, unused_qualifications, clippy::pedantic, clippy::nursery)]
#![allow(clippy::option_option, reason = "of a field that is declared so, and not of generated code")]

use bitlayout_tests::backends::round_trip;

mod reexport {
    pub use ::bitlayout as renamed;
}

#[no_implicit_prelude]
#[allow(dead_code, non_camel_case_types, non_upper_case_globals)]
mod bare {
    struct Result;
    struct Option;
    struct Vec;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct usize;
    struct Layout;
    mod core {}
    mod bitlayout {}
    const cursor: () = ();
    const item: () = ();

    #[derive(super::reexport::renamed::BitLayout, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq)]
    #[layout(crate = super::reexport::renamed, order = msb, tag_bits = 8, backend = deku, magic = b"M")]
    pub enum Message<S> {
        #[layout(tag = 1)]
        Ok {
            r#type: u8,
            __cursor: u8,
            __field0: u8,
            #[layout(count = r#type + __field0)]
            __item: ::std::vec::Vec<S>,
            #[layout(when = __cursor + 1 > 1, none = 0)]
            r#in: ::core::option::Option<::core::option::Option<u8>>,
        },
        #[layout(other)]
        Err(u8),
    }

    #[derive(::bitlayout::BitLayout)]
    #[layout(bytes = 2, order = lsb, accessors)]
    pub struct Fixed {
        #[layout(at = 0, range = 1..)]
        pub r#fn: u8,
        #[layout(bits = 7, pad_after = 1)]
        pub bytes: u8,
    }
}

macro_rules! declare {
    ($name:ident, $order:ident, $len:ident, $ty:ty, $bits:expr, $count:expr, $range:expr) => {
        #[derive(bitlayout::BitLayout, Debug, PartialEq, Eq)]
        #[layout(order = $order)]
        struct $name {
            #[layout(bits = $bits, range = $range)]
            $len: u8,
            #[layout(bits = 8 - $bits)]
            extra: u8,
            #[layout(count = $count * 2 + extra)]
            items: $ty,
        }
    };
}

declare!(Declared, msb, len, Vec<u8>, 2 + 1, len - 1, 1..=7);

#[test]
fn without_the_prelude_and_with_names_like_its_own() {
    let message = bare::Message::Ok { r#type: 1, __cursor: 1, __field0: 1, __item: vec![8_u8, 9], r#in: Some(None) };
    round_trip(message, b"M\x01\x01\x01\x01\x08\x09\0");
    assert_eq!(bare::Fixed::get_fn(&[3, 0]), Ok(3));
}

#[test]
fn inside_macro_rules() {
    round_trip(Declared { len: 2, extra: 1, items: vec![7, 8, 9] }, &[0x41, 7, 8, 9]);
}
