//! Generates the expressions over fields and context. Each becomes an `Option`, which is `None` if an operation fails.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprClosure, Ident, Type};

use super::rewriter::{Rewriter, failure, is_generic_integer};
use crate::syntax::{
    Scope, bare, ends, evaluate, generated, is_arithmetic, is_other_than_integer, needs_inference, resolve,
};

/// A count or a width, as an `Option<i128>`.
pub fn quantity(expr: &Expr, scope: Scope) -> TokenStream {
    if let Some(value) = evaluate(expr) {
        return quote!(__rt::Some(#value));
    }
    let (mut rewriter, resolved) = (Rewriter::default(), resolve(expr, scope));
    let span = generated(expr.span());
    if let Expr::Verbatim(variable) = bare(&resolved)
        && !is_generic_integer(variable)
    {
        return quote_spanned!(span=> __rt::Exact::quantity(#variable));
    }
    let number = rewriter.exact(&resolved);
    let quantity = rewriter.step(quote_spanned!(span=> __rt::Exact::quantity(#number)));
    rewriter.finish(quantity, span)
}

/// The size that `bytes` gives a region, as an `Option<RegionLength>`.
pub fn region_len(expr: &Expr, scope: Scope) -> TokenStream {
    let (mut rewriter, span) = (Rewriter::default(), generated(expr.span()));
    let size = rewriter.borrowed(&resolve(expr, scope));
    let region_len = rewriter.step(quote_spanned!(span=> __rt::RegionSize::length(#size)));
    rewriter.finish(region_len, span)
}

/// An enum's `tag`, as an `Option<Number>`.
pub fn tag(expr: &Expr, order: &TokenStream, scope: Scope) -> TokenStream {
    let (mut rewriter, span) = (Rewriter::default(), generated(expr.span()));
    let tag = rewriter.borrowed(&resolve(expr, scope));
    rewriter.finish(quote_spanned!(span=> __rt::AsTag::as_tag(#tag, #order)), span)
}

/// An `order`, as an `Option<Order>`.
pub fn order(expr: &Expr, scope: Scope) -> TokenStream {
    let with_words = |name: &Ident| {
        let word = ["lsb", "msb"].iter().position(|word| name == word).map(|index| ["Lsb", "Msb"][index]);
        scope(name).or_else(|| word.map(|word| Ident::new(word, name.span())).map(|word| quote!(__rt::Order::#word)))
    };
    let (mut rewriter, span) = (Rewriter::default(), generated(expr.span()));
    let (order, name) = (rewriter.typed(&resolve(expr, &with_words)), Ident::new("__order", span));
    rewriter.finish(quote_spanned!(span=> { let #name: __rt::Order = #order; #name }), span)
}

/// A value for a field or a state of type `ty`, as a `Result`. A number is evaluated exactly, and must then fit. With
/// `takes_numbers`, that holds even if `ty` is not spelt as an integer.
pub fn value(expr: &Expr, ty: &Type, takes_numbers: bool, scope: Scope) -> TokenStream {
    let (mut rewriter, resolved, span) = (Rewriter::default(), resolve(expr, scope), generated(expr.span()));
    if needs_inference(expr) || !takes_numbers && is_other_than_integer(ty) {
        let (value, name) = (rewriter.typed(&resolved), Ident::new("__value", span));
        let value = rewriter.finish(quote_spanned!(span=> { let #name: #ty = #value; #name }), span);
        return quote!(__rt::computed(#value));
    }
    let value = rewriter.exact(&resolved);
    let value = rewriter.finish(value, span);
    quote_spanned!(span=> __rt::fitted::<#ty, _>(#value))
}

/// A closure's pattern, and its body with the variables of the layout resolved.
pub fn closure_parts(closure: &ExprClosure, scope: Scope) -> (TokenStream, Expr) {
    let Expr::Closure(resolved) = resolve(&Expr::Closure(closure.clone()), scope) else {
        unreachable!("a resolved closure is a closure")
    };
    let pattern = &resolved.inputs[0];
    (quote!(#pattern), *resolved.body)
}

/// A `when`, as an `Option<bool>`.
pub fn condition(expr: &Expr, scope: Scope) -> TokenStream {
    let mut rewriter = Rewriter::for_condition();
    let (holds, span) = (rewriter.typed(&resolve(expr, scope)), generated(expr.span()));
    let name = Ident::new("__holds", span);
    rewriter.finish(quote_spanned!(span=> { let #name: __rt::bool = #holds; #name }), span)
}

/// Passes the comma-terminated `args` to `build`, and gives the result as an `Option`. `is_copied` is for the arguments
/// of a context, which are `Copy`.
pub fn with_arguments(
    args: &[Expr],
    is_copied: bool,
    scope: Scope,
    build: impl FnOnce(TokenStream) -> TokenStream,
) -> TokenStream {
    let (mut rewriter, failure) = (Rewriter::default(), failure());
    let args = args.iter().map(|arg| {
        let resolved = resolve(arg, scope);
        let mut value = rewriter.typed(&resolved);
        // With `*&`, a number of the wrong type gets one error, which underlines the whole argument.
        if is_copied && (is_arithmetic(arg) && !needs_inference(arg) || matches!(bare(&resolved), Expr::Verbatim(_))) {
            let [first, last] = ends(arg).map(generated);
            value = quote_spanned!(first=> *&).into_iter().chain(quote_spanned!(last=> (#value))).collect();
        }
        if rewriter.has_failure { quote!(#failure.or(#value)?) } else { value }
    });
    let built = build(quote!(#(#args,)*));
    rewriter.finish(built, Span::mixed_site())
}

/// Marks a field whose type is a type parameter, and which its attributes show to be an integer though no bound does.
pub fn generic_integer(variable: &TokenStream) -> TokenStream {
    quote!((*__rt::generic_integer(&#variable)))
}
