//! Generates the code by which an enum reads a tag to choose its variant, and writes the tag of its variant.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Generics};

use super::expr::run_time;
use super::locals::{ctx_variable, field_local, local};
use super::tags;
use super::tokens::{own_schema, word_type};
use crate::analysis::{FieldGroup, tag_table};
use crate::model::{Layout, TagSet, Variant};

/// The tag from the context, as an `Option<Number>`.
fn tag_from_ctx(layout: &Layout, tag: &Expr) -> TokenStream {
    run_time::tag(tag, &tags::byte_order(layout), &|name| ctx_variable(layout, name))
}

/// Reads the shortest tag, and then more of it, until a variant matches.
pub fn read(layout: &Layout, groups: &[FieldGroup]) -> TokenStream {
    let variants = layout.variants();
    let (cursor, tag, schema) = (local("cursor"), local("tag"), own_schema());
    let catch_all = variants.iter().position(|variant| matches!(variant.tags, TagSet::Others));
    let mut otherwise = match catch_all {
        Some(index) => groups[index].read(),
        None => quote!(return __rt::Err(#tag.unknown(#cursor, #schema))),
    };
    let arms = |bits: Option<u32>| {
        let of_length = variants.iter().enumerate().filter(|(_, variant)| variant.tag_bits == bits);
        let arms = of_length.filter_map(|(index, variant)| {
            let (pattern, body) = (tags::pattern(variant, &tags::byte_order(layout))?, groups[index].read());
            Some(quote!(#pattern => #body))
        });
        quote!(#(#arms,)*)
    };
    if let Some(given) = layout.ctx_tag().map(|tag| tag_from_ctx(layout, tag)) {
        let arms = arms(None);
        return quote!({
            let #tag = #given;
            let #tag = __rt::GivenTag::new(#cursor, #tag, #schema)?;
            match #tag.code() { #arms _ => #otherwise }
        });
    }
    let lengths = || variants.iter().map(|variant| variant.tag_bits);
    let longest = lengths().max();
    for bits in std::iter::successors(longest, |last| lengths().filter(|bits| bits < last).max()) {
        if catch_all.is_none() && Some(bits) != longest {
            otherwise = quote!({
                let mut #tag = #tag.check_start(#cursor, #schema)?;
                #otherwise
            });
        }
        let arms = arms(bits);
        otherwise = quote!(match #tag.extend(#cursor, #bits)? { #arms _ => #otherwise });
    }
    quote!({
        let mut #tag = __rt::Tag::new(#cursor);
        #otherwise
    })
}

/// Writes the tag of the variant, or checks it against the context, and then writes the variant's fields.
pub fn write(layout: &Layout, groups: &[FieldGroup]) -> TokenStream {
    let (cursor, item, tag, code) = (local("cursor"), local("item"), local("tag"), local("code"));
    let arms = layout.variants().iter().zip(groups).map(|(variant, group)| {
        let (pattern, steps, bits, list) = (group.construct(), group.write(), variant.tag_bits, group.list());
        let tag = match tags::sole(variant, &tags::byte_order(layout)) {
            _ if layout.ctx_tag().is_some() => {
                let is_own = variant.tags.are_kept().then(|| tags::is_own(layout, variant)).into_iter();
                let (own, number) = (local("own"), own_tag(variant, &tags::byte_order(layout)));
                quote! {
                    let #code = #number;
                    #list.check_given_tag(#cursor, #tag, #code)?;
                    #(let #own = #is_own; #list.check_kept_given_tag(#cursor, #code, #own)?;)*
                }
            }
            Some(sole) if matches!(variant.tags, TagSet::ByteString(_)) => {
                quote!(let #code = #sole; __rt::write_tag(#cursor, #code, #bits)?;)
            }
            Some(sole) => quote!(__rt::write_tag(#cursor, #sole, #bits)?;),
            None => TokenStream::new(),
        };
        quote!(#pattern => { #tag #steps })
    });
    let given = layout.ctx_tag().map(|tag| tag_from_ctx(layout, tag)).into_iter();
    quote!(#(let #tag = #given;)* match #item { #(#arms)* })
}

/// The tag of a variant whose enum takes its tag from the context, as a `Number`. If the variant keeps the tag, the
/// local of its first field must be bound.
fn own_tag(variant: &Variant, order: &TokenStream) -> TokenStream {
    match (&variant.tags, variant.fields.first(), tags::sole(variant, order)) {
        (TagSet::Number(tag), ..) => tags::number(variant, tag),
        (_, Some(field), None) => {
            let (ty, kept) = (field.ty, field_local(0));
            let as_tag = quote_spanned!(ty.span()=> <#ty as __rt::AsTag>::as_tag);
            quote!(#as_tag(#kept, #order))
        }
        (.., sole) => quote!(__rt::Number::unsigned(#sole as __rt::u128)),
    }
}

/// Looks up the tag of `self` in a table. The optimiser would make no table of numbers as wide as a `Number`.
fn tag_from_table(variants: &[Variant]) -> Option<TokenStream> {
    let tags = tag_table(variants)?;
    // The narrowest type shows the optimiser that each tag fits the field which it goes into.
    let ty = word_type((tags.iter().max()?.max(&1).ilog2() + 1).into());
    let (names, indexes) = (variants.iter().map(|variant| variant.name), 0..variants.len());
    let tags = tags.into_iter().map(Literal::u64_unsuffixed);
    Some(quote!(__rt::listed_tag::<__rt::#ty>(&[#(#tags,)*], match self { #(Self::#names { .. } => #indexes,)* })))
}

/// Implements `Tagged`, which `tag_of` needs, for an enum whose tag comes from its context.
pub fn tagged(layout: &Layout, generics: &Generics) -> Option<TokenStream> {
    layout.ctx_tag()?;
    let (order, kept) = (local("order"), field_local(0));
    let number = tag_from_table(layout.variants()).unwrap_or_else(|| {
        let arms = layout.variants().iter().map(|variant| {
            let (name, number) = (variant.name, own_tag(variant, &quote!(#order)));
            let member = variant.fields.first().map(|field| &field.member).into_iter();
            quote!(Self::#name { #(#member: #kept,)* .. } => #number)
        });
        quote!(match self { #(#arms,)* })
    });
    let (name, (parameters, arguments, predicates)) = (layout.name, generics.split_for_impl());
    let byte_order = tags::byte_order_in(layout, quote!(#order));
    Some(quote! {
        #[automatically_derived]
        impl #parameters __rt::Tagged for #name #arguments #predicates {
            #[inline]
            fn tag(&self, #order: __rt::Order) -> (__rt::Number, __rt::Order) {
                let #order = #byte_order;
                (#number, #order)
            }
        }
    })
}
