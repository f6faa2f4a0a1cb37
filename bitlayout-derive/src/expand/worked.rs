//! What an encoder works out before it writes: computed fields, and the sizes that they need.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

use super::codec::Use;
use super::fields::{Body, View, field_local, located, numbered};
use super::tokens::{byte_slice, local, order_tokens, sees_computed};
use super::{lending, schema};
use crate::attr::value;
use crate::expr::{constant, names, run_time};
use crate::loans::Loan;
use crate::ranges::{FieldRange, Formula, Query};
use crate::schedule::Step;
use crate::shape::Shape;

impl Body<'_> {
    pub fn work_out(&self) -> TokenStream {
        let steps = self.schedule.steps.iter().enumerate().map(|(done, step)| {
            let view = View::Writing(&self.schedule.steps[..done]);
            match *step {
                Step::Value(index) => self.value(index, view),
                Step::Size(index) => self.measure(index, view),
            }
        });
        steps.collect()
    }

    fn measure(&self, index: usize, view: View) -> TokenStream {
        let (cursor, measured, field) = (local("cursor"), numbered("measured", index), &self.fields[index]);
        let holder = if field.attrs.computed.is_some() { self.holder(index, view) } else { field_local(index) };
        let (ty, codec) = (field.ty, self.codec(index, view, Use::Measuring));
        quote!(let #measured = __rt::Sink::measure::<#ty, _>(#cursor, #holder, &#codec);)
    }

    /// Binds what expressions see of field `index`.
    fn value(&self, index: usize, view: View) -> TokenStream {
        let (cursor, field, ty) = (local("cursor"), &self.fields[index], self.fields[index].ty);
        let (stored, worked, seen) = (field_local(index), numbered("worked", index), numbered("seen", index));
        let (scratch, input, mut room) = (numbered("scratch", index), local("input"), None);
        let value = match &self.schedule.formulas[index] {
            Some(formula) => self.computed(index, formula, view),
            None if field.attrs.skip.is_some() => self.skipped(index, view),
            None => {
                let is_stale = sees_computed(field, self.schedule.members_seen(self.fields, index));
                let (types, codec) = (self.types(index), self.codec(index, view, Use::Whole));
                let [again, fresh, outcome] = ["again", "fresh", "outcome"].map(local);
                let attempt = if field.loan == Loan::Input {
                    room = Some(quote!(let mut #scratch = __rt::None;));
                    quote!({
                        let mut #again = __rt::Again::new(#cursor, ());
                        let #fresh = #again.read_back::<#ty, _>(#stored, &mut #scratch, |#input, ()| #codec);
                        #again.finish(#cursor).map(|()| #fresh)
                    })
                } else {
                    room = lending::refuse_read_back(field, &is_stale);
                    quote!(__rt::read_back::<#types>(#cursor, #stored, &#codec, &|| ()))
                };
                let list = local("list");
                let fresh = quote!(let #outcome = #attempt; #list.blaming(#cursor, #index, #outcome)?);
                quote!(__rt::worked(if #is_stale { #fresh } else { __rt::None }))
            }
        };
        quote!(#room let #worked: __rt::Worked<#ty> = #value; let #seen = __rt::seen(&#worked, #stored);)
    }

    /// What a decoder gives field `index`, which has `skip`, as a `Worked`.
    pub fn skipped(&self, index: usize, view: View) -> TokenStream {
        let ty = self.fields[index].ty;
        match value(&self.fields[index].attrs.skip) {
            Some(Some(expr)) => run_time::value(expr, ty, false, &|name| self.resolve(name, index, view)),
            _ => quote_spanned!(ty.span()=> __rt::Ok(<#ty as __rt::Default>::default())),
        }
    }

    fn computed(&self, index: usize, formula: &Formula, view: View) -> TokenStream {
        let (cursor, field, ty) = (local("cursor"), &self.fields[index], self.fields[index].present_type());
        let tag_of = |index: usize, at: &TokenStream| {
            let (holder, ty) = (field_local(index), self.fields[index].ty);
            let tag = quote_spanned!(at.span()=> __rt::tag_of::<#ty>);
            let (attrs, outer) = (&self.fields[index].attrs, quote!(__rt::Cursor::order(#cursor)));
            let chosen =
                value(&attrs.chosen_order).map(|order| run_time::order(order, &|name| self.resolve(name, index, view)));
            let order =
                value(&attrs.order).copied().map(order_tokens).or(chosen.map(|order| quote!(#order.unwrap_or(#outer))));
            let order = order.unwrap_or(outer);
            quote!(#tag(#holder, #order))
        };
        let scope = |name: &Ident| match formula.queries.iter().position(|(variable, _)| variable == name) {
            Some(query) => Some(located(numbered("query", query), name).into_token_stream()),
            None => {
                let is_skipped = self.fields.iter().any(|field| field.is_called(name) && field.attrs.skip.is_some());
                self.resolve(name, self.fields.len(), if is_skipped { View::Writing(&[]) } else { view })
            }
        };
        let is_optional = matches!(field.shape.present(), Shape::Sentinel(_));
        let worked = match (&formula.queries[..], formula.is_one_call) {
            // It may go into letters or an enum too.
            ([(_, Query::TagOf(tagged, at))], true) if !is_optional && field.attrs.via.is_none() => {
                let tag = tag_of(*tagged, at);
                quote!(__rt::from_tag::<#ty>(#tag))
            }
            (queries, _) => queries.iter().enumerate().fold(
                run_time::value(&formula.expr, ty, is_optional, &scope),
                |worked, (number, (_, query))| {
                    let variable = numbered("query", number);
                    let given = match query {
                        Query::SizeOf(range) => {
                            let tally = self.tally(range, view);
                            quote!(with_size(#tally, |#variable| #worked))
                        }
                        Query::TagOf(tagged, at) => {
                            let tag = tag_of(*tagged, at);
                            quote!(with_tag(#tag, |#variable| #worked))
                        }
                    };
                    quote!(__rt::#given)
                },
            ),
        };
        match value(&field.attrs.when).map(|when| run_time::condition(when, &|name| self.resolve(name, index, view))) {
            Some(condition) => quote!(__rt::worked_when(#condition, || #worked)),
            None => worked,
        }
    }

    /// The size of `range`, as a `Tally`.
    fn tally(&self, range: &FieldRange, view: View) -> TokenStream {
        let first = range.first.filter(|_| !range.depends_on_offset(self.fields));
        let mut tally = quote!(__rt::Tally::START);
        if first.is_none() {
            let tag =
                self.variant.filter(|(_, variant)| !variant.tags.are_kept()).and_then(|(_, variant)| variant.tag_bits);
            let tag = u64::from(tag.unwrap_or(0));
            tally.extend(quote!(.then(<Self as __bitlayout::Layout>::__SCHEMA.magic.len() as __rt::u64 * 8 + #tag)));
        }
        for index in first.unwrap_or(0)..=range.last {
            if Some(index) != first {
                tally.extend(self.tally_padding(index, 0, view));
                if let Some(magic) = value(&self.fields[index].attrs.magic).map(byte_slice) {
                    tally.extend(self.tally_if_present(index, quote!(#magic.len() as __rt::u64 * 8), view));
                }
            }
            tally.extend((Some(index) == range.first).then(|| quote!(.opened())));
            tally.extend(self.tally_field(index, view));
            tally.extend((index != range.last).then(|| self.tally_padding(index, 1, view)));
        }
        tally
    }

    fn tally_if_present(&self, index: usize, bits: TokenStream, view: View) -> TokenStream {
        match self.is_present(index, view) {
            Some(is_present) => quote!(.then(if #is_present { #bits } else { 0 })),
            None => quote!(.then(#bits)),
        }
    }

    fn tally_padding(&self, index: usize, side: usize, view: View) -> TokenStream {
        let field = &self.fields[index];
        let padding = value(field.padding()[side]).map(|bits| match field.has_gap[side] {
            true => {
                let bits = run_time::quantity(bits, &|name| self.resolve(name, index + side, view));
                quote!(.then(__rt::Tally::count(#bits)))
            }
            false => {
                let bits = constant::size(bits, "u64");
                quote!(.then(#bits))
            }
        });
        let multiple = value(field.alignment()[side]).map(|bits| constant::size(bits, "u64")).into_iter();
        quote!(#padding #(.aligned(#multiple))*)
    }

    fn tally_field(&self, index: usize, view: View) -> TokenStream {
        let (field, measured) = (&self.fields[index], numbered("measured", index));
        let View::Writing(done) = view else { unreachable!("only an encoder measures") };
        let is_pending = |name: &Ident| {
            let step = self.fields.iter().position(|field| field.is_called(name)).map(Step::Value);
            step.is_some_and(|step| self.schedule.steps.contains(&step) && !done.contains(&step))
        };
        let is_filled = field.has_run_time_region && field.attrs.fill.is_some();
        match value(&field.attrs.bytes).filter(|bytes| is_filled && !names(bytes).iter().any(is_pending)) {
            Some(bytes) => {
                let reach = run_time::reach(bytes, &|name| self.resolve(name, index, view));
                self.tally_if_present(
                    index,
                    quote!(__rt::Tally::count(__rt::Reach::bytes(#reach)).saturating_mul(8)),
                    view,
                )
            }
            None if done.contains(&Step::Size(index)) => quote!(.then(#measured.bits)),
            None => {
                let size = schema::size(field, field.shape.present(), false);
                self.tally_if_present(index, quote!(const { #size.min_bits() as __rt::u64 }), view)
            }
        }
    }
}
