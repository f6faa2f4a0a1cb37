//! How an enum chooses its variant, and writes which it is.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Generics};

use super::fields::{Body, ctx_variable, field_local};
use super::tags;
use super::tokens::local;
use crate::ast::{Layout, Variant};
use crate::expr::literal::evaluate;
use crate::expr::run_time;
use crate::tags::Tags;

fn body<'a>(layout: &'a Layout, index: usize) -> Body<'a> {
    let variant = &layout.variants()[index];
    Body::new(layout, &variant.fields, Some((index, variant)))
}

/// The tag from the context, as an `Option<Number>`.
fn given(layout: &Layout, tag: &Expr) -> TokenStream {
    run_time::tag(tag, &tags::letter_order(layout), &|name| ctx_variable(layout, name))
}

/// Reads the shortest tag, and then more of it, until a variant matches.
pub fn read(layout: &Layout, variants: &[Variant]) -> TokenStream {
    let (cursor, tag, schema) = (local("cursor"), local("tag"), quote!(<Self as __bitlayout::Layout>::__SCHEMA));
    let catch_all = variants.iter().position(|variant| matches!(variant.tags, Tags::Others));
    let mut otherwise = match catch_all {
        Some(index) => body(layout, index).read(),
        None => quote!(return __rt::Err(#tag.unknown(#cursor, #schema))),
    };
    let arms = |bits: Option<u32>| {
        let of_length = variants.iter().enumerate().filter(|(_, variant)| variant.tag_bits == bits);
        let arms = of_length.filter_map(|(index, variant)| {
            let (pattern, body) = (tags::pattern(variant, &tags::letter_order(layout))?, body(layout, index).read());
            Some(quote!(#pattern => #body))
        });
        quote!(#(#arms,)*)
    };
    if let Some(given) = layout.given_tag().map(|tag| given(layout, tag)) {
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

pub fn write(layout: &Layout, variants: &[Variant]) -> TokenStream {
    let (cursor, item, tag, code) = (local("cursor"), local("item"), local("tag"), local("code"));
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let body = body(layout, index);
        let (pattern, steps, bits, list) = (body.construct(), body.write(), variant.tag_bits, body.list());
        let tag = match tags::sole(variant, &tags::letter_order(layout)) {
            _ if layout.given_tag().is_some() => {
                let is_own = variant.tags.are_kept().then(|| tags::is_own(layout, variant)).into_iter();
                let (own, number) = (local("own"), own_tag(variant, &tags::letter_order(layout)));
                quote! {
                    let #code = #number;
                    #list.check_given_tag(#cursor, #tag, #code)?;
                    #(let #own = #is_own; #list.check_kept_given_tag(#cursor, #code, #own)?;)*
                }
            }
            Some(sole) if matches!(variant.tags, Tags::Letters(_)) => {
                quote!(let #code = #sole; __rt::write_tag(#cursor, #code, #bits)?;)
            }
            Some(sole) => quote!(__rt::write_tag(#cursor, #sole, #bits)?;),
            None => TokenStream::new(),
        };
        quote!(#pattern => { #tag #steps })
    });
    let given = layout.given_tag().map(|tag| given(layout, tag)).into_iter();
    quote!(#(let #tag = #given;)* match #item { #(#arms)* })
}

/// The `Number` of a variant whose tag comes from its context. If it keeps the tag, its first field is bound.
fn own_tag(variant: &Variant, order: &TokenStream) -> TokenStream {
    match (&variant.tags, variant.fields.first(), tags::sole(variant, order)) {
        (Tags::Number(tag), ..) => tags::number(variant, tag),
        (_, Some(field), None) => {
            let (ty, kept) = (field.ty, field_local(0));
            let as_tag = quote_spanned!(ty.span()=> <#ty as __rt::AsTag>::as_tag);
            quote!(#as_tag(#kept, #order))
        }
        (.., sole) => quote!(__rt::Number::unsigned(#sole as __rt::u128)),
    }
}

/// The tag of `self` with no branch, if each is a literal. The optimiser makes no table of numbers as wide as a `Number`.
fn tag_from_table(variants: &[Variant]) -> Option<TokenStream> {
    let (mut table, mut arms, mut most) = (TokenStream::new(), TokenStream::new(), 0);
    for (index, variant) in variants.iter().enumerate() {
        let (name, tag) = (variant.name, u64::try_from(evaluate(variant.tags.number()?)?).ok()?);
        let literal = Literal::u64_unsuffixed(tag);
        table.extend(quote!(#literal,));
        arms.extend(quote!(Self::#name { .. } => #index,));
        most = most.max(tag);
    }
    // As narrow as they are, so that they are known to fit the field.
    let ty = format_ident!("u{}", (most.max(1).ilog2() + 1).next_power_of_two().max(8));
    Some(quote!(__rt::listed_tag::<__rt::#ty>(&[#table], match self { #arms })))
}

/// What `tag_of` needs, for an enum whose tag comes from its context.
pub fn tagged(layout: &Layout, generics: &Generics) -> Option<TokenStream> {
    layout.given_tag()?;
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
    let letter_order = tags::letter_order_in(layout, quote!(#order));
    Some(quote! {
        #[automatically_derived]
        impl #parameters __rt::Tagged for #name #arguments #predicates {
            #[inline]
            fn tag(&self, #order: __rt::Order) -> (__rt::Number, __rt::Order) {
                let #order = #letter_order;
                (#number, #order)
            }
        }
    })
}
