//! Generates `DekuReader` and `DekuWriter`, for `backend = deku`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Generics, parse_quote};

use super::locals::{ctx_local, local};
use crate::model::Layout;

pub fn expand(layout: &Layout, generics: &Generics) -> TokenStream {
    let Some(backend) = layout.attrs.backend.as_ref().filter(|_| layout.uses_deku()) else {
        return TokenStream::new();
    };
    let (container, endian, order) = (local("container"), local("endian"), local("order"));
    let names: Vec<_> = (0..layout.ctx().len()).map(ctx_local).collect();
    let types: Vec<_> = layout.ctx().iter().map(|parameter| &parameter.ty).collect();
    let mut extended = generics.clone();
    extended.params.push(parse_quote!(__Container: __rt::deku::DekuContext));
    let each = |generics, given, container| impls(layout, generics, &given, &container, &quote!((#(#names,)*)));
    // deku passes its own settings and then the context: one value bare, and several as a tuple.
    let impls = if names.is_empty() {
        each(&extended, (quote!(#container), quote!(__Container)), quote!(#container))
    } else {
        let (names, types) = (quote!(#(#names),*), quote!(#(#types),*));
        let bare =
            if layout.ctx().len() == 1 { (names.clone(), types.clone()) } else { (quote!((#names)), quote!((#types))) };
        let with_one = (quote!((#container, #names)), quote!((__Container, #types)));
        let with_both = (quote!((#endian, #order, #names)), quote!((__rt::deku::Endian, __rt::deku::Order, #types)));
        let all = [
            each(generics, bare, quote!(())),
            each(&extended, with_one, quote!(#container)),
            each(generics, with_both, quote!((#endian, #order))),
        ];
        quote!(#(#all)*)
    };
    let error = quote_spanned! {backend.key.span()=>
        __rt::compile_error!("`backend = deku` needs a cargo feature; add `features = [\"deku\"]` to the `bitlayout` dependency");
    };
    quote!(__rt::if_deku!({ #impls } else { #error });)
}

/// Implements both traits for one form of deku's context. `pattern` binds that form, whose type is `given`; `container`
/// and `ctx` are its two parts.
fn impls(
    layout: &Layout,
    generics: &Generics,
    (pattern, given): &(TokenStream, TokenStream),
    container: &TokenStream,
    ctx: &TokenStream,
) -> TokenStream {
    let (name, stream) = (layout.name, local("stream"));
    let ((parameters, _, predicates), (_, arguments, _)) =
        (generics.split_for_impl(), layout.generics.split_for_impl());
    quote! {
        #[automatically_derived]
        impl #parameters __rt::deku::DekuReader<'_, #given> for #name #arguments #predicates {
            fn from_reader_with_ctx<__R: __rt::deku::Read + __rt::deku::Seek>(
                #stream: &mut __rt::deku::Reader<__R>,
                #pattern: #given,
            ) -> __rt::Result<Self, __rt::deku::DekuError> {
                __rt::deku::read(#stream, #container, #ctx)
            }
        }

        #[automatically_derived]
        impl #parameters __rt::deku::DekuWriter<#given> for #name #arguments #predicates {
            fn to_writer<__W: __rt::deku::Write + __rt::deku::Seek>(
                &self,
                #stream: &mut __rt::deku::Writer<__W>,
                #pattern: #given,
            ) -> __rt::Result<(), __rt::deku::DekuError> {
                __rt::deku::write(self, #stream, #container, #ctx)
            }
        }
    }
}
