//! Generates the `const` expressions that convert between one field's value and its stored bits, which the generated
//! code calls its code.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Expr;

use super::locals::local;
use super::schema;
use super::tokens::{bound, element, none_byte_order, none_code, option, order_tokens, scale_and_bias};
use crate::analysis::has_transform;
use crate::attr::value;
use crate::model::{Field, TypeShape};
use crate::syntax::bare;

/// The expressions that convert one field. Each may use the local `order`.
pub struct ConstConversion {
    /// Whether the local `code` is a valid value.
    pub is_valid: TokenStream,
    /// The value of the local `code`. May use the local `is_valid`.
    pub value: TokenStream,
    /// The code of the value that the local `value` refers to, as an `Option`.
    pub code: TokenStream,
}

/// The object that has the `const` conversions of the innermost type.
fn form(field: &Field) -> TokenStream {
    let leaf = field.shape.leaf();
    quote!(__rt::CodecFor::<#leaf>::CONSTANT)
}

/// Whether the innermost type has `const` conversions, as a constant.
pub fn exists(field: &Field) -> TokenStream {
    let form = form(field);
    quote!(__rt::exists(&#form))
}

pub fn conversion(field: &Field) -> ConstConversion {
    layer(field, &field.shape)
}

fn layer(field: &Field, shape: &TypeShape) -> ConstConversion {
    match shape {
        TypeShape::Array(len, element) => array(len, &schema::size(field, element, false), layer(field, element)),
        TypeShape::Sentinel(inner) => sentinel(field, layer(field, inner)),
        TypeShape::Via(float, inner) => {
            let (ConstConversion { is_valid, value: steps, code }, value) = (layer(field, inner), local("value"));
            let (stored, steps_element, [scale, bias]) =
                (shape.leaf(), element(field), scale_and_bias(field).unwrap_or_default());
            let code = quote!(match __rt::steps(*#value as __rt::f64, #scale, #bias, #steps_element.integer_type()) {
                __rt::Some(#value) => { let #value = &(#value as #stored); #code }
                __rt::None => __rt::None,
            });
            ConstConversion { is_valid, value: quote!(((#steps as __rt::f64 * #scale + #bias) as #float)), code }
        }
        _ => leaf(field),
    }
}

fn leaf(field: &Field) -> ConstConversion {
    let (form, size, [code, value, order]) =
        (form(field), schema::leaf_size(field), ["code", "value", "order"].map(local));
    let bits = match field.literal_width().map(|bits| bits as u32) {
        Some(bits) if field.primitive().is_some() => quote!(#bits),
        _ => quote!(#size.min_bits() as __rt::u32),
    };
    let of = |function: TokenStream, argument: &dyn quote::ToTokens| quote!(#form.#function(#argument, #bits, #order));
    let (to_code, is_known) = (of(quote!(code), &value), local("is_valid"));
    let value_of = |code: &dyn quote::ToTokens| quote!(#form.value(#code, #bits, #order, #is_known));
    if !has_transform(field) {
        return ConstConversion { is_valid: of(quote!(is_valid), &code), value: value_of(&code), code: to_code };
    }
    let const_integer = const_integer(field, &bits);
    let plain = quote!(#const_integer.plain(#code, #order));
    let is_valid = of(quote!(is_valid), &plain);
    ConstConversion {
        is_valid: quote!((#is_valid && #const_integer.allows(#plain))),
        value: value_of(&plain),
        code: quote!(#const_integer.stored(#to_code, #order)),
    }
}

/// The `ConstInteger` that applies a field's `endian`, `zigzag` and `range`.
fn const_integer(field: &Field, bits: &TokenStream) -> TokenStream {
    let (attrs, element) = (&field.attrs, element(field));
    let (byte_order, zigzag) = (option(attrs.byte_order().map(order_tokens)), attrs.zigzag.is_some());
    let [min, max] = match value(&attrs.range).map(bare) {
        Some(Expr::Range(range)) => {
            let past = i128::from(matches!(range.limits, syn::RangeLimits::HalfOpen(_)));
            let [start, end] = [&range.start, &range.end].map(|end| end.as_ref().map(|end| bound(field, end)));
            [start, end.map(|end| quote!(#end.sub(__rt::Number::signed(#past))))]
        }
        _ => [None, None],
    }
    .map(option);
    quote!((const { __rt::ConstInteger {
        bits: #bits, is_signed: #element.is_signed(), byte_order: #byte_order, zigzag: #zigzag, range: [#min, #max],
    } }))
}

fn sentinel(field: &Field, inner: ConstConversion) -> ConstConversion {
    let (size, byte_order, [code, value, order]) =
        (schema::leaf_size(field), none_byte_order(field), ["code", "value", "order"].map(local));
    let number = none_code(field, &size);
    let none = quote!(__rt::none_code(#number, const { #size.min_bits() as __rt::u32 }, #byte_order, #order));
    let ConstConversion { is_valid, value: some, code: to_code } = inner;
    ConstConversion {
        is_valid: quote!((#code == #none || #is_valid)),
        value: quote!(if #code == #none { __rt::None } else { __rt::Some(#some) }),
        code: quote!(match #value {
            __rt::None => __rt::Some(#none),
            __rt::Some(#value) => match #to_code { __rt::Some(#code) if #code != #none => __rt::Some(#code), _ => __rt::None },
        }),
    }
}

fn array(len: &Expr, size: &TokenStream, element: ConstConversion) -> ConstConversion {
    let [code, value, order, is_known, index, all] = ["code", "value", "order", "is_valid", "index", "all"].map(local);
    let ConstConversion { is_valid, value: item, code: to_code } = element;
    let bits = quote!(const { #size.min_bits() });
    let slot = quote!(__rt::BitField::at(#index * #bits, #bits, (#len) * #bits));
    let each = |first: TokenStream, step: TokenStream| {
        quote!(({
            let (mut #all, mut #index) = (#first, 0);
            while #index < (#len) { #step #index += 1; }
            #all
        }))
    };
    let own_code = quote!(let #code = #slot.get(#code, #order););
    let initial_value = quote!([const { let (#code, #order, #is_known) = (0, __rt::Order::Lsb, false); #item }; #len]);
    ConstConversion {
        is_valid: each(quote!(true), quote!(#own_code #all &= #is_valid;)),
        value: each(initial_value, quote!(#own_code __rt::put(&mut #all[#index], #item);)),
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
