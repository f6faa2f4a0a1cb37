//! One field's way between a value and its code, in a `const fn`. The runtime's `constant` module has the rules.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Expr;

use super::checks::leaf_size;
use super::schema;
use super::tokens::{bound, element, local, none_byte_order, none_code, option, order_tokens, scale_and_bias};
use crate::attr::value;
use crate::expr::syntax::{bare, is_float};
use crate::field::Field;
use crate::shape::Shape;

/// Three expressions. The first two are of the local `code`, and the last of `value`, a reference. All may use `order`, and
/// the second `is_valid`.
pub struct Conversion {
    pub is_valid: TokenStream,
    pub value: TokenStream,
    pub code: TokenStream,
}

/// Whether its attributes allow it. Its type has the last word, in [`exists`].
pub fn is_possible(field: &Field) -> bool {
    let (attrs, is_primitive) = (&field.attrs, field.primitive().is_some());
    let needs_cursor =
        attrs.with.is_some() || attrs.args.is_some() || attrs.planes.is_some() || attrs.any_order().is_some();
    let is_of_numbers =
        |range| field.range_of_numbers().is_some() || is_primitive && matches!(bare(range), Expr::Range(_));
    let is_plain = |layer: &Shape| match layer {
        Shape::Leaf(_) | Shape::Array(..) | Shape::Sentinel(_) => true,
        Shape::Via(ty, _) => field.is_scaled() && is_float(ty) && is_primitive,
        _ => false,
    };
    !needs_cursor
        && !field.takes_no_bits
        && field.varying().is_none()
        && (is_primitive || attrs.endian.is_none())
        && value(&attrs.range).is_none_or(is_of_numbers)
        && field.shape.layers().all(is_plain)
}

fn form(field: &Field) -> TokenStream {
    let leaf = field.shape.leaf();
    quote!(__rt::CodecFor::<#leaf>::CONSTANT)
}

pub fn exists(field: &Field) -> TokenStream {
    let form = form(field);
    quote!(__rt::exists(&#form))
}

pub fn conversion(field: &Field) -> Conversion {
    layer(field, &field.shape)
}

fn layer(field: &Field, shape: &Shape) -> Conversion {
    match shape {
        Shape::Array(len, element) => array(len, &schema::size(field, element, false), layer(field, element)),
        Shape::Sentinel(inner) => sentinel(field, layer(field, inner)),
        Shape::Via(float, inner) => {
            let (Conversion { is_valid, value: steps, code }, value) = (layer(field, inner), local("value"));
            let (stored, home, [scale, bias]) =
                (shape.leaf(), element(field), scale_and_bias(field).unwrap_or_default());
            let code = quote!(match __rt::steps(*#value as __rt::f64, #scale, #bias, #home.home()) {
                __rt::Some(#value) => { let #value = &(#value as #stored); #code }
                __rt::None => __rt::None,
            });
            Conversion { is_valid, value: quote!(((#steps as __rt::f64 * #scale + #bias) as #float)), code }
        }
        _ => leaf(field),
    }
}

fn leaf(field: &Field) -> Conversion {
    let (form, size, [code, value, order]) = (form(field), leaf_size(field), ["code", "value", "order"].map(local));
    let bits = match field.literal_width().map(|bits| bits as u32) {
        Some(bits) if field.primitive().is_some() => quote!(#bits),
        _ => quote!(#size.min_bits() as __rt::u32),
    };
    let of = |function: TokenStream, argument: &dyn quote::ToTokens| quote!(#form.#function(#argument, #bits, #order));
    let (to_code, is_known) = (of(quote!(code), &value), local("is_valid"));
    let value_of = |code: &dyn quote::ToTokens| quote!(#form.value(#code, #bits, #order, #is_known));
    if !has_numeral(field) {
        return Conversion { is_valid: of(quote!(is_valid), &code), value: value_of(&code), code: to_code };
    }
    let numeral = numeral(field, &bits);
    let plain = quote!(#numeral.plain(#code, #order));
    let is_valid = of(quote!(is_valid), &plain);
    Conversion {
        is_valid: quote!((#is_valid && #numeral.allows(#plain))),
        value: value_of(&plain),
        code: quote!(#numeral.stored(#to_code, #order)),
    }
}

/// Whether its code is other than its number, or not all of those are valid.
pub fn has_numeral(field: &Field) -> bool {
    field.attrs.endian.is_some() || field.attrs.zigzag.is_some() || field.attrs.range.is_some()
}

fn numeral(field: &Field, bits: &TokenStream) -> TokenStream {
    let (attrs, element) = (&field.attrs, element(field));
    let (byte_order, zigzag) = (option(value(&attrs.endian).copied().map(order_tokens)), attrs.zigzag.is_some());
    let [least, most] = match value(&attrs.range).map(bare) {
        Some(Expr::Range(range)) => {
            let past = i128::from(matches!(range.limits, syn::RangeLimits::HalfOpen(_)));
            let [start, end] = [&range.start, &range.end].map(|end| end.as_ref().map(|end| bound(field, end)));
            [start, end.map(|end| quote!(#end.sub(__rt::Number::signed(#past))))]
        }
        _ => [None, None],
    }
    .map(option);
    quote!((const { __rt::Numeral {
        bits: #bits, is_signed: #element.is_signed(), byte_order: #byte_order, zigzag: #zigzag, range: [#least, #most],
    } }))
}

fn sentinel(field: &Field, inner: Conversion) -> Conversion {
    let (size, byte_order, [code, value, order]) =
        (leaf_size(field), none_byte_order(field), ["code", "value", "order"].map(local));
    let number = none_code(field, &size);
    let none = quote!(__rt::none_code(#number, const { #size.min_bits() as __rt::u32 }, #byte_order, #order));
    let Conversion { is_valid, value: some, code: to_code } = inner;
    Conversion {
        is_valid: quote!((#code == #none || #is_valid)),
        value: quote!(if #code == #none { __rt::None } else { __rt::Some(#some) }),
        code: quote!(match #value {
            __rt::None => __rt::Some(#none),
            __rt::Some(#value) => match #to_code { __rt::Some(#code) if #code != #none => __rt::Some(#code), _ => __rt::None },
        }),
    }
}

fn array(len: &Expr, size: &TokenStream, element: Conversion) -> Conversion {
    let [code, value, order, is_known, index, all] = ["code", "value", "order", "is_valid", "index", "all"].map(local);
    let Conversion { is_valid, value: item, code: to_code } = element;
    let bits = quote!(const { #size.min_bits() });
    let slot = quote!(__rt::Slot::at(#index * #bits, #bits, (#len) * #bits));
    let each = |first: TokenStream, step: TokenStream| quote!(({ let (mut #all, mut #index) = (#first, 0); while #index < (#len) { #step #index += 1; } #all }));
    let own_code = quote!(let #code = #slot.get(#code, #order););
    let filler = quote!([const { let (#code, #order, #is_known) = (0, __rt::Order::Lsb, false); #item }; #len]);
    Conversion {
        is_valid: each(quote!(true), quote!(#own_code #all &= #is_valid;)),
        value: each(filler, quote!(#own_code __rt::put(&mut #all[#index], #item);)),
        code: each(
            quote!(__rt::Some(0)),
            quote! {
                let #value = &#value[#index];
                #all = match (#all, #to_code) {
                    (__rt::Some(#all), __rt::Some(#code)) => __rt::Some(#slot.set(#all, #code, #order)),
                    _ => __rt::None,
                };
            },
        ),
    }
}
