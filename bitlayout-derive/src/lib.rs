//! The macro behind `#[derive(BitLayout)]`. Use it through the `bitlayout` crate.
//!
//! A declaration passes through five layers, and each layer imports only from those above it:
//!
//! | Layer | Job |
//! |---|---|
//! | `syntax` | Answers questions about tokens, types and expressions. Knows nothing of layouts |
//! | `attr` | Holds the table of attributes, and parses `#[layout(...)]` by it |
//! | `model` | Describes the declaration: its fields, their shapes, its variants and their tags |
//! | `analysis` | Finds the mistakes, and decides what borrows, what is computed when, and which fast paths apply |
//! | `codegen` | Turns the model and those decisions into impls |
//!
//! `inline` is no part of the derive: it has an attribute that the `bitlayout` crate puts on its own functions.

mod analysis;
mod attr;
mod codegen;
mod inline;
mod model;
mod syntax;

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
    let mut errors = syntax::Errors::default();
    let mut layout = model::Layout::new(input, &mut errors);
    analysis::assign_borrowing(&mut layout);
    match analysis::check(&layout, errors) {
        Ok(groups) => codegen::expand(&layout, &groups),
        Err(errors) => codegen::placeholder(&layout, errors.into_tokens()),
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

    #[test]
    fn the_architecture_page_quotes_real_generated_code() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../bitlayout/docs/architecture.md");
        let page = std::fs::read_to_string(path).unwrap();
        let blocks: Vec<_> = page.split("```rust").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
        let without_spaces = |code: &str| code.split_whitespace().collect::<String>();
        let generated = without_spaces(&derive(&syn::parse_str(blocks[0]).unwrap()).to_string());
        for line in blocks[1].lines() {
            assert!(generated.contains(&without_spaces(line)), "{path} has code that is not generated: {line}");
        }
    }
}
