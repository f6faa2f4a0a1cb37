//! Generates the codec of a lazy `List`, with the values that it captures in order to decode its elements later.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type};

use super::codec::CodecBuilder;
use super::expr::run_time;
use super::locals::{local, located, numbered};
use crate::analysis::{captured_variables, shared_width};
use crate::attr::value;
use crate::model::{Field, Layout, TypeShape};

/// How many bits the captures take, for a `List` whose elements have attributes.
pub fn captured_bits(layout: &Layout, field: &Field, siblings: &[Field]) -> TokenStream {
    let state = field.attrs.state().map(|state| &state.parameter.ty);
    let types = captured_variables(layout, field, siblings).into_iter().map(|(_, ty)| ty).chain(state);
    let each = types.map(|ty| quote_spanned!(ty.span()=> <#ty as __rt::Capture>::BITS));
    let width = shared_width(field).map(|_| quote!(+ <__rt::CapturedWidth as __rt::Capture>::BITS));
    quote!(0 #(+ #each)* #width)
}

impl CodecBuilder<'_> {
    /// The codec of a `List` around the shape `list`.
    pub fn lazy(&self, list: &TypeShape, planes: bool) -> TokenStream {
        let TypeShape::List(ty, element) = list else { unreachable!("a `List` is a list") };
        let name = if self.siblings.len() == 1 && self.field.name() == "0" { String::new() } else { self.field.name() };
        let (input, codec) = (local("input"), self.layer(list, planes));
        let (captures, decoders) = if self.field.has_element_attrs() {
            self.element_decoders(ty, element, planes)
        } else {
            let args = self.args(self.field.shape.leaf());
            (quote!(__rt::Captures::push(__rt::Captures::NOTHING, #args.as_ref())), quote!(__rt::None))
        };
        let maker = quote!(__rt::CodecFor::<__bitlayout::List<'_, #ty>>);
        quote_spanned!(ty.span()=> #maker::lazy::<#ty, _>(#input, &#name, #codec, #captures, #decoders))
    }

    /// The captured width, inside the functions that decode the elements of a `List`.
    pub fn captured_width(&self) -> Option<TokenStream> {
        (self.scope)(&local("width")).filter(|_| self.field.shape.is_lazy())
    }

    /// Returns the captures, and the functions that decode one element or a block of them from the captures alone.
    fn element_decoders(&self, item: &Type, element: &TypeShape, planes: bool) -> (TokenStream, TokenStream) {
        let (attrs, [walk, len, captures, state, width]) =
            (&self.field.attrs, ["walk", "len", "captures", "state", "width"].map(local));
        let variables = captured_variables(self.layout, self.field, self.siblings);
        let mut captured: Vec<(Ident, TokenStream, TokenStream)> = Vec::new();
        for (index, (name, ty)) in variables.iter().enumerate() {
            let variable = (self.scope)(name);
            captured.push((numbered("captured", index), quote!(#ty), quote!(__rt::Some(&#variable))));
        }
        if let Some(bits) = shared_width(self.field).map(|bits| run_time::quantity(bits, self.scope)) {
            captured.push((
                width.clone(),
                quote!(__rt::CapturedWidth),
                quote!(__rt::Some(&__rt::CapturedWidth(#bits))),
            ));
        }
        let scope = |name: &Ident| match variables.iter().position(|(known, _)| known == name) {
            Some(index) => Some(located(numbered("captured", index), name).into_token_stream()),
            None if *name == width => shared_width(self.field).map(|_| quote!(#width.0)),
            None => self.field.is_state(name).then(|| located(state.clone(), name).into_token_stream()),
        };
        let codec = CodecBuilder { scope: &scope, ..*self }.layer(element, planes);
        let push = |below, ty: &dyn ToTokens, value: &TokenStream| quote!(__rt::Captures::push::<#ty>(#below, #value));
        let mut all =
            captured.iter().fold(quote!(__rt::Captures::NOTHING), |below, (_, ty, value)| push(below, ty, value));
        let in_reverse = || captured.iter().rev();
        let pops =
            in_reverse().map(|(name, ty, _)| quote!(let #name: #ty = __rt::ElementReader::pop_capture(&mut #captures)));
        let start = quote!(let mut #captures = #walk.captures(););
        let (one, block) = match attrs.state().zip(value(&attrs.next)) {
            None => {
                let pops_if_any = in_reverse().map(|(name, ty, _)| quote!(let #name: #ty = #captures.pop()?;));
                (quote!(#(#pops?;)* #walk.read(#codec)), quote!(#start #(#pops_if_any)* #walk.read_block(#codec, #len)))
            }
            Some((first, next)) => {
                let (ty, others, (pattern, after)) =
                    (&first.parameter.ty, local("others"), run_time::closure_parts(next, &scope));
                let first = run_time::value(&first.first, ty, false, self.scope);
                let after = run_time::value(&after, ty, false, &|_| None);
                all = push(all, ty, &quote!(#first.ok().as_ref()));
                let one = quote! {
                    let #state: #ty = __rt::ElementReader::pop_capture(&mut #captures)?;
                    let #others = #captures;
                    #(#pops?;)*
                    #walk.read_with_state::<#item, _, _>(#codec, #others, |#pattern| #after.ok())
                };
                (one, quote!(__rt::None))
            }
        };
        (
            all,
            quote!(__rt::Some(__rt::ElementFunctions { one: |#walk| { #start #one }, block: |#walk, #len| { #block } })),
        )
    }
}
