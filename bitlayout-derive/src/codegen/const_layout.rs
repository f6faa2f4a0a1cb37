//! Generates the `const fn` conversions between a small layout and its integer, so that it can be a field of a packed
//! type.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::const_field::ConstConversion;
use super::locals::{field_local, local};
use super::tokens::{inline_always, own_schema, word_type};
use super::{const_field, tags};
use crate::analysis::{FieldGroup, has_literal_tags, has_transform, is_const_layout};
use crate::model::{Layout, TagSet, TypeShape, Variant};
use crate::syntax::{BuiltInInt, replace_self};

/// Returns the type for `Layout::__ConstCodec`, and the items that define that type.
pub fn expand(layout: &Layout, groups: &[FieldGroup]) -> (TokenStream, Option<TokenStream>) {
    if !is_const_layout(layout) {
        return (quote!(__rt::NoConstCodec<Self>), None);
    }
    let [code, value, order, parts, is_known] = ["code", "value", "order", "parts", "is_valid"].map(local);
    let (name, own) = (layout.name, own_schema());
    let ConstConversion { is_valid, value: from_word, code: to_word } = match &layout.variants {
        Some(_) => variants(layout, groups),
        None => {
            let (conversion, borrow, item) = (fields(&groups[0], quote!(#parts)), groups[0].borrow(), local("item"));
            let code = &conversion.code;
            ConstConversion { code: quote!({ let #item = #value; #borrow #code }), ..conversion }
        }
    };
    let exists = layout.all_fields().filter(|field| field.is_opaque()).map(const_field::exists);
    let start =
        |code: TokenStream| quote!(let #parts = __rt::ConstWord::new(#own, #code, #order); let #order = #parts.order;);
    let (unpack, empty) = (start(quote!(#code)), start(quote!(0)));
    let inline = inline_always();
    let [exists, is_valid, from_word, to_word] = [
        quote!(__rt::is_word(#own) #(&& #exists)*),
        quote!(#unpack #is_valid),
        quote!(#unpack #from_word),
        quote!(#empty __rt::ConstWord::code(#to_word)),
    ]
    .map(|body| replace_self(body, name));
    // The type is generic, so that nothing in it is evaluated unless a packed type uses it.
    let items = quote! {
        #[doc(hidden)]
        pub struct __ConstCodec<const __LAZY: __rt::bool>;

        impl<const __LAZY: __rt::bool> __rt::ConstCodec for __ConstCodec<__LAZY> {
            const INSTANCE: Self = Self;
            const EXISTS: __rt::bool = #exists;
            type Getter = __rt::CheckedGetter;
        }

        #[doc(hidden)]
        #[allow(dead_code, private_interfaces)]
        #[automatically_derived]
        impl<const __LAZY: __rt::bool> __ConstCodec<__LAZY> {
            #inline
            pub const fn is_valid(&self, #code: __rt::u128, _: __rt::u32, #order: __rt::Order) -> __rt::bool { #is_valid }

            #inline
            pub const fn value(&self, #code: __rt::u128, _: __rt::u32, #order: __rt::Order, #is_known: __rt::bool) -> #name { #from_word }

            #inline
            pub const fn code(&self, #value: &#name, _: __rt::u32, #order: __rt::Order) -> __rt::Option<__rt::u128> { #to_word }
        }
    };
    (quote!(__ConstCodec<true>), Some(items))
}

/// Converts a group of fields. The value is read from the local `parts`, and the field locals are added to `code`, an
/// expression of type `ConstWord`.
fn fields(group: &FieldGroup, mut code: TokenStream) -> ConstConversion {
    let [own_code, value, parts] = ["code", "value", "parts"].map(local);
    let variant = group.variant.filter(|_| !group.fields.is_empty()).map(|(index, _)| quote!(.variant(#index)));
    let (mut checks, mut values) = (Vec::new(), Vec::new());
    code.extend(variant.clone());
    for (index, field) in group.fields.iter().enumerate() {
        let (member, name, ty) = (&field.member, field_local(index), field.ty);
        // Most fields are plain integers, and this form of them compiles the fastest.
        let is_plain = matches!(field.shape, TypeShape::Leaf(_)) && !has_transform(field);
        if let Some(BuiltInInt { signed, .. }) = field.primitive().filter(|primitive| is_plain && primitive.bits > 1) {
            values.push(quote!(#member: #parts #variant.integer(#index, #signed) as #ty));
            code.extend(quote!(.with_integer(#index, *#name as __rt::u128, #signed)));
            continue;
        }
        let ConstConversion { is_valid, value: from_code, code: to_code } = const_field::conversion(field);
        let own_code = quote!(let #own_code = #parts #variant.get(#index););
        checks.push(quote!(({ #own_code #is_valid })));
        values.push(quote!(#member: { #own_code #from_code }));
        code.extend(quote!(.with(#index, { let #value = #name; #to_code })));
    }
    let variant = group.variant.map(|(_, variant)| variant.name).into_iter();
    ConstConversion { is_valid: quote!(true #(& #checks)*), value: quote!(Self #(::#variant)* { #(#values),* }), code }
}

fn variants(layout: &Layout, groups: &[FieldGroup]) -> ConstConversion {
    let ([value, order, parts], all) = (["value", "order", "parts"].map(local), layout.variants());
    // Literal tags are validated in a full register, but choose the variant in the width of a discriminant, so that the
    // optimiser can use the tag as the discriminant.
    let literal = |variant: &Variant| variant.literal_tag().map(Literal::u64_unsuffixed);
    let is_narrow = has_literal_tags(all);
    let types = [32, 8].map(|min| word_type(if is_narrow { all[0].tag_width().max(min).into() } else { 64 }));
    let [tested, tag] = types.map(|ty| quote!(#parts.tag() as __rt::#ty));
    let pattern = |variant| {
        if is_narrow { literal(variant).map(|tag| quote!(#tag)) } else { tags::pattern(variant, &quote!(#order)) }
    };
    let patterns: Vec<_> = all.iter().map(pattern).collect();
    let (mut checks, mut values, mut codes) = (Vec::new(), Vec::new(), Vec::new());
    for (index, (variant, group)) in all.iter().zip(groups).enumerate() {
        let sole = tags::sole(variant, &quote!(#order)).into_iter();
        let (ConstConversion { is_valid, value, code }, pattern) =
            (fields(group, quote!(#parts #(.with_tag(#sole))*)), group.construct());
        // A tag that is kept must read back as this variant's.
        let listed = patterns.iter().flatten();
        let arms = match (&variant.tags, &patterns[index]) {
            (TagSet::Several(_), own) => Some(quote!(#own => true, _ => false)),
            (TagSet::Others, _) => Some(quote!(#(#listed => false,)* _ => true)),
            _ => None,
        };
        let checked =
            arms.map(|arms| quote!({ let #parts = #code; #parts.only_if(match #tag { #arms }) })).unwrap_or(code);
        codes.push(quote!(#pattern => #checked));
        checks.push(is_valid);
        values.push(value);
    }
    let catch_all = patterns.iter().position(Option::is_none);
    let choose = |tag: &TokenStream, results: &[TokenStream], otherwise: TokenStream| {
        let arms = patterns.iter().zip(results);
        let arms = arms.filter_map(|(pattern, result)| pattern.as_ref().map(|pattern| quote!(#pattern => #result,)));
        let otherwise = catch_all.map_or(otherwise, |index| results[index].clone());
        quote!(match #tag { #(#arms)* _ => #otherwise })
    };
    // With no value for the other codes, the optimiser sees that a plain enum is its own code.
    let (is_known, any) = (local("is_valid"), &values[0]);
    ConstConversion {
        is_valid: choose(&tested, &checks, quote!(false)),
        value: choose(&tag, &values, quote!(if #is_known { __rt::no_value() } else { #any })),
        code: quote!(match #value { #(#codes,)* }),
    }
}
