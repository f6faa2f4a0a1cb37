//! Parses the value of `span`: one bit, a range of bits, or a list of either.

use quote::quote_spanned;
use syn::spanned::Spanned;
use syn::{Expr, LitInt, RangeLimits, parse_quote, parse_quote_spanned};

use crate::syntax::{bare, evaluate, refuse};

/// The first and the last bit of each piece of a span.
pub fn pieces(written: &Expr) -> syn::Result<Vec<[Expr; 2]>> {
    let all = match bare(written) {
        Expr::Array(list) => list.elems.iter().map(piece).collect::<syn::Result<_>>()?,
        _ => vec![piece(written)?],
    };
    if all.is_empty() { refuse(written, "this list has no bit in it; add one") } else { Ok(all) }
}

fn piece(written: &Expr) -> syn::Result<[Expr; 2]> {
    let ends = match bare(written) {
        Expr::Range(range) => match (range.start.as_deref(), range.end.as_deref(), range.limits) {
            (Some(first), Some(last), RangeLimits::Closed(_)) => [first.clone(), last.clone()],
            (Some(first), Some(end), _) => [first.clone(), parse_quote!((#end) - 1)],
            _ => return refuse(written, "a range of bits has both ends; write it like `4..=7`"),
        },
        _ => [written.clone(), written.clone()],
    };
    match ends.each_ref().map(evaluate) {
        [Some(first), Some(last)] if first > last => {
            refuse(written, "a range of bits goes upwards; write the lower number first, such as `4..=7`")
        }
        bits if bits.iter().flatten().any(|bit| !(0..128).contains(bit)) => {
            refuse(written, "a bit's number is from 0 to 127")
        }
        _ => Ok(ends),
    }
}

/// The number of bits in `pieces`, located at `written`.
pub fn width(pieces: &[[Expr; 2]], written: &Expr) -> Expr {
    let each = pieces.iter().map(|[first, last]| quote_spanned!(written.span()=> ((#last) - (#first) + 1)));
    let sum = parse_quote_spanned!(written.span()=> #(#each)+*);
    match evaluate(&sum).map(|bits| LitInt::new(&bits.to_string(), written.span())) {
        Some(literal) => parse_quote!(#literal),
        None => sum,
    }
}
