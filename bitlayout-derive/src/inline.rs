//! The `#[inlined]` attribute, which the `bitlayout` crate puts on its own hot functions.
//!
//! The fast path relies on inlining to turn bit offsets into constants, so most of that crate must be
//! `#[inline(always)]` in optimised builds. One attribute on an `impl` says so for all of its functions.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// Inlining is forced only without debug assertions: an unoptimised build would copy the code into every field and
/// never simplify it.
fn attribute() -> TokenStream {
    "#[cfg_attr(not(debug_assertions), inline(always))]".parse().expect("these are tokens")
}

/// Marks a function, or each function of an `impl` or a trait that has no `#[inline]` or `#[cold]` of its own.
pub fn expand(item: TokenStream) -> TokenStream {
    let mut tokens: Vec<_> = item.into_iter().collect();
    if has_word(&tokens, "fn") {
        return attribute().into_iter().chain(tokens).collect();
    }
    if let Some(TokenTree::Group(body)) = tokens.last_mut() {
        let span = body.span();
        *body = Group::new(Delimiter::Brace, mark_members(&body.stream().into_iter().collect::<Vec<_>>()));
        body.set_span(span);
    }
    tokens.into_iter().collect()
}

// Members are found in the tokens, since parsing a syntax tree would slow every user's clean build.
fn mark_members(tokens: &[TokenTree]) -> TokenStream {
    let mut marked = TokenStream::new();
    for member in tokens.split_inclusive(is_block) {
        let is_semicolon = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ';');
        let (bodiless, last) = member.split_at(member.iter().rposition(is_semicolon).map_or(0, |index| index + 1));
        marked.extend(bodiless.iter().cloned());
        if has_word(last, "fn") && !last.iter().any(chooses_inlining) {
            marked.extend(attribute());
        }
        marked.extend(last.iter().cloned());
    }
    marked
}

fn has_word(tokens: &[TokenTree], word: &str) -> bool {
    tokens.iter().any(|token| matches!(token, TokenTree::Ident(ident) if ident == word))
}

fn is_block(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

fn chooses_inlining(token: &TokenTree) -> bool {
    let TokenTree::Group(group) = token else { return false };
    let name: Vec<_> = group.stream().into_iter().take(1).collect();
    group.delimiter() == Delimiter::Bracket && (has_word(&name, "inline") || has_word(&name, "cold"))
}

#[test]
fn only_bodies_without_a_choice_are_marked() {
    use quote::quote;

    let mark = attribute();
    let marked = expand(quote!(
        trait T {
            const N: u8 = 1;
            fn a();
            fn b() {}
            #[cold]
            fn c() {}
            fn d() -> [u8; 1] {}
        }
    ));
    let expected =
        quote!(trait T { const N: u8 = 1; fn a(); #mark fn b() {} #[cold] fn c() {} #mark fn d() -> [u8; 1] {} });
    assert_eq!(marked.to_string(), expected.to_string());
}
