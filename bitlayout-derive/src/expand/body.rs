//! `__read` and `__write`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::fields::{Body, ctx_variable};
use super::tokens::{byte_slice, ctx_local, local, sees_computed};
use super::{enums, lending};
use crate::ast::Layout;
use crate::attr::value;
use crate::expr::run_time;
use crate::expr::syntax::{bare, generated};
use crate::field::Field;
use crate::loans::{Loan, rename_lifetimes};

pub fn expand(layout: &Layout, ctx_type: &TokenStream) -> TokenStream {
    let (cursor, item, start) = (local("cursor"), local("item"), local("start"));
    let ctx = (0..layout.ctx().len()).map(ctx_local);
    let (lender, ctx_type) = (local("lender"), quote!((__L, #ctx_type)));
    let ctx = quote!((#lender, (#(#ctx,)*)): #ctx_type);
    let [read_input, write_input] = lending::bind_input(layout);
    let checks = layout.is_generic().then(|| quote!(let () = <Self as __bitlayout::Layout>::__CHECKS;));
    let magic = value(&layout.attrs.magic).map(byte_slice);
    let read_magic = magic.as_ref().map(|magic| quote!(__rt::read_magic(#cursor, #magic)?;));
    let write_magic = magic.map(|magic| quote!(__rt::Sink::put_few_bytes(#cursor, #magic)?;));
    let needs_start =
        layout.attrs.validate.is_some() || layout.has_checksum() || layout.all_fields().any(Field::is_aligned);
    let mark = needs_start.then(|| quote!(let #start = __rt::offset(#cursor);));
    let validate = value(&layout.attrs.validate).map(bare).map(
        |function| quote_spanned!(generated(function.span())=> __rt::validate::<Self, _, _>(#cursor, #start, || (#function)(&#item))?;),
    );
    let [record, forget, hold, release] = keeping_bytes(layout);
    let [read_reordered, write_reordered] = reordering(layout);
    let validate_self = value(&layout.attrs.validate).map(bare).map(
        |function| quote_spanned!(generated(function.span())=> __rt::validate_to_write::<Self, _, _>(#cursor, || (#function)(#item))?;),
    );
    let validate_self = validate_self.map(|as_it_is| validation_to_write(layout, &as_it_is));
    let (read, write) = match &layout.variants {
        None => {
            let body = Body::new(layout, &layout.fields, None);
            let (borrow, write) = (body.borrow(), body.write());
            (body.read(), quote!(#borrow #write))
        }
        Some(variants) => (enums::read(layout, variants), enums::write(layout, variants)),
    };
    // What is read back lives for less time than the value, so the compiler must be free to shorten its lifetimes.
    let write = if write_input.is_some() { rename_lifetimes(layout, write, "_") } else { write };
    // An unoptimised build would copy the code into every field and then never fold it.
    let inline = quote!(#[cfg_attr(not(debug_assertions), inline(always))]);
    let calls = is_apart(layout).then(|| {
        let (ctx, body) = (local("ctx"), quote!(__rt::InlinedBody));
        quote! {
            const __IS_APART: __rt::bool = true;

            #inline
            fn __call_read<__S: __rt::Source>(#cursor: &mut __S, #ctx: #ctx_type) -> __rt::Outcome<Self> {
                __rt::Source::apart(#cursor, #body(#ctx))
            }

            #inline
            fn __call_write<__S: __rt::Sink>(&self, #cursor: &mut __S, #ctx: #ctx_type) -> __rt::Outcome<()> {
                __rt::Sink::apart(#cursor, self, #body(#ctx))
            }
        }
    });
    quote! {
        #calls

        #inline
        fn __read<__S: __rt::Source>(#cursor: &mut __S, #ctx) -> __rt::Outcome<Self> {
            #checks #read_input #read_reordered #mark #record #read_magic
            let #item = #read;
            #forget #validate
            __rt::Ok(#item)
        }

        #inline
        fn __write<__S: __rt::Sink>(&self, #cursor: &mut __S, #ctx) -> __rt::Outcome<()> {
            let #item = self;
            #checks #write_input #write_reordered #validate_self #mark #hold #write_magic #write #release
            __rt::Ok(())
        }
    }
}

/// Forcing a layout inline is what makes offsets constants, but one with a list or a box may be recursive, and gains little.
/// The variants of a given tag are as good as a part of the type that gives it.
fn is_apart(layout: &Layout) -> bool {
    let is_small = |field: &Field| {
        field.primitive().is_some() && (layout.given_tag().is_some() || field.shape.lifetime().is_some())
    };
    layout.attrs.chosen_order.is_some()
        || layout.all_fields().any(|field| field.shape.is_indirect() && !is_small(field))
}

/// Validates a value `as_it_is`, unless the encoder rewrites a part of it.
fn validation_to_write(layout: &Layout, as_it_is: &TokenStream) -> TokenStream {
    let is_known = layout.all_fields().any(Field::is_rewritten);
    let nested: Vec<_> =
        layout.all_fields().filter(|field| field.is_nested()).map(|field| sees_computed(field, None)).collect();
    if !is_known && nested.is_empty() {
        return as_it_is.clone();
    }
    let (cursor, ctx) = (local("cursor"), (0..layout.ctx().len()).map(ctx_local));
    let (ctx, is_stale) = (quote!((#(#ctx,)*)), quote!(#is_known #(| #nested)*));
    let refusals: Vec<_> =
        layout.all_fields().filter_map(|field| lending::refuse_read_back(field, &is_stale)).collect();
    let read_back = if refusals.is_empty() && layout.all_fields().any(|field| field.loan == Loan::Input) {
        quote!(__rt::validate_read_back_borrowed(#cursor, self, &mut __rt::None, #ctx))
    } else if layout.borrows_directly() {
        quote!({ const { __rt::check::reads_back(#is_stale, true) }; __rt::Ok(false) })
    } else {
        let lender = local("lender");
        quote!({ #(#refusals)* __rt::validate_read_back(#cursor, self, (#lender, #ctx)) })
    };
    quote! {
        if !(const { #is_stale } && #read_back?) {
            #as_it_is
        }
    }
}

/// What starts and stops keeping the bytes for a checksum, when reading and when writing.
fn keeping_bytes(layout: &Layout) -> [TokenStream; 4] {
    let (cursor, mark) = (local("cursor"), local("mark"));
    if !layout.has_checksum() {
        return Default::default();
    }
    [
        quote!(let #mark = __rt::Source::record(#cursor);),
        quote!(__rt::Source::forget(#cursor);),
        quote!(__rt::Sink::hold(#cursor);),
        quote!(__rt::Sink::release(#cursor)?;),
    ]
}

/// For a type whose context chooses its order: starts again on a cursor of that order.
fn reordering(layout: &Layout) -> [TokenStream; 2] {
    let Some(chosen) = value(&layout.attrs.chosen_order) else { return Default::default() };
    let (cursor, order, ctx) = (local("cursor"), local("order"), (0..layout.ctx().len()).map(ctx_local));
    let lender = local("lender");
    let (chosen, body) =
        (run_time::order(chosen, &|name| ctx_variable(layout, name)), quote!(&__rt::Body((#lender, (#(#ctx,)*)))));
    [
        quote!(__rt::Source::reordered(#cursor, #order, #body)),
        quote!(__rt::Sink::reordered(#cursor, #order, self, #body)),
    ]
    .map(|again| quote!(if let __rt::Some(#order) = __rt::other_order(#cursor, #chosen)? { return #again; }))
}
