//! A variant's tags, as constants and as tests.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Expr;

use super::tokens::{local, order_tokens};
use crate::ast::{Layout, Variant};
use crate::attr::{Order, value};
use crate::expr::constant;
use crate::expr::literal::evaluate;
use crate::tags::{Run, Tags};

/// The width in which its tags are compared.
pub fn width(variant: &Variant) -> u32 {
    variant.tag_bits.unwrap_or(64)
}

fn mask(variant: &Variant) -> u64 {
    u64::MAX >> (64 - width(variant))
}

/// One of its tags, as a `Number`.
pub fn number(variant: &Variant, tag: &Expr) -> TokenStream {
    let bits = width(variant);
    constant::number(tag, &quote!(__rt::Home::new(#bits, false)))
}

/// The first and the last `Number` of each of its runs of numbers.
pub fn bounds(variant: &Variant) -> Vec<[TokenStream; 2]> {
    match &variant.tags {
        Tags::Number(tag) => vec![[number(variant, tag), number(variant, tag)]],
        Tags::Several(runs) => runs.iter().filter_map(|run| run_bounds(variant, run)).collect(),
        _ => Vec::new(),
    }
}

fn run_bounds(variant: &Variant, run: &Run) -> Option<[TokenStream; 2]> {
    let Run::Numbers(first, last) = run else { return None };
    let most = i128::from(mask(variant) >> u32::from(evaluate(first).is_some_and(i128::is_negative)));
    let last = last.as_ref().map_or_else(|| quote!(__rt::Number::signed(#most)), |last| number(variant, last));
    Some([number(variant, first), last])
}

fn letters(letters: &[u8]) -> TokenStream {
    let (number, len) = (letters.iter().fold(0, |high, &byte| high << 8 | u64::from(byte)), letters.len() as u32);
    quote!(__rt::TagRun::letters(#number, #len))
}

/// Its tags as an array of `TagRun`, unless they are one number or all the others.
pub fn runs(variant: &Variant) -> Option<TokenStream> {
    let run = |run: &Run| match (run, run_bounds(variant, run)) {
        (Run::Letters(text), _) => letters(text),
        (_, bounds) => {
            let bounds = bounds.into_iter().flatten();
            quote!(__rt::TagRun::numbers(#(#bounds),*))
        }
    };
    let runs = match &variant.tags {
        Tags::Letters(text) => vec![letters(text)],
        Tags::Several(runs) => runs.iter().map(run).collect(),
        _ => return None,
    };
    Some(quote!(const { [#(#runs),*] }))
}

/// The order in which letters spell a number, if the enum does not leave that to its container.
fn own_letter_order(layout: &Layout) -> Option<Order> {
    value(&layout.attrs.endian).copied().or(layout.order())
}

/// That order when the enum stands alone.
pub fn letter_order_alone(layout: &Layout) -> TokenStream {
    order_tokens(own_letter_order(layout).unwrap_or(Order::Lsb))
}

/// That order in a container of the order `outer`.
pub fn letter_order_in(layout: &Layout, outer: TokenStream) -> TokenStream {
    own_letter_order(layout).map_or(outer, order_tokens)
}

/// That order at the cursor.
pub fn letter_order(layout: &Layout) -> TokenStream {
    let cursor = local("cursor");
    letter_order_in(layout, quote!(__rt::Cursor::order(#cursor)))
}

/// Its one tag, if the macro can work that out.
pub fn literal(variant: &Variant) -> Option<u64> {
    evaluate(variant.tags.number()?).map(|tag| tag as u64 & mask(variant))
}

/// Its one tag as a `u64`, which is a literal if the macro can work it out.
pub fn sole(variant: &Variant, letter_order: &TokenStream) -> Option<TokenStream> {
    let mask = mask(variant);
    Some(match &variant.tags {
        _ if let Some(tag) = literal(variant) => quote!(#tag),
        Tags::Number(tag) => {
            let number = number(variant, tag);
            quote!(const { #number.wrapped() as __rt::u64 & #mask })
        }
        Tags::Letters(text) => {
            let run = letters(text);
            quote!(#run.first_in(#letter_order))
        }
        _ => return None,
    })
}

/// The pattern of a `match` arm for its tags, where letters have that `order`. The catch-all has none.
pub fn pattern(variant: &Variant, order: &TokenStream) -> Option<TokenStream> {
    let (code, bits) = (local("code"), width(variant));
    Some(match sole(variant, order) {
        Some(tag) if literal(variant).is_some() => tag,
        Some(tag) => quote!(#code if #code == #tag),
        None => {
            let runs = runs(variant)?;
            quote!(#code if __rt::has_tag(#runs, #code, #bits, #order))
        }
    })
}

/// A closure that tells whether a decoder would take a tag for that of `variant`, which keeps it.
pub fn is_own(layout: &Layout, variant: &Variant) -> TokenStream {
    let (kept, cursor, outer, order) = (local("kept"), local("cursor"), local("outer"), local("order"));
    let has = |other: &Variant| {
        let (pattern, bits, len) = (pattern(other, &quote!(#order))?, width(variant), width(other));
        let tag = if len < bits { quote!(__rt::start_of_tag(#kept, #bits, #len, #outer)) } else { quote!(#kept) };
        Some(quote!(match #tag { #pattern => true, _ => false }))
    };
    let test = has(variant).unwrap_or_else(|| {
        let others = layout.variants().iter().filter_map(has);
        quote!(true #(&& !#others)*)
    });
    let letter_order = letter_order_in(layout, quote!(#outer));
    quote!({
        let #outer = __rt::Cursor::order(#cursor);
        let #order = #letter_order;
        move |#kept| #test
    })
}
