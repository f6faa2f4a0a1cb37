//! The codecs that say where a field ends: its region, and the end of its list.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprClosure, Type};

use super::codec::Builder;
use super::tokens::{byte_slice, endian_tokens, local, option, sees_computed};
use crate::attr::value;
use crate::expr::{constant, members, names, run_time};
use crate::shape::Shape;

impl Builder<'_> {
    fn prefix(&self, ty: &Type) -> TokenStream {
        let endian = option(value(&self.field.attrs.endian).copied().map(endian_tokens));
        quote_spanned!(ty.span()=> __rt::CodecFor::<#ty>::prefix::<#ty>(#endian))
    }

    fn fill(&self) -> Option<TokenStream> {
        value(&self.field.attrs.fill).map(|byte| quote!(const { __rt::of_type::<__rt::u8>(#byte) }))
    }

    pub fn region(&self, content: &TokenStream) -> TokenStream {
        let (attrs, fill) = (&self.field.attrs, option(self.fill()));
        match value(&attrs.bytes) {
            Some(bytes) if self.field.has_run_time_region => {
                let reach = run_time::reach(bytes, self.scope);
                quote!(__rt::Region(#reach, __rt::Content(#fill, #content)))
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

    /// A list of elements of type `ty`, which have this `shape` and this `codec`.
    pub fn list(&self, ty: &Type, shape: &Shape, codec: &TokenStream) -> TokenStream {
        let (attrs, state, ending) = (&self.field.attrs, local("state"), self.ending(ty));
        let (Some(first), Some(next)) = (attrs.state(), value(&attrs.next)) else {
            let is_bytes = matches!(shape, Shape::Leaf(_)) && self.is_plain_byte();
            if is_bytes && self.field.runs_to_the_end() && attrs.fill.is_none() {
                return quote!(__rt::RestOfBytes);
            }
            return quote!(__rt::Listed(#ending, #codec));
        };
        let (state_type, (pattern, body)) = (&first.parameter.ty, run_time::closure_parts(next, self.scope));
        let [first, after] = [(&first.first, self.scope), (&body, &|_| None)]
            .map(|(expr, scope)| run_time::value(expr, state_type, false, scope));
        let has_widths =
            value(&attrs.bits).is_some_and(|bits| names(bits).iter().any(|name| self.field.is_state(name)));
        let is_stale = self.sees_computed(next);
        quote!(__rt::Carrying::<_, #state_type, _, _>::new::<#ty, _>(
            #ending, #first.ok(), [#has_widths, #is_stale], |#state| #codec, |#pattern, #state| #after.ok()
        ))
    }

    /// Whether `closure` can see a part of an element that the encoder rewrites.
    fn sees_computed(&self, closure: &ExprClosure) -> TokenStream {
        sees_computed(self.field, members([&Expr::Closure(closure.clone())]))
    }

    fn ending(&self, ty: &Type) -> TokenStream {
        let attrs = &self.field.attrs;
        if let Some(count) = value(&attrs.count).map(|count| run_time::quantity(count, self.scope)) {
            quote!(__rt::Counted(#count))
        } else if let Some(prefix) = value(&attrs.prefix).map(|ty| self.prefix(ty)) {
            quote!(__rt::Prefixed(#prefix))
        } else if let Some(terminator) = value(&attrs.terminator).map(byte_slice) {
            quote!(__rt::Terminated(#terminator))
        } else if let Some(until) = value(&attrs.until) {
            let ((pattern, body), state) = (run_time::closure_parts(until, self.scope), local("state"));
            let state_type =
                attrs.state().map(|state| &state.parameter.ty).map_or_else(|| quote!(()), |ty| quote!(#ty));
            let (is_last, is_stale) = (run_time::condition(&body, &|_| None), self.sees_computed(until));
            quote!(__rt::Until::new::<#ty, #state_type>(#is_stale, |#pattern, #state| #is_last))
        } else if let Some(fill) = self.fill() {
            quote!(__rt::Filled(#fill))
        } else {
            quote!(__rt::Rest)
        }
    }
}
