//! Generates `__read` and `__write`: the magic, the fields or the variants, and validation.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::expr::run_time;
use super::locals::{ctx_tuple, ctx_variable, local};
use super::tokens::{byte_slice, inline_always, sees_computed};
use super::{borrows, enums};
use crate::analysis::{FieldGroup, is_outlined, needs_start_offset, rename_lifetimes};
use crate::attr::value;
use crate::model::{Borrowing, Field, Layout};
use crate::syntax::{bare, generated};

/// The items of the `Wire` impl. `ctx_type` is the tuple of the context's types.
pub fn expand(layout: &Layout, groups: &[FieldGroup], ctx_type: &TokenStream) -> TokenStream {
    let (cursor, item, start) = (local("cursor"), local("item"), local("start"));
    let (outer_input, ctx, ctx_type) = (local("outer_input"), ctx_tuple(layout), quote!((__L, #ctx_type)));
    let ctx = quote!((#outer_input, #ctx): #ctx_type);
    let [read_input, write_input] = borrows::bind_input(layout);
    let checks = layout.is_generic().then(|| quote!(let () = <Self as __bitlayout::Layout>::__CHECKS;));
    let magic = value(&layout.attrs.magic).map(byte_slice);
    let read_magic = magic.as_ref().map(|magic| quote!(__rt::read_magic(#cursor, #magic)?;));
    let write_magic = magic.map(|magic| quote!(__rt::Sink::put_byte_array(#cursor, #magic)?;));
    let mark = needs_start_offset(layout).then(|| quote!(let #start = __rt::offset(#cursor);));
    let validator = value(&layout.attrs.validate).map(|function| (bare(function), generated(bare(function).span())));
    let validate = validator.map(|(function, span)| {
        quote_spanned!(span=> __rt::validate::<Self, _, _>(#cursor, #start, || (#function)(&#item))?;)
    });
    let [record, forget, hold, release] = keeping_bytes(layout);
    let [read_reordered, write_reordered] = reordering(layout);
    let validate_self = validator.map(|(function, span)| {
        let call = quote_spanned!(span=> __rt::validate_to_write::<Self, _, _>(#cursor, || (#function)(#item))?;);
        validation_to_write(layout, &call)
    });
    let (read, write) = match &layout.variants {
        None => {
            let (borrow, write) = (groups[0].borrow(), groups[0].write());
            (groups[0].read(), quote!(#borrow #write))
        }
        Some(_) => (enums::read(layout, groups), enums::write(layout, groups)),
    };
    // A copy that is read back does not live as long as the value, so the compiler must be free to shorten its
    // lifetimes.
    let write = if write_input.is_some() { rename_lifetimes(layout, write, "_") } else { write };
    let inline = inline_always();
    let calls = is_outlined(layout).then(|| {
        let (ctx, body) = (local("ctx"), quote!(__rt::InlinedBody));
        quote! {
            const __IS_OUTLINED: __rt::bool = true;

            #inline
            fn __call_read<__S: __rt::Source>(#cursor: &mut __S, #ctx: #ctx_type) -> __rt::CursorResult<Self> {
                __rt::Source::outlined(#cursor, #body(#ctx))
            }

            #inline
            fn __call_write<__S: __rt::Sink>(&self, #cursor: &mut __S, #ctx: #ctx_type) -> __rt::CursorResult<()> {
                __rt::Sink::outlined(#cursor, self, #body(#ctx))
            }
        }
    });
    quote! {
        #calls

        #inline
        fn __read<__S: __rt::Source>(#cursor: &mut __S, #ctx) -> __rt::CursorResult<Self> {
            #checks #read_input #read_reordered #mark #record #read_magic
            let #item = #read;
            #forget #validate
            __rt::Ok(#item)
        }

        #inline
        fn __write<__S: __rt::Sink>(&self, #cursor: &mut __S, #ctx) -> __rt::CursorResult<()> {
            let #item = self;
            #checks #write_input #write_reordered #validate_self #mark #hold #write_magic #write #release
            __rt::Ok(())
        }
    }
}

/// Validates a value before it is written. If the encoder rewrites a part of the value, it is read back and that copy
/// is validated; otherwise the statement `as_it_is` runs.
fn validation_to_write(layout: &Layout, as_it_is: &TokenStream) -> TokenStream {
    let has_rewritten = layout.all_fields().any(Field::is_rewritten);
    let nested: Vec<_> =
        layout.all_fields().filter(|field| field.is_nested()).map(|field| sees_computed(field, None)).collect();
    if !has_rewritten && nested.is_empty() {
        return as_it_is.clone();
    }
    let (cursor, ctx, is_stale) = (local("cursor"), ctx_tuple(layout), quote!(#has_rewritten #(| #nested)*));
    let refusals: Vec<_> =
        layout.all_fields().filter_map(|field| borrows::refuse_read_back(field, &is_stale)).collect();
    let read_back = if refusals.is_empty() && layout.all_fields().any(|field| field.borrowing == Borrowing::Input) {
        quote!(__rt::validate_read_back_borrowed(#cursor, self, &mut __rt::None, #ctx))
    } else if layout.borrows_directly() {
        quote!({ const { __rt::check::reads_back(#is_stale, true) }; __rt::Ok(false) })
    } else {
        let outer_input = local("outer_input");
        quote!({ #(#refusals)* __rt::validate_read_back(#cursor, self, (#outer_input, #ctx)) })
    };
    quote! {
        if !(const { #is_stale } && #read_back?) {
            #as_it_is
        }
    }
}

/// The statements that start and stop keeping bytes for a checksum: two for reading, then two for writing.
fn keeping_bytes(layout: &Layout) -> [TokenStream; 4] {
    let (cursor, mark) = (local("cursor"), local("mark"));
    if !layout.has_checksum() {
        return Default::default();
    }
    [
        quote!(let #mark = __rt::Source::start_recording(#cursor);),
        quote!(__rt::Source::stop_recording(#cursor);),
        quote!(__rt::Sink::start_recording(#cursor);),
        quote!(__rt::Sink::stop_recording(#cursor)?;),
    ]
}

/// For a type whose context chooses its order, the statements that start reading or writing again on a cursor of that
/// order.
fn reordering(layout: &Layout) -> [TokenStream; 2] {
    let Some(chosen) = layout.attrs.chosen_order() else { return Default::default() };
    let (cursor, order, outer_input, ctx) = (local("cursor"), local("order"), local("outer_input"), ctx_tuple(layout));
    let chosen = run_time::order(chosen, &|name| ctx_variable(layout, name));
    let body = quote!(&__rt::Body((#outer_input, #ctx)));
    [
        quote!(__rt::Source::reordered(#cursor, #order, #body)),
        quote!(__rt::Sink::reordered(#cursor, #order, self, #body)),
    ]
    .map(|restart| quote!(if let __rt::Some(#order) = __rt::other_order(#cursor, #chosen)? { return #restart; }))
}
