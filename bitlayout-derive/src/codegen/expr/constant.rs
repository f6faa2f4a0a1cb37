//! Generates the expressions that the compiler evaluates: sizes, tags, codes and bounds.
//!
//! A literal with no suffix takes the `IntegerType` of the other operand, or else `default_type`, which is that of the
//! field or the tag which the result is for.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Ident, Lit, Type, UnOp};

use crate::syntax::{
    BranchPart, any_operand, bare, diverges, evaluate, generated, has_branches, has_integer_literal, has_operator,
    is_arithmetic, is_exact_method, is_float, is_guarded_method, is_shift, is_untyped, map_branches, name_of,
    numeric_operator, takes_width, takes_width_from, untyped_literal,
};

/// A size or an offset, as the integer type `ty`.
pub fn size(expr: &Expr, ty: &str) -> TokenStream {
    let ty = Ident::new(ty, Span::call_site());
    match evaluate(expr) {
        Some(value) => Literal::i128_unsuffixed(value).into_token_stream(),
        None if is_computed(expr) => {
            let number = exact(expr, &quote!(__rt::IntegerType::NONE));
            quote_spanned!(generated(expr.span())=> (const { __rt::check::size(#number) } as __rt::#ty))
        }
        None => {
            let expr = bare(expr);
            quote!(((#expr) as __rt::#ty))
        }
    }
}

/// A constant as a `Number`. A literal in it that no operand gives a type takes the type `default_type`.
pub fn number(expr: &Expr, default_type: &TokenStream) -> TokenStream {
    match evaluate(expr) {
        Some(value) => quote!(__rt::Number::signed(#value)),
        None if is_computed(expr) => integer(expr, default_type),
        // The constant may be a variant or a `char`, which only a cast makes a number of.
        None => {
            let expr = bare(expr);
            quote!(__rt::Number::signed((#expr) as __rt::i128))
        }
    }
}

/// A constant that is known to be an integer, as a `Number`.
pub fn integer(expr: &Expr, default_type: &TokenStream) -> TokenStream {
    let number = exact(expr, default_type);
    quote!(const { #number.or_at(#default_type).settled() })
}

/// Whether an operator or a literal shows `expr` to be an integer.
fn is_computed(expr: &Expr) -> bool {
    has_operator(expr)
        || has_integer_literal(expr)
        || any_operand(expr, &|part| matches!(part, Expr::Cast(cast) if is_exact_cast(cast)))
}

fn is_exact_cast(cast: &syn::ExprCast) -> bool {
    let is_fraction = |part: &Expr| match part {
        Expr::Lit(literal) => matches!(literal.lit, Lit::Float(_)),
        Expr::Cast(cast) => is_float(&cast.ty),
        _ => false,
    };
    let is_to_integer = !matches!(*cast.ty, Type::Infer(_))
        && !is_float(&cast.ty)
        && name_of(&cast.ty).is_some_and(|(name, _)| name != "char");
    is_to_integer && has_operator(&cast.expr) && !any_operand(&cast.expr, &is_fraction)
}

fn operation(whole: &Expr, binary: &syn::ExprBinary, method: &str, default_type: &TokenStream) -> TokenStream {
    let none = quote!(__rt::IntegerType::NONE);
    let default_type_of = |side: &Expr, other: &Expr| {
        if takes_width_from(binary.op, side, other) {
            let other = exact(other, &none);
            quote!(#other.integer_type())
        } else {
            default_type.clone()
        }
    };
    let left = exact(&binary.left, &default_type_of(&binary.left, &binary.right));
    let right = exact(
        &binary.right,
        &if is_shift(binary.op) { none.clone() } else { default_type_of(&binary.right, &binary.left) },
    );
    let method = if method == "shl" && !is_untyped(&binary.left) { "shl_dropping" } else { method };
    let (method, width) =
        (Ident::new(method, generated(whole.span())), takes_width(whole).then(|| quote!(.or_at(#default_type))));
    quote!(#left #width.#method(#right))
}

/// `expr` with each operation as a method of `Number`. `default_type` is for the literals that no operand gives a type.
fn exact(expr: &Expr, default_type: &TokenStream) -> TokenStream {
    let (expr, span) = (bare(expr), generated(expr.span()));
    let call = |receiver: &Expr, method: &str, arguments: &[&Expr]| {
        let (receiver, method) = (exact(receiver, default_type), Ident::new(method, span));
        let arguments = arguments.iter().map(|argument| exact(argument, default_type));
        quote!(#receiver.#method(#(#arguments),*))
    };
    match expr {
        _ if let Some(value) = untyped_literal(expr) => quote!(__rt::Number::unsigned(#value)),
        _ if diverges(expr) => expr.to_token_stream(),
        Expr::Binary(binary) if let Some(method) = numeric_operator(binary.op) => {
            operation(expr, binary, method, default_type)
        }
        Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }) => call(expr, "neg", &[]),
        Expr::Unary(syn::ExprUnary { op: UnOp::Not(_), expr, .. }) => call(expr, "not", &[]),
        Expr::MethodCall(method)
            if is_guarded_method(&method.method) || is_exact_method(&method.method) && is_arithmetic(expr) =>
        {
            call(&method.receiver, &method.method.to_string(), &method.args.iter().collect::<Vec<_>>())
        }
        Expr::Cast(cast) if is_exact_cast(cast) => {
            let ty = &cast.ty;
            let target = quote!(<#ty as __rt::Exact>::TYPE);
            let number = exact(&cast.expr, &quote!(__rt::IntegerType::NONE));
            quote!(#number.cast(#target))
        }
        _ if has_branches(expr) => {
            let choice = map_branches(expr, &mut |part| {
                if let BranchPart::Branch(branch) = part {
                    *branch = Expr::Verbatim(exact(branch, default_type));
                }
            });
            quote_spanned!(span=> (#choice))
        }
        _ => quote_spanned!(span=> __rt::Number::typed((#expr) as __rt::u128, __rt::IntegerType::of(&(#expr)))),
    }
}
