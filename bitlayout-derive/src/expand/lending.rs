//! What a layout that may borrow from its input needs besides the usual impls.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Generics, parse_quote};

use super::bounds;
use super::tokens::local;
use crate::ast::Layout;
use crate::field::Field;
use crate::loans::{Loan, example_of, holds_itself, lifetimes};

fn takes_input(layout: &Layout) -> bool {
    layout.all_fields().any(|field| field.loan == Loan::Input) || layout.borrows_directly() && layout.may_borrow()
}

/// Whether the fields that are given the input borrow from it, as a const argument.
fn needs_input(layout: &Layout) -> TokenStream {
    let given = layout.all_fields().filter(|field| field.loan == Loan::Input);
    match given.map(|field| example_of(layout, field.shape.leaf())).collect::<Option<Vec<_>>>() {
        Some(leaves) if !layout.borrows_directly() => quote!({ #(__rt::Inside::<#leaves, __rt::Deepest>::BORROWS)|* }),
        _ => quote!(true),
    }
}

/// Whether a field borrows, as far as the layouts within the depth `__D` show it.
pub fn borrows(layout: &Layout) -> TokenStream {
    if layout.borrows_directly() {
        return quote!(true);
    }
    let lent = layout.all_fields().filter(|field| field.loan != Loan::None && !holds_itself(layout, field));
    let leaves = lent.map(|field| field.shape.leaf());
    quote!(false #(| __rt::Inside::<#leaves, __D>::BORROWS)*)
}

/// The generics of the impl that reads and writes, for any lender `__L` that will do.
pub fn generics(layout: &Layout, generics: &Generics) -> Generics {
    let mut generics = bounds::with_lender(layout, generics, &quote!(__L));
    if takes_input(layout) {
        let (lifetimes, needs_input) = (layout.borrowed_lifetimes(), needs_input(layout));
        generics.params.insert(0, parse_quote!('__input: #(#lifetimes)+*));
        generics.params.push(parse_quote!(__L: __rt::Lends<'__input, #needs_input>));
    } else {
        generics.params.push(parse_quote!(__L: __rt::Copy));
    }
    generics
}

/// Binds the input, when reading and when writing.
pub fn bind_input(layout: &Layout) -> [Option<TokenStream>; 2] {
    let (input, lender) = (local("input"), local("lender"));
    [quote!(__rt::Lends::input(#lender)), quote!(__rt::NO_INPUT)]
        .map(|value| takes_input(layout).then(|| quote!(let #input = #value;)))
}

/// What the innermost type of `field` is given to borrow from.
pub fn lender(field: &Field) -> TokenStream {
    match field.loan {
        _ if field.has_step() => quote!(()),
        Loan::None => quote!(()),
        Loan::Input | Loan::Listed => local("input").into_token_stream(),
        Loan::Passed | Loan::Recursive => local("lender").into_token_stream(),
    }
}

/// `decode` and the rest, which the type has only if it does borrow.
pub fn methods(layout: &Layout, generics: &Generics, ctx: &TokenStream) -> Option<TokenStream> {
    let (name, visibility) = (layout.name, layout.visibility);
    let (parameters, arguments, predicates) = layout.generics.split_for_impl();
    let marker = if takes_input(layout) {
        let needs_input = needs_input(layout);
        quote!(#[automatically_derived] impl #parameters __rt::Borrows<#needs_input> for #name #arguments #predicates {})
    } else {
        // A bound cannot say "any of these".
        let passed = || layout.all_fields().filter(|field| field.loan == Loan::Passed);
        let leaf =
            passed().find(|field| !lifetimes(layout, field).is_empty()).or_else(|| passed().next())?.shape.leaf();
        let mut generics = layout.generics.clone();
        generics.make_where_clause().predicates.push(parse_quote!(#leaf: __rt::Borrows<true>));
        let predicates = &generics.where_clause;
        quote!(#[automatically_derived] impl #parameters __rt::Borrows<true> for #name #arguments #predicates {})
    };
    let lifetimes = layout.borrowed_lifetimes();
    let Some((first, others)) = lifetimes.split_first() else { return Some(marker) };
    let mut generics = bounds::with_lender(layout, generics, &quote!(&#first [__rt::u8]));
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

/// Lets a type with context be an element of a `List`, if the list can keep that.
pub fn listable(layout: &Layout, generics: &Generics, ctx: &TokenStream) -> Option<TokenStream> {
    // A bound cannot leave out the lifetime of a reference.
    if layout.ctx().is_empty() || ctx.to_string().contains(['&', '\'']) {
        return None;
    }
    let (name, (_, arguments, _), lifetimes) =
        (layout.name, layout.generics.split_for_impl(), layout.borrowed_lifetimes());
    let mut generics = bounds::with_lender(layout, generics, &quote!(&'__input [__rt::u8]));
    generics.params.insert(0, parse_quote!('__input: #(#lifetimes)+*));
    // With the lifetime, a bound that does not hold is no error.
    generics.make_where_clause().predicates.push(parse_quote!(for<'__any> #ctx: __rt::Stow));
    let ((parameters, _, predicates), [source, input, args]) =
        (generics.split_for_impl(), ["source", "input", "args"].map(local));
    Some(quote! {
        #[automatically_derived]
        impl #parameters __rt::Listable<'__input> for #name #arguments #predicates {
            #[inline]
            fn __read_listed<__S: __rt::Source>(#source: &mut __S, #input: &'__input [__rt::u8], #args: __rt::Stowed) -> __rt::Outcome<Self> {
                __rt::Walk::read_with_args::<Self, #ctx, __S>(#source, #input, #args)
            }
        }
    })
}

/// Refuses, once the type parameters are known, a `field` that `is_stale` and borrows, but whose bound is for one
/// lifetime only.
pub fn refuse_read_back(field: &Field, is_stale: &TokenStream) -> Option<TokenStream> {
    let (leaf, is_direct) = (field.shape.leaf(), field.shape.lifetime().is_some());
    matches!(field.loan, Loan::Passed | Loan::Listed).then(|| {
        quote!(const { __rt::check::reads_back(#is_stale, #is_direct | __rt::Inside::<#leaf, __rt::Deepest>::BORROWS) };)
    })
}
