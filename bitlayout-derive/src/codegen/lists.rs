//! Generates the codecs that say where a field ends: its region, and the end of its list.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{ExprClosure, Type};

use super::borrows;
use super::codec::CodecBuilder;
use super::expr::{constant, run_time};
use super::locals::local;
use super::tokens::{byte_slice, endian_tokens, option, sees_computed};
use crate::analysis::{is_rest_of_bytes, lifetimes_in, members_of_element};
use crate::attr::value;
use crate::model::{Borrowing, TypeShape};
use crate::syntax::names;

impl CodecBuilder<'_> {
    fn prefix(&self, ty: &Type) -> TokenStream {
        let endian = option(value(&self.field.attrs.endian).copied().map(endian_tokens));
        quote_spanned!(ty.span()=> __rt::CodecFor::<#ty>::prefix::<#ty>(#endian))
    }

    fn fill(&self) -> Option<TokenStream> {
        value(&self.field.attrs.fill).map(|byte| quote!(const { __rt::of_type::<__rt::u8>(#byte) }))
    }

    /// Confines the codec `content` to the region of `bytes` or `byte_prefix`.
    pub fn region(&self, content: &TokenStream) -> TokenStream {
        let (attrs, fill) = (&self.field.attrs, option(self.fill()));
        match value(&attrs.bytes) {
            Some(bytes) if self.field.has_run_time_region => {
                let region_len = run_time::region_len(bytes, self.scope);
                quote!(__rt::Region(#region_len, __rt::Content(#fill, #content)))
            }
            Some(bytes) => {
                let len = constant::size(bytes, "usize");
                quote!(__rt::FixedRegion(#len, __rt::Content(#fill, #content)))
            }
            None => {
                let prefix = value(&attrs.byte_prefix).map(|ty| self.prefix(ty));
                quote!(__rt::BytePrefixed(#prefix, #content))
            }
        }
    }

    /// The codec of a list whose elements have the type `ty`, the given `shape` and the given `codec`.
    pub fn list(&self, ty: &Type, shape: &TypeShape, codec: &TokenStream) -> TokenStream {
        let (attrs, state, ending) = (&self.field.attrs, local("state"), self.ending(ty, codec));
        let (Some(first), Some(next)) = (attrs.state(), value(&attrs.next)) else {
            if is_rest_of_bytes(self.field, shape) {
                return quote!(__rt::RestOfBytes);
            }
            return quote!(__rt::PlainList(#ending, #codec));
        };
        let (state_type, (pattern, body)) = (&first.parameter.ty, run_time::closure_parts(next, self.scope));
        let [first, after] = [(&first.first, self.scope), (&body, &|_| None)]
            .map(|(expr, scope)| run_time::value(expr, state_type, false, scope));
        let has_widths =
            value(&attrs.bits).is_some_and(|bits| names(bits).iter().any(|name| self.field.is_state(name)));
        let (is_stale, next) = self.of_element(next, &pattern, &quote!(#after.ok()), codec);
        quote!(__rt::StatefulList::<_, #state_type, _, _>::new::<#ty, _>(
            #ending, #first.ok(), [#has_widths, #is_stale], |#state| #codec, #next
        ))
    }

    /// Rebuilds the closure of `until` or `next` from its `pattern` and its `body`. Returns a constant that tells
    /// whether the encoder must read each element back before the closure sees it, and then the closure.
    ///
    /// A copy that borrows cannot outlive its scratch buffer, so for such elements the closure itself reads back, with
    /// `codec`.
    fn of_element(
        &self,
        written: &ExprClosure,
        pattern: &TokenStream,
        body: &TokenStream,
        codec: &TokenStream,
    ) -> (TokenStream, TokenStream) {
        let (is_stale, state) = (sees_computed(self.field, members_of_element(written)), local("state"));
        let borrows =
            self.field.borrowing == Borrowing::Input && !lifetimes_in(self.layout, self.field.shape.leaf()).is_empty();
        if !self.is_writing || !borrows {
            let refusal = borrows::refuse_read_back(self.field, &is_stale);
            return (quote!({ #refusal #is_stale }), quote!(|#pattern, #state, _| #body));
        }
        let [item, reread, scratch, fresh, input, result] =
            ["item", "reread", "scratch", "fresh", "input", "result"].map(local);
        let closure = quote!(|#item, #state, #reread| {
            let mut #scratch = __rt::None;
            let #fresh = if #is_stale { #reread.read_back(#item, &mut #scratch, |#input, #state| #codec) } else { __rt::None };
            let #pattern = #fresh.as_ref().unwrap_or(#item);
            let #result = #body;
            #result
        });
        (quote!(false), closure)
    }

    fn ending(&self, ty: &Type, codec: &TokenStream) -> TokenStream {
        let attrs = &self.field.attrs;
        if let Some(count) = value(&attrs.count).map(|count| run_time::quantity(count, self.scope)) {
            quote!(__rt::Counted(#count))
        } else if let Some(prefix) = value(&attrs.prefix).map(|ty| self.prefix(ty)) {
            quote!(__rt::Prefixed(#prefix))
        } else if let Some(terminator) = value(&attrs.terminator).map(byte_slice) {
            quote!(__rt::Terminated(#terminator))
        } else if let Some(until) = value(&attrs.until) {
            let (pattern, body) = run_time::closure_parts(until, self.scope);
            let state_type =
                attrs.state().map(|state| &state.parameter.ty).map_or_else(|| quote!(()), |ty| quote!(#ty));
            let (is_stale, is_last) = self.of_element(until, &pattern, &run_time::condition(&body, &|_| None), codec);
            quote!(__rt::Until::new::<#ty, #state_type>(#is_stale, #is_last))
        } else if let Some(fill) = self.fill() {
            quote!(__rt::Filled(#fill))
        } else {
            quote!(__rt::Rest)
        }
    }
}
