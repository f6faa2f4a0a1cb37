//! Generates what a zero-copy layout needs: the bounds on its input, and its `decode` methods.
//!
//! `Wire::__read` takes the input as a parameter of a generic type, `__L`. That type is a byte slice if a field
//! borrows, and may be `()` if none does.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Generics, parse_quote};

use super::bounds;
use super::locals::local;
use crate::analysis::{borrowed_lifetimes, can_capture_ctx, example_of, holds_itself, lifetimes, takes_input};
use crate::model::{Borrowing, Field, Layout};

/// Whether the fields that are given the input do borrow from it, as a const generic argument.
fn needs_input(layout: &Layout) -> TokenStream {
    let given = layout.all_fields().filter(|field| field.borrowing == Borrowing::Input);
    match given.map(|field| example_of(layout, field.shape.leaf())).collect::<Option<Vec<_>>>() {
        Some(leaves) if !layout.borrows_directly() => {
            quote!({ #(__rt::NestedExtent::<#leaves, __rt::Deepest>::BORROWS)|* })
        }
        _ => quote!(true),
    }
}

/// Whether any field borrows, as a constant. Nested layouts are followed to the depth `__D`.
pub fn borrows(layout: &Layout) -> TokenStream {
    if layout.borrows_directly() {
        return quote!(true);
    }
    let borrowing =
        layout.all_fields().filter(|field| field.borrowing != Borrowing::None && !holds_itself(layout, field));
    let leaves = borrowing.map(|field| field.shape.leaf());
    quote!(false #(| __rt::NestedExtent::<#leaves, __D>::BORROWS)*)
}

/// The generics of the `Wire` impl, with the bound on the input type `__L`.
pub fn generics(layout: &Layout, generics: &Generics) -> Generics {
    let mut generics = bounds::with_input(layout, generics, &quote!(__L));
    if takes_input(layout) {
        let (lifetimes, needs_input) = (borrowed_lifetimes(layout), needs_input(layout));
        generics.params.insert(0, parse_quote!('__input: #(#lifetimes)+*));
        generics.params.push(parse_quote!(__L: __rt::BorrowFrom<'__input, #needs_input>));
    } else {
        generics.params.push(parse_quote!(__L: __rt::Copy));
    }
    generics
}

/// The statements that bind the local `input`, for reading and for writing. Writing has an empty input.
pub fn bind_input(layout: &Layout) -> [Option<TokenStream>; 2] {
    let (input, outer_input) = (local("input"), local("outer_input"));
    [quote!(__rt::BorrowFrom::input(#outer_input)), quote!(__rt::NO_INPUT)]
        .map(|value| takes_input(layout).then(|| quote!(let #input = #value;)))
}

/// What the innermost type of `field` is given to borrow from.
pub fn input_for(field: &Field) -> TokenStream {
    match field.borrowing {
        _ if field.has_element_attrs() => quote!(()),
        Borrowing::None => quote!(()),
        Borrowing::Input | Borrowing::GenericList => local("input").into_token_stream(),
        Borrowing::Forwarded | Borrowing::Recursive => local("outer_input").into_token_stream(),
    }
}

/// Generates the `Borrows` marker, and `decode` and the other inherent methods, which exist only if the type does
/// borrow.
pub fn methods(layout: &Layout, generics: &Generics, ctx: &TokenStream) -> Option<TokenStream> {
    let (name, visibility) = (layout.name, layout.visibility);
    let (parameters, arguments, predicates) = layout.generics.split_for_impl();
    let marker = if takes_input(layout) {
        let needs_input = needs_input(layout);
        quote!(#[automatically_derived] impl #parameters __rt::Borrows<#needs_input> for #name #arguments #predicates {})
    } else {
        // A bound cannot say that any of several fields borrows, so the likeliest field stands for all.
        let passed = || layout.all_fields().filter(|field| field.borrowing == Borrowing::Forwarded);
        let leaf =
            passed().find(|field| !lifetimes(layout, field).is_empty()).or_else(|| passed().next())?.shape.leaf();
        let mut generics = layout.generics.clone();
        generics.make_where_clause().predicates.push(parse_quote!(#leaf: __rt::Borrows<true>));
        let predicates = &generics.where_clause;
        quote!(#[automatically_derived] impl #parameters __rt::Borrows<true> for #name #arguments #predicates {})
    };
    let lifetimes = borrowed_lifetimes(layout);
    let Some((first, others)) = lifetimes.split_first() else { return Some(marker) };
    let mut generics = bounds::with_input(layout, generics, &quote!(&#first [__rt::u8]));
    let predicates = &mut generics.make_where_clause().predicates;
    predicates.extend(others.iter().map(|other| -> syn::WherePredicate { parse_quote!(#first: #other) }));
    if !layout.borrows_directly() {
        predicates.push(parse_quote!(Self: __rt::Borrows<true>));
    }
    let methods = if layout.ctx().is_empty() {
        quote!(plain: #visibility, #first)
    } else {
        quote!(with_context: #visibility, #first, #ctx)
    };
    let predicates = &generics.where_clause;
    Some(quote! {
        #marker

        #[automatically_derived]
        #[allow(dead_code, private_bounds, private_interfaces)]
        impl #parameters #name #arguments #predicates {
            __rt::methods!(#methods);
        }
    })
}

/// Implements `Listable`, which lets a type with a context be the element of a `List` that can capture that context.
pub fn listable(layout: &Layout, generics: &Generics, ctx: &TokenStream) -> Option<TokenStream> {
    if !can_capture_ctx(layout) {
        return None;
    }
    let (name, (_, arguments, _), lifetimes) =
        (layout.name, layout.generics.split_for_impl(), borrowed_lifetimes(layout));
    let mut generics = bounds::with_input(layout, generics, &quote!(&'__input [__rt::u8]));
    generics.params.insert(0, parse_quote!('__input: #(#lifetimes)+*));
    // A higher-ranked bound that does not hold is no error, and just leaves the type without the trait.
    generics.make_where_clause().predicates.push(parse_quote!(for<'__any> #ctx: __rt::Capture));
    let ((parameters, _, predicates), [source, input, args]) =
        (generics.split_for_impl(), ["source", "input", "args"].map(local));
    Some(quote! {
        #[automatically_derived]
        impl #parameters __rt::Listable<'__input> for #name #arguments #predicates {
            #[inline]
            fn __read_listed<__S: __rt::Source>(#source: &mut __S, #input: &'__input [__rt::u8], #args: __rt::Captures) -> __rt::CursorResult<Self> {
                __rt::ElementReader::read_with_args::<Self, #ctx, __S>(#source, #input, #args)
            }
        }
    })
}

/// A compile-time assertion that a generic `field` does not both borrow and need reading back, which `is_stale` tells.
/// The field's bound is for one lifetime only, so it cannot be decoded from a scratch buffer.
pub fn refuse_read_back(field: &Field, is_stale: &TokenStream) -> Option<TokenStream> {
    let (leaf, is_direct) = (field.shape.leaf(), field.shape.lifetime().is_some());
    field.borrowing.is_bounded().then(|| {
        quote!(const { __rt::check::reads_back(#is_stale, #is_direct | __rt::NestedExtent::<#leaf, __rt::Deepest>::BORROWS) };)
    })
}
