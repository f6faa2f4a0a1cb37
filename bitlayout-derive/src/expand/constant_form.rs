//! A small type's way between a value and its integer in a `const fn`, so that it can be a field of a packed type.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::checks::name_self;
use super::constant_field::{self, Conversion};
use super::fields::{Body, field_local};
use super::tags;
use super::tokens::{local, word_type};
use crate::ast::{Layout, Variant};
use crate::field::Field;
use crate::shape::{Primitive, Shape};
use crate::tags::Tags;

fn is_possible(layout: &Layout) -> bool {
    let (attrs, variants) = (&layout.attrs, layout.variants());
    let is_small = match (layout.declared_size(), &layout.fields[..]) {
        (Some(_), _) => layout.literal_bits().is_none_or(|bits| bits <= 128),
        (None, [only]) => !only.shape.has_elements(),
        (None, _) => !variants.is_empty() && variants.iter().all(|variant| variant.is_plain()),
    };
    let is_plain = |field: &Field| {
        let attrs = &field.attrs;
        let is_stored_as_it_is =
            attrs.computed.is_none() && attrs.checksum.is_none() && attrs.magic.is_none() && attrs.pad_with.is_none();
        is_stored_as_it_is && field.has_gap == [false; 2] && constant_field::is_possible(field)
    };
    is_small
        && !layout.is_generic()
        && attrs.ctx.is_none()
        && attrs.validate.is_none()
        && attrs.magic.is_none()
        && attrs.chosen_order.is_none()
        && variants.iter().all(|variant| variant.tag_bits == variants[0].tag_bits && variant.tags.letters().is_empty())
        && variants.iter().all(|variant| !variant.tags.are_kept() || !variant.fields[0].shape.has_elements())
        && layout.all_fields().all(is_plain)
}

/// The type that the layout names as its form, and that type's items.
pub fn expand(layout: &Layout) -> (TokenStream, Option<TokenStream>) {
    if !is_possible(layout) {
        return (quote!(__rt::NoConstant<Self>), None);
    }
    let [code, value, order, parts, is_known] = ["code", "value", "order", "parts", "is_valid"].map(local);
    let (name, own) = (layout.name, quote!(<Self as __bitlayout::Layout>::__SCHEMA));
    let Conversion { is_valid, value: from_word, code: to_word } = match &layout.variants {
        Some(_) => variants(layout),
        None => {
            let body = Body::new(layout, &layout.fields, None);
            let (conversion, borrow, item) = (fields(&body, quote!(#parts)), body.borrow(), local("item"));
            let code = &conversion.code;
            Conversion { code: quote!({ let #item = #value; #borrow #code }), ..conversion }
        }
    };
    let exists = layout.all_fields().filter(|field| field.is_opaque()).map(constant_field::exists);
    let start =
        |code: TokenStream| quote!(let #parts = __rt::Parts::new(#own, #code, #order); let #order = #parts.order;);
    let (unpack, empty) = (start(quote!(#code)), start(quote!(0)));
    let inline = quote!(#[cfg_attr(not(debug_assertions), inline(always))]);
    let [exists, is_valid, from_word, to_word] = [
        quote!(__rt::is_word(#own) #(&& #exists)*),
        quote!(#unpack #is_valid),
        quote!(#unpack #from_word),
        quote!(#empty __rt::Parts::code(#to_word)),
    ]
    .map(|body| name_self(body, name));
    // Generic, so that nothing in it is evaluated unless a packed type uses it.
    let items = quote! {
        #[doc(hidden)]
        pub struct __Constant<const __LAZY: __rt::bool>;

        impl<const __LAZY: __rt::bool> __rt::Constant for __Constant<__LAZY> {
            const ITSELF: Self = Self;
            const EXISTS: __rt::bool = #exists;
            type Getter = __rt::Checked;
        }

        #[doc(hidden)]
        #[allow(dead_code, private_interfaces)]
        #[automatically_derived]
        impl<const __LAZY: __rt::bool> __Constant<__LAZY> {
            #inline
            pub const fn is_valid(&self, #code: __rt::u128, _: __rt::u32, #order: __rt::Order) -> __rt::bool { #is_valid }

            #inline
            pub const fn value(&self, #code: __rt::u128, _: __rt::u32, #order: __rt::Order, #is_known: __rt::bool) -> #name { #from_word }

            #inline
            pub const fn code(&self, #value: &#name, _: __rt::u32, #order: __rt::Order) -> __rt::Option<__rt::u128> { #to_word }
        }
    };
    (quote!(__Constant<true>), Some(items))
}

/// Of the local `parts`, and from the field locals to `Parts` that start as `code`.
fn fields(body: &Body, mut code: TokenStream) -> Conversion {
    let [own_code, value, parts] = ["code", "value", "parts"].map(local);
    let variant = body.variant.filter(|_| !body.fields.is_empty()).map(|(index, _)| quote!(.variant(#index)));
    let (mut checks, mut values) = (Vec::new(), Vec::new());
    code.extend(variant.clone());
    for (index, field) in body.fields.iter().enumerate() {
        let (member, name, ty) = (&field.member, field_local(index), field.ty);
        // Most fields are, and the compiler has the least to do for this.
        let is_plain = matches!(field.shape, Shape::Leaf(_)) && !constant_field::has_numeral(field);
        if let Some(Primitive { signed, .. }) = field.primitive().filter(|primitive| is_plain && primitive.bits > 1) {
            values.push(quote!(#member: #parts #variant.integer(#index, #signed) as #ty));
            code.extend(quote!(.with_integer(#index, *#name as __rt::u128, #signed)));
            continue;
        }
        let Conversion { is_valid, value: from_code, code: to_code } = constant_field::conversion(field);
        let own_code = quote!(let #own_code = #parts #variant.get(#index););
        checks.push(quote!(({ #own_code #is_valid })));
        values.push(quote!(#member: { #own_code #from_code }));
        code.extend(quote!(.with(#index, { let #value = #name; #to_code })));
    }
    let variant = body.variant.map(|(_, variant)| variant.name).into_iter();
    Conversion { is_valid: quote!(true #(& #checks)*), value: quote!(Self #(::#variant)* { #(#values),* }), code }
}

fn variants(layout: &Layout) -> Conversion {
    let ([value, order, parts], all) = (["value", "order", "parts"].map(local), layout.variants());
    // Literals are tested in a full register, and choose a variant in the width of a discriminant. Then it is the tag itself.
    let literal = |variant: &Variant| tags::literal(variant).map(Literal::u64_unsuffixed);
    let is_narrow = all.iter().all(|variant| matches!(variant.tags, Tags::Others) || literal(variant).is_some());
    let types = [32, 8].map(|least| word_type(if is_narrow { tags::width(&all[0]).max(least).into() } else { 64 }));
    let [tested, tag] = types.map(|ty| quote!(#parts.tag() as __rt::#ty));
    let pattern = |variant| {
        if is_narrow { literal(variant).map(|tag| quote!(#tag)) } else { tags::pattern(variant, &quote!(#order)) }
    };
    let patterns: Vec<_> = all.iter().map(pattern).collect();
    let (mut checks, mut values, mut codes) = (Vec::new(), Vec::new(), Vec::new());
    for (index, variant) in all.iter().enumerate() {
        let (body, sole) =
            (Body::new(layout, &variant.fields, Some((index, variant))), tags::sole(variant, &quote!(#order)));
        let sole = sole.into_iter();
        let (Conversion { is_valid, value, code }, pattern) =
            (fields(&body, quote!(#parts #(.with_tag(#sole))*)), body.construct());
        // A tag that is kept must read back as this variant's.
        let listed = patterns.iter().flatten();
        let arms = match (&variant.tags, &patterns[index]) {
            (Tags::Several(_), own) => Some(quote!(#own => true, _ => false)),
            (Tags::Others, _) => Some(quote!(#(#listed => false,)* _ => true)),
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
    Conversion {
        is_valid: choose(&tested, &checks, quote!(false)),
        value: choose(&tag, &values, quote!(if #is_known { __rt::no_value() } else { #any })),
        code: quote!(match #value { #(#codes,)* }),
    }
}
