//! What a type's `#[repr(...)]` means for its generated code.

use proc_macro2::{Span, TokenTree};
use syn::{Attribute, Expr, Ident, parse_quote};

use crate::expr::literal::{bounds, evaluate};
use crate::expr::syntax::any_operand;
use crate::shape::primitive;

pub struct Repr {
    /// Its fields may be unaligned, and so cannot be borrowed.
    pub is_packed: bool,
    /// The type of its discriminants.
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
                // The type, if a `macro_rules!` gave it.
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

    /// An expression with the value that Rust gives this discriminant.
    pub fn discriminant(&self, written: &Expr) -> Expr {
        let integer = &self.integer;
        let (least, most) = match primitive(&parse_quote!(#integer)) {
            Some(primitive) => bounds(primitive.bits, primitive.signed),
            None => bounds(32, integer == "isize"),
        };
        let may_wrap = |part: &Expr| !evaluate(part).is_some_and(|value| (least..=most).contains(&value));
        if any_operand(written, &may_wrap) {
            parse_quote!(__rt::of_type::<__rt::#integer>(#written))
        } else {
            written.clone()
        }
    }
}
