//! Small pieces of generated code that several parts use.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{Expr, Ident};

use super::expr::constant;
use crate::attr::{Endian, Order, value};
use crate::model::{Field, Layout};
use crate::syntax::{BuiltInInt, bare};

/// The path to the `bitlayout` crate.
pub fn root(layout: &Layout) -> TokenStream {
    value(&layout.attrs.crate_path).map_or_else(|| quote!(::bitlayout), ToTokens::to_token_stream)
}

/// The smallest unsigned integer of at least `bits`.
pub fn word_type(bits: i128) -> Ident {
    format_ident!("u{}", (bits as u32).next_power_of_two().max(8))
}

/// The `Schema` of `Self`.
pub fn own_schema() -> TokenStream {
    quote!(<Self as __bitlayout::Layout>::__SCHEMA)
}

/// Forces inlining in optimised builds. An unoptimised build would copy the code into every field and never fold it.
pub fn inline_always() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))] )
}

/// The `Element` of a field's innermost type. What a custom codec stores counts as a plain integer.
pub fn element(field: &Field) -> TokenStream {
    if !field.has_layout() {
        return quote!(<__rt::u8 as __bitlayout::Layout>::__ELEMENT);
    }
    let leaf = field.shape.leaf();
    quote!(<#leaf as __bitlayout::Layout>::__ELEMENT)
}

/// A field's `none` code as a `Number`, given the `Size` of the value inside the `Option`.
pub fn none_code(field: &Field, size: &TokenStream) -> Option<TokenStream> {
    let is_signed = none_is_signed(field);
    Some(constant::number(
        value(&field.attrs.none)?,
        &quote!(__rt::IntegerType::new(#size.min_bits() as __rt::u32, #is_signed)),
    ))
}

/// Whether the field's `none` code is stored with a sign, as a constant.
pub fn none_is_signed(field: &Field) -> TokenStream {
    let element = element(field);
    match field.primitive() {
        _ if field.attrs.zigzag.is_some() || field.attrs.with.is_some() => quote!(false),
        Some(BuiltInInt { signed, .. }) => quote!(#signed),
        None => quote!((#element.is_signed() && #element.count == 1)),
    }
}

/// A bound of a range of numbers, as a `Number`.
pub fn bound(field: &Field, bound: &Expr) -> TokenStream {
    let element = element(field);
    constant::integer(bound, &quote!(#element.integer_type()))
}

/// An array, a byte string or a constant of either, as a slice.
pub fn byte_slice(expr: &Expr) -> TokenStream {
    match bare(expr) {
        literal @ Expr::Lit(_) => quote!(__rt::bytes(#literal)),
        // A method call, unlike a coercion, finds the slice behind any number of references.
        expr => quote!(const { __rt::bytes(const { &(#expr) }.split_at(0).1) }),
    }
}

/// A field's `scale` and `bias` as two `f64`, if it has either.
pub fn scale_and_bias(field: &Field) -> Option<[TokenStream; 2]> {
    let (scale, bias) = (value(&field.attrs.scale), value(&field.attrs.bias));
    let float = |written: Option<&Expr>, default: f64| {
        written.map(bare).map_or_else(|| quote!(#default), |written| quote!(((#written) as __rt::f64)))
    };
    scale.or(bias).map(|_| [float(scale, 1.0), float(bias, 0.0)])
}

pub fn order_tokens(order: Order) -> TokenStream {
    match order {
        Order::Lsb => quote!(__rt::Order::Lsb),
        Order::Msb => quote!(__rt::Order::Msb),
    }
}

pub fn endian_tokens(endian: Endian) -> TokenStream {
    match endian {
        Endian::Little => quote!(__rt::Endian::Little),
        Endian::Big => quote!(__rt::Endian::Big),
    }
}

/// Whether an expression that uses `members` of the innermost type of `field` can see a value that the encoder
/// rewrites, as a constant. `None` stands for any member.
pub fn sees_computed(field: &Field, members: Option<Vec<String>>) -> TokenStream {
    let (ty, is_scaled) = (field.shape.leaf(), field.is_scaled());
    if is_scaled || !field.is_nested() {
        return quote!(#is_scaled);
    }
    // The conversion of `via` may make any member from any other.
    let members = members.filter(|_| field.attrs.via.is_none());
    let members = option(members.map(|names| quote!(&[#(#names),*])));
    quote!(const { __rt::sees_computed(<#ty as __bitlayout::Layout>::__SCHEMA, #members) })
}

/// `value` as an expression of type `Option`.
pub fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(__rt::None), |value| quote!(__rt::Some(#value)))
}

/// The order of the bytes of a field's `none` code, as an `Option`.
pub fn none_byte_order(field: &Field) -> TokenStream {
    let element = element(field);
    match field.attrs.byte_order().map(order_tokens) {
        None if field.is_nested() => quote!(const { #element.code_order() }),
        endian => option(endian),
    }
}
