//! Spans for generated code, and searches and replacements in token streams.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Ident;

/// A span that points at the user's code, and that lints know to be a macro's.
pub fn generated(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// The spans of the first and the last token. An error in generated code that has both underlines all the tokens.
pub fn ends(tokens: impl ToTokens) -> [Span; 2] {
    let spans: Vec<_> = tokens.into_token_stream().into_iter().map(|token| token.span()).collect();
    [spans.first(), spans.last()].map(|span| span.copied().unwrap_or_else(Span::call_site))
}

/// Whether any identifier in `tokens` is one that `wanted` accepts.
pub fn mentions(tokens: TokenStream, wanted: &dyn Fn(&Ident) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(name) => wanted(&name),
        TokenTree::Group(group) => mentions(group.stream(), wanted),
        _ => false,
    })
}

/// Replaces each identifier with what `change` returns. The `bool` tells whether the identifier names a lifetime.
pub fn map_names(tokens: TokenStream, change: &mut dyn FnMut(&Ident, bool) -> TokenStream) -> TokenStream {
    let mut is_after_tick = false;
    let mapped = tokens.into_iter().map(|token| {
        let is_lifetime = is_after_tick;
        is_after_tick = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match token {
            TokenTree::Ident(name) => change(&name, is_lifetime),
            TokenTree::Group(group) => {
                let mut mapped = Group::new(group.delimiter(), map_names(group.stream(), change));
                mapped.set_span(group.span());
                mapped.into_token_stream()
            }
            token => token.into(),
        }
    });
    mapped.collect()
}

/// Replaces `Self` with `name`, for code that goes outside an impl.
pub fn replace_self(tokens: TokenStream, name: &Ident) -> TokenStream {
    map_names(tokens, &mut |ident, _| if ident == "Self" { name } else { ident }.to_token_stream())
}

/// Removes repeated names. The lists are short, and a sort would add much to this crate's compile time.
pub fn without_repeats(names: Vec<String>) -> Vec<String> {
    let mut distinct = Vec::new();
    for name in names {
        if !distinct.contains(&name) {
            distinct.push(name);
        }
    }
    distinct
}
