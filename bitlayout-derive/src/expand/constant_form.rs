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
    let ([code, value, order, word], name) = (["code", "value", "order", "word"].map(local), layout.name);
    let own = quote!(<Self as __bitlayout::Layout>::__SCHEMA);
    let Conversion { is_valid, value: from_word, code: to_word } = match &layout.variants {
        Some(_) => variants(layout),
        None => {
            let body = Body::new(layout, &layout.fields, None);
            let (Conversion { is_valid, value: from_word, code }, borrow, item) =
                (fields(&body, &quote!(0)), body.borrow(), local("item"));
            Conversion { is_valid, value: from_word, code: quote!({ let #item = #value; #borrow #code }) }
        }
    };
    let is_known = local("is_valid");
    let exists = layout.all_fields().filter(|field| field.is_opaque()).map(constant_field::exists);
    let unpack =
        quote!(let (#word, #order) = (__rt::integer_of(#code, #own, #order), __rt::inner_order(#own, #order)););
    let (inline, outer) = (quote!(#[cfg_attr(not(debug_assertions), inline(always))]), local("outer"));
    let [exists, is_valid, from_word, to_word] = [
        quote!(#own.size.fixed_bits().is_some() && #own.size.min_bits() <= 128 #(&& #exists)*),
        quote!(#unpack #is_valid),
        quote!(#unpack #from_word),
        quote! {
            let #order = __rt::inner_order(#own, #outer);
            let #word = #to_word;
            __rt::Some(__rt::integer_of(#word, #own, #outer))
        },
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
            pub const fn code(&self, #value: &#name, _: __rt::u32, #outer: __rt::Order) -> __rt::Option<__rt::u128> { #to_word }
        }
    };
    (quote!(__Constant<true>), Some(items))
}

/// Of the local `word`, and to one that starts as `first`, from the field locals. That returns if a value does not fit.
fn fields(body: &Body, first: &TokenStream) -> Conversion {
    let ([code, value, order, word], list) = (["code", "value", "order", "word"].map(local), body.in_schema());
    let (mut checks, mut values, mut codes) = (Vec::new(), Vec::new(), Vec::new());
    for (index, field) in body.fields.iter().enumerate() {
        let slot = quote!((const { __rt::Slot::of(<Self as __bitlayout::Layout>::__SCHEMA, &#list[#index]) }));
        let Conversion { is_valid, value: from_code, code: to_code } = constant_field::conversion(field);
        let (own_code, member, name) =
            (quote!(let #code = #slot.get(#word, #order);), &field.member, field_local(index));
        checks.push(quote!(({ #own_code #is_valid })));
        values.push(quote!(#member: { #own_code #from_code }));
        codes.push(quote! {
            let #value = #name;
            let __rt::Some(#code) = (#to_code) else { return __rt::None };
            let #word = #slot.set(#word, #code, #order);
        });
    }
    let variant = body.variant.map(|(_, variant)| variant.name).into_iter();
    Conversion {
        is_valid: quote!(true #(& #checks)*),
        value: quote!(Self #(::#variant)* { #(#values),* }),
        code: quote!({ let #word = #first; #(#codes)* #word }),
    }
}

fn variants(layout: &Layout) -> Conversion {
    let ([value, order, word], all) = (["value", "order", "word"].map(local), layout.variants());
    let bits = all[0].tag_bits.unwrap_or(0) as usize;
    let slot = quote!((const { __rt::Slot::at(0, #bits, <Self as __bitlayout::Layout>::__SCHEMA.size.min_bits()) }));
    // Literals are tested in a full register, and choose a variant in the width of a discriminant. Then it is the tag itself.
    let literal = |variant: &Variant| tags::literal(variant).map(Literal::u64_unsuffixed);
    let is_narrow = all.iter().all(|variant| matches!(variant.tags, Tags::Others) || literal(variant).is_some());
    let types = [32, 8].map(|least| word_type(if is_narrow { least.max(bits as i128) } else { 64 }));
    let [tested, tag] = types.map(|ty| quote!(#slot.get(#word, #order) as __rt::#ty));
    let pattern = |variant| {
        if is_narrow { literal(variant).map(|tag| quote!(#tag)) } else { tags::pattern(variant, &quote!(#order)) }
    };
    let patterns: Vec<_> = all.iter().map(pattern).collect();
    let (mut checks, mut values, mut codes) = (Vec::new(), Vec::new(), Vec::new());
    for (index, variant) in all.iter().enumerate() {
        let body = Body::new(layout, &variant.fields, Some((index, variant)));
        let first = tags::sole(variant, &quote!(#order))
            .map_or_else(|| quote!(0), |tag| quote!(#slot.set(0, #tag as __rt::u128, #order)));
        let (Conversion { is_valid, value, code: to_word }, pattern) = (fields(&body, &first), body.construct());
        // A tag that is kept must read back as this variant's.
        let is_its_own = match (&variant.tags, &patterns[index]) {
            (Tags::Several(_), own) => Some(quote!(#own => #word, _ => return __rt::None)),
            (Tags::Others, _) => {
                let listed = patterns.iter().flatten();
                Some(quote!(#(#listed => return __rt::None,)* _ => #word))
            }
            _ => None,
        };
        let to_word = is_its_own.map_or(to_word.clone(), |arms| quote!({ let #word = #to_word; match #tag { #arms } }));
        codes.push(quote!(#pattern => #to_word));
        checks.push(is_valid);
        values.push(value);
    }
    let catch_all = patterns.iter().position(Option::is_none);
    let choose = |tag: &TokenStream, results: &[TokenStream], otherwise: &TokenStream| {
        let arms = patterns
            .iter()
            .zip(results)
            .filter_map(|(pattern, result)| pattern.as_ref().map(|pattern| quote!(#pattern => #result,)));
        quote!(match #tag { #(#arms)* _ => #otherwise })
    };
    // With no value for the other codes, the optimiser sees that a plain enum is its own code.
    let (is_known, any) = (local("is_valid"), &values[0]);
    let otherwise = quote!(if #is_known { __rt::unreachable!() } else { #any });
    Conversion {
        is_valid: choose(&tested, &checks, &catch_all.map_or_else(|| quote!(false), |index| checks[index].clone())),
        value: choose(&tag, &values, &catch_all.map_or(otherwise, |index| values[index].clone())),
        code: quote!(match #value { #(#codes,)* }),
    }
}
