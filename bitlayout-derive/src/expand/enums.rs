//! How an enum chooses its variant, and writes which it is.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Generics};

use super::fields::{Body, ctx_variable, field_local};
use super::tags;
use super::tokens::local;
use crate::ast::{Layout, Variant};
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
                let own = local("own");
                quote! {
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
    let both_tags = layout.given_tag().map(|tag| given(layout, tag)).map(|given| {
        quote! {
            let (#tag, (#code, _)) = (#given, __rt::Tagged::tag(#item, __rt::Cursor::order(#cursor)));
            __rt::check_tag_quickly(#cursor, #tag, #code)?;
        }
    });
    quote!(#both_tags match #item { #(#arms)* })
}

/// What `tag_of` needs, for an enum whose tag comes from its context.
pub fn tagged(layout: &Layout, generics: &Generics) -> Option<TokenStream> {
    layout.given_tag()?;
    let (order, kept) = (local("order"), field_local(0));
    let arms = layout.variants().iter().map(|variant| {
        let name = variant.name;
        match (&variant.tags, variant.fields.first(), tags::sole(variant, &quote!(#order))) {
            (Tags::Number(tag), ..) => {
                let number = tags::number(variant, tag);
                quote!(Self::#name { .. } => #number)
            }
            (_, Some(field), None) => {
                let (member, ty) = (&field.member, field.ty);
                let as_tag = quote_spanned!(ty.span()=> <#ty as __rt::AsTag>::as_tag);
                quote!(Self::#name { #member: #kept, .. } => #as_tag(#kept, #order))
            }
            (.., sole) => quote!(Self::#name { .. } => __rt::Number::unsigned(#sole as __rt::u128)),
        }
    });
    let (name, (parameters, arguments, predicates)) = (layout.name, generics.split_for_impl());
    let letter_order = tags::letter_order_in(layout, quote!(#order));
    Some(quote! {
        #[automatically_derived]
        impl #parameters __rt::Tagged for #name #arguments #predicates {
            #[inline]
            fn tag(&self, #order: __rt::Order) -> (__rt::Number, __rt::Order) {
                let #order = #letter_order;
                (match self { #(#arms,)* }, #order)
            }
        }
    })
}
