//! What a type's `#[repr(...)]` means for its generated code.

use proc_macro2::{Span, TokenTree};
use syn::{Attribute, Expr, Ident, parse_quote};

use crate::syntax::{any_operand, evaluate, int_range, primitive};

/// The parts of `#[repr(...)]` that affect the generated code.
pub struct Repr {
    /// Whether the fields may be unaligned, so that no reference to one can be taken.
    pub is_packed: bool,
    /// The type of an enum's discriminants.
    integer: Ident,
}

impl Repr {
    pub fn parse(attributes: &[Attribute]) -> Self {
        let lists = attributes.iter().filter(|attribute| attribute.path().is_ident("repr"));
        let tokens =
            lists.filter_map(|attribute| attribute.meta.require_list().ok()).flat_map(|list| list.tokens.clone());
        let words: Vec<_> = tokens
            .filter_map(|token| match token {
                TokenTree::Ident(word) => Some(word),
                // A type that a `macro_rules!` passed in comes in an invisible group.
                TokenTree::Group(group) => syn::parse2(group.stream()).ok(),
                _ => None,
            })
            .collect();
        let integer = words.iter().find(|word| word.to_string().starts_with(['u', 'i']));
        Self {
            is_packed: words.iter().any(|word| word == "packed"),
            integer: integer.cloned().unwrap_or_else(|| Ident::new("isize", Span::call_site())),
        }
    }

    /// An expression with the value that Rust gives the discriminant `written`.
    pub fn discriminant(&self, written: &Expr) -> Expr {
        let integer = &self.integer;
        let (min, max) = match primitive(&parse_quote!(#integer)) {
            Some(primitive) => int_range(primitive.bits, primitive.signed),
            None => int_range(32, integer == "isize"),
        };
        let may_wrap = |part: &Expr| !evaluate(part).is_some_and(|value| (min..=max).contains(&value));
        if any_operand(written, &may_wrap) {
            parse_quote!(__rt::of_type::<__rt::#integer>(#written))
        } else {
            written.clone()
        }
    }
}
