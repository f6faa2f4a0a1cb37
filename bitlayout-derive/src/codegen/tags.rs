//! Generates a variant's tags as constants, as patterns and as tests.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Expr;

use super::expr::constant;
use super::locals::local;
use super::tokens::order_tokens;
use crate::attr::Order;
use crate::model::{Layout, TagEntry, TagSet, Variant};
use crate::syntax::evaluate;

/// A numeric tag of `variant`, as a `Number`.
pub fn number(variant: &Variant, tag: &Expr) -> TokenStream {
    let bits = variant.tag_width();
    constant::number(tag, &quote!(__rt::IntegerType::new(#bits, false)))
}

/// The first and the last `Number` of each range of a variant's numeric tags.
pub fn bounds(variant: &Variant) -> Vec<[TokenStream; 2]> {
    match &variant.tags {
        TagSet::Number(tag) => vec![[number(variant, tag), number(variant, tag)]],
        TagSet::Several(runs) => runs.iter().filter_map(|run| run_bounds(variant, run)).collect(),
        _ => Vec::new(),
    }
}

fn run_bounds(variant: &Variant, run: &TagEntry) -> Option<[TokenStream; 2]> {
    let TagEntry::Numbers(first, last) = run else { return None };
    let max = i128::from(variant.tag_mask() >> u32::from(evaluate(first).is_some_and(i128::is_negative)));
    let last = last.as_ref().map_or_else(|| quote!(__rt::Number::signed(#max)), |last| number(variant, last));
    Some([number(variant, first), last])
}

fn byte_string(bytes: &[u8]) -> TokenStream {
    let (number, len) = (bytes.iter().fold(0, |high, &byte| high << 8 | u64::from(byte)), bytes.len() as u32);
    quote!(__rt::TagRun::letters(#number, #len))
}

/// A variant's tags as an array of `TagRun`, unless it has one number or is the catch-all.
pub fn runs(variant: &Variant) -> Option<TokenStream> {
    let run = |run: &TagEntry| match (run, run_bounds(variant, run)) {
        (TagEntry::ByteString(text), _) => byte_string(text),
        (_, bounds) => {
            let bounds = bounds.into_iter().flatten();
            quote!(__rt::TagRun::numbers(#(#bounds),*))
        }
    };
    let runs = match &variant.tags {
        TagSet::ByteString(text) => vec![byte_string(text)],
        TagSet::Several(runs) => runs.iter().map(run).collect(),
        _ => return None,
    };
    Some(quote!(const { [#(#runs),*] }))
}

/// The order in which a byte string spells a number, unless the enum leaves that to its container.
fn own_byte_order(layout: &Layout) -> Option<Order> {
    layout.attrs.byte_order().or(layout.order())
}

/// The order of a byte-string tag when the enum has no container.
pub fn byte_order_alone(layout: &Layout) -> TokenStream {
    order_tokens(own_byte_order(layout).unwrap_or(Order::Lsb))
}

/// The order of a byte-string tag in a container whose order is `outer`.
pub fn byte_order_in(layout: &Layout, outer: TokenStream) -> TokenStream {
    own_byte_order(layout).map_or(outer, order_tokens)
}

/// The order of a byte-string tag at the cursor.
pub fn byte_order(layout: &Layout) -> TokenStream {
    let cursor = local("cursor");
    byte_order_in(layout, quote!(__rt::Cursor::order(#cursor)))
}

/// A variant's only tag as a `u64`, which is a literal if the macro can evaluate it.
pub fn sole(variant: &Variant, byte_order: &TokenStream) -> Option<TokenStream> {
    let mask = variant.tag_mask();
    Some(match &variant.tags {
        _ if let Some(tag) = variant.literal_tag() => quote!(#tag),
        TagSet::Number(tag) => {
            let number = number(variant, tag);
            quote!(const { #number.wrapped() as __rt::u64 & #mask })
        }
        TagSet::ByteString(text) => {
            let run = byte_string(text);
            quote!(#run.first_in(#byte_order))
        }
        _ => return None,
    })
}

/// The pattern that matches a variant's tags, where byte strings have the given `order`. The catch-all has none.
pub fn pattern(variant: &Variant, order: &TokenStream) -> Option<TokenStream> {
    let (code, bits) = (local("code"), variant.tag_width());
    Some(match sole(variant, order) {
        Some(tag) if variant.literal_tag().is_some() => tag,
        Some(tag) => quote!(#code if #code == #tag),
        None => {
            let runs = runs(variant)?;
            quote!(#code if __rt::has_tag(#runs, #code, #bits, #order))
        }
    })
}

/// A closure that tells whether a decoder would choose `variant` for the tag that its first field holds.
pub fn is_own(layout: &Layout, variant: &Variant) -> TokenStream {
    let (kept, cursor, outer, order) = (local("kept"), local("cursor"), local("outer"), local("order"));
    let has = |other: &Variant| {
        let (pattern, bits, len) = (pattern(other, &quote!(#order))?, variant.tag_width(), other.tag_width());
        let tag = if len < bits { quote!(__rt::start_of_tag(#kept, #bits, #len, #outer)) } else { quote!(#kept) };
        Some(quote!(match #tag { #pattern => true, _ => false }))
    };
    let test = has(variant).unwrap_or_else(|| {
        let others = layout.variants().iter().filter_map(has);
        quote!(true #(&& !#others)*)
    });
    let byte_order = byte_order_in(layout, quote!(#outer));
    quote!({
        let #outer = __rt::Cursor::order(#cursor);
        let #order = #byte_order;
        move |#kept| #test
    })
}
