//! The codec of a `List`, with what it keeps so that it can decode its elements later.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Ident, Type};

use super::codec::Builder;
use super::fields::{located, numbered};
use super::tokens::local;
use crate::ast::Layout;
use crate::attr::value;
use crate::expr::{names, run_time};
use crate::field::Field;
use crate::shape::Shape;

/// `bits`, if it depends on the data and is the same for all elements.
fn shared_width<'a>(field: &'a Field) -> Option<&'a Expr> {
    value(&field.attrs.bits)
        .filter(|bits| field.has_run_time_width && !names(bits).iter().any(|name| field.is_state(name)))
}

/// The fields and context that the attributes of the elements use, with their types.
fn variables<'a>(layout: &'a Layout, field: &'a Field, siblings: &'a [Field]) -> Vec<(Ident, &'a Type)> {
    let attrs = &field.attrs;
    let bits = value(&attrs.bits).filter(|_| shared_width(field).is_none());
    let next = value(&attrs.next).cloned().map(Expr::Closure);
    let mut found: Vec<(Ident, &Type)> = Vec::new();
    for name in bits.into_iter().chain(value(&attrs.args).into_iter().flatten()).chain(&next).flat_map(names) {
        let is_new = !field.is_state(&name) && found.iter().all(|(known, _)| *known != name);
        found.extend(layout.type_of(&name, field, siblings).filter(|_| is_new).map(|ty| (name, ty)));
    }
    found
}

/// How many bits a `List` with a step keeps.
pub fn stowed_bits(layout: &Layout, field: &Field, siblings: &[Field]) -> TokenStream {
    let state = field.attrs.state().map(|state| &state.parameter.ty);
    let types = variables(layout, field, siblings).into_iter().map(|(_, ty)| ty).chain(state);
    let each = types.map(|ty| quote_spanned!(ty.span()=> <#ty as __rt::Stow>::BITS));
    let width = shared_width(field).map(|_| quote!(+ <__rt::Width as __rt::Stow>::BITS));
    quote!(0 #(+ #each)* #width)
}

impl Builder<'_> {
    pub fn lazy(&self, list: &Shape, planes: bool) -> TokenStream {
        let Shape::List(ty, element) = list else { unreachable!("a `List` is a list") };
        let name = if self.siblings.len() == 1 && self.field.name() == "0" { String::new() } else { self.field.name() };
        let (input, codec) = (local("input"), self.layer(list, planes));
        let (stowed, step) = if self.field.has_step() {
            self.step(ty, element, planes)
        } else {
            let args = self.args(self.field.shape.leaf());
            (quote!(__rt::Stowed::push(__rt::Stowed::NOTHING, #args.as_ref())), quote!(__rt::None))
        };
        let maker = quote!(__rt::CodecFor::<__bitlayout::List<'_, #ty>>);
        quote_spanned!(ty.span()=> #maker::lazy::<#ty, _>(#input, &#name, #codec, #stowed, #step))
    }

    /// Inside a step, the width that was stowed.
    pub fn stowed_width(&self) -> Option<TokenStream> {
        (self.scope)(&local("width")).filter(|_| self.field.shape.is_lazy())
    }

    /// What is stowed, and the functions that read elements with that and nothing else.
    fn step(&self, item: &Type, element: &Shape, planes: bool) -> (TokenStream, TokenStream) {
        let (attrs, [walk, len, stowed, state, width]) =
            (&self.field.attrs, ["walk", "len", "stowed", "state", "width"].map(local));
        let variables = variables(self.layout, self.field, self.siblings);
        let mut kept: Vec<(Ident, TokenStream, TokenStream)> = Vec::new();
        for (index, (name, ty)) in variables.iter().enumerate() {
            let variable = (self.scope)(name);
            kept.push((numbered("kept", index), quote!(#ty), quote!(__rt::Some(&#variable))));
        }
        if let Some(bits) = shared_width(self.field).map(|bits| run_time::quantity(bits, self.scope)) {
            kept.push((width.clone(), quote!(__rt::Width), quote!(__rt::Some(&__rt::Width(#bits)))));
        }
        let scope = |name: &Ident| match variables.iter().position(|(known, _)| known == name) {
            Some(index) => Some(located(numbered("kept", index), name).into_token_stream()),
            None if *name == width => shared_width(self.field).map(|_| quote!(#width.0)),
            None => self.field.is_state(name).then(|| located(state.clone(), name).into_token_stream()),
        };
        let codec = Builder { scope: &scope, ..*self }.layer(element, planes);
        let push = |below, ty: &dyn ToTokens, value: &TokenStream| quote!(__rt::Stowed::push::<#ty>(#below, #value));
        let mut all = kept.iter().fold(quote!(__rt::Stowed::NOTHING), |below, (_, ty, value)| push(below, ty, value));
        let pops: Vec<_> =
            kept.iter().rev().map(|(name, ty, _)| quote!(let #name: #ty = __rt::Walk::unstow(&mut #stowed))).collect();
        let start = quote!(let mut #stowed = #walk.stowed(););
        let (one, block) = match attrs.state().zip(value(&attrs.next)) {
            None => {
                let pops_if_any = kept.iter().rev().map(|(name, ty, _)| quote!(let #name: #ty = #stowed.pop()?;));
                (quote!(#(#pops?;)* #walk.read(#codec)), quote!(#start #(#pops_if_any)* #walk.read_block(#codec, #len)))
            }
            Some((first, next)) => {
                let (ty, others, (pattern, after)) =
                    (&first.parameter.ty, local("others"), run_time::closure_parts(next, &scope));
                let (first, after) = (
                    run_time::value(&first.first, ty, false, self.scope),
                    run_time::value(&after, ty, false, &|_| None),
                );
                all = push(all, ty, &quote!(#first.ok().as_ref()));
                let one = quote! {
                    let #state: #ty = __rt::Walk::unstow(&mut #stowed)?;
                    let #others = #stowed;
                    #(#pops?;)*
                    #walk.read_carrying::<#item, _, _>(#codec, #others, |#pattern| #after.ok())
                };
                (one, quote!(__rt::None))
            }
        };
        (all, quote!(__rt::Some(__rt::Steps { one: |#walk| { #start #one }, block: |#walk, #len| { #block } })))
    }
}
