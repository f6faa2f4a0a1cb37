//! The macro behind `#[derive(BitLayout)]`. Use it through the `bitlayout` crate.

mod ast;
mod attr;
mod errors;
mod expand;
mod expr;
mod field;
mod inline;
mod keys;
mod loans;
mod ranges;
mod repr;
mod schedule;
mod shape;
mod source_text;
mod span;
mod tags;
mod valid;

use syn::{DeriveInput, parse_macro_input};

/// Generates an encoder, a decoder and a schema from `#[layout(...)]` attributes.
#[proc_macro_derive(BitLayout, attributes(layout))]
pub fn derive_bit_layout(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    derive(&parse_macro_input!(input as DeriveInput)).into()
}

/// Forces functions inline in optimised builds. Not public API: only the `bitlayout` crate uses it.
#[doc(hidden)]
#[proc_macro_attribute]
pub fn inlined(_arguments: proc_macro::TokenStream, item: proc_macro::TokenStream) -> proc_macro::TokenStream {
    inline::expand(item.into()).into()
}

fn derive(input: &DeriveInput) -> proc_macro2::TokenStream {
    let mut errors = errors::Errors::default();
    let layout = ast::Layout::new(input, &mut errors);
    valid::check(&layout, &mut errors);
    match errors.into_tokens() {
        None => expand::layout(&layout),
        Some(errors) => expand::placeholder(&layout, errors),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_longer_array_expands_to_no_more_code() {
        for element in ["u8", "u16", "Nested"] {
            let words = |len: usize| {
                let input =
                    syn::parse_str(&format!("#[layout(order = lsb)] struct Block([{element}; {len}]);")).unwrap();
                derive(&input).to_string().split_whitespace().count()
            };
            assert_eq!(words(5000), words(5));
        }
    }
}
