//! Generates the functions of `accessors`, which get and set one field in a slice of encoded bytes.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Generics, Ident};

use super::codec::CodecBuilder;
use super::locals::local;
use crate::model::Layout;

pub fn expand(layout: &Layout, generics: &Generics) -> TokenStream {
    if layout.attrs.accessors.is_none() {
        return TokenStream::new();
    }
    let (bytes, value) = (local("bytes"), local("value"));
    let independent = layout
        .fields
        .iter()
        .enumerate()
        .filter(|(_, field)| !field.takes_no_bits && field.is_independent(&layout.fields));
    let functions = independent.map(|(index, field)| {
        let (name, ty, visibility) = (field.name(), field.ty, field.visibility);
        let codec = CodecBuilder::independent(layout, field, false);
        let [get, set] = ["get", "set"].map(|verb| Ident::new(&format!("{verb}_{name}"), Span::call_site()));
        let get_doc =
            format!("Reads `{name}` from an encoded value at the start of a slice, and checks no other field.");
        let set_doc =
            format!("Changes `{name}` in an encoded value at the start of a slice. An error changes nothing.");
        quote! {
            #[doc = #get_doc]
            #[inline]
            #visibility fn #get(#bytes: &[__rt::u8]) -> __rt::Result<#ty, __bitlayout::Error> {
                __rt::get_field::<Self, #ty, _>(#bytes, #index, #codec)
            }

            #[doc = #set_doc]
            #[inline]
            #visibility fn #set(#bytes: &mut [__rt::u8], #value: #ty) -> __rt::Result<(), __bitlayout::Error> {
                __rt::set_field::<Self, #ty, _>(#bytes, #index, #codec, &#value)
            }
        }
    });
    let (name, (parameters, arguments, predicates)) = (layout.name, generics.split_for_impl());
    quote! {
        #[automatically_derived]
        impl #parameters #name #arguments #predicates { #(#functions)* }
    }
}
