//! Declarations that have a meaning, but probably not the one that was intended.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{BinOp, Expr, Ident};

use crate::ast::{Layout, Variant};
use crate::attr::Order;
use crate::tags::Tags;

pub fn expand(layout: &Layout) -> TokenStream {
    layout.variants().iter().filter_map(tags_as_pattern).chain([swapped_word(layout)]).collect()
}

/// A deprecation is the one warning that a macro can give. It points at `item`.
fn warning(item: &Ident, note: &str) -> TokenStream {
    quote! {
        const _: () = {
            #[deprecated(note = #note)]
            const fn #item() {}
            #item();
        };
    }
}

/// A type's `endian` is for one word, where deku's is for each field. Without a stated size, it may
/// have been meant so.
fn swapped_word(layout: &Layout) -> TokenStream {
    let has_several = layout.fields.len() > 1
        || layout.variants().iter().any(|variant| !variant.is_plain())
        || layout.fields.iter().any(|field| field.shape.has_elements());
    let Some(endian) = layout.word_endian().filter(|_| has_several && layout.declared_size().is_none()) else {
        return TokenStream::new();
    };
    let (name, word) = (layout.name, if endian.value == Order::Lsb { "little" } else { "big" });
    let note = format!(
        "`endian` on `{name}` reverses all of its bytes, as one word. If that is meant, state its size with `bytes = N`; \
         to give each field that byte order, move `endian = {word}` to the fields"
    );
    warning(&Ident::new("endian", endian.key.span()), &note)
}

/// `tag = 1 | 2` is the tag 3, and looks like a pattern for either.
fn tags_as_pattern(variant: &Variant) -> Option<TokenStream> {
    fn is_pattern(written: &Expr) -> bool {
        match written {
            Expr::Binary(or) => matches!(or.op, BinOp::BitOr(_)) && is_pattern(&or.left) && is_pattern(&or.right),
            other => matches!(other, Expr::Lit(_) | Expr::Path(_)),
        }
    }
    let Tags::Number(tag @ Expr::Binary(or)) = &variant.tags else { return None };
    let BinOp::BitOr(bar) = or.op else { return None };
    let note = "this is one tag, the bitwise or. To match either, write `tag = [a, b]`; if one is meant, put it in parentheses";
    (variant.attrs.tag.is_some() && is_pattern(tag)).then(|| warning(&Ident::new("tag", bar.span), note))
}
