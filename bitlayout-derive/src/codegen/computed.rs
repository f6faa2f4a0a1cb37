//! Generates the steps of a `Schedule`, which an encoder takes before it writes: computed fields, and the sizes that
//! they need.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

use super::codec::CodecUse;
use super::expr::{constant, run_time};
use super::fields::Direction;
use super::locals::{field_local, local, located, numbered};
use super::tokens::{byte_slice, order_tokens, sees_computed};
use super::{borrows, schema};
use crate::analysis::{EncodeStep, FieldGroup};
use crate::attr::value;
use crate::model::{Borrowing, FieldRange, Formula, Query, TypeShape};
use crate::syntax::names;

impl FieldGroup<'_> {
    /// The statements for all the steps of the schedule.
    pub(super) fn scheduled_steps(&self) -> TokenStream {
        let steps = self.schedule.steps.iter().enumerate().map(|(done, step)| {
            let direction = Direction::Writing(&self.schedule.steps[..done]);
            match *step {
                EncodeStep::Value(index) => self.value(index, direction),
                EncodeStep::Size(index) => self.measure(index, direction),
            }
        });
        steps.collect()
    }

    fn measure(&self, index: usize, direction: Direction) -> TokenStream {
        let (cursor, measured, field) = (local("cursor"), numbered("measured", index), &self.fields[index]);
        let held = if field.attrs.computed.is_some() { self.value_local(index, direction) } else { field_local(index) };
        let (ty, codec) = (field.ty, self.codec(index, direction, CodecUse::Measuring));
        quote!(let #measured = __rt::Sink::measure::<#ty, _>(#cursor, #held, &#codec);)
    }

    /// Binds the value that expressions see for field `index`.
    fn value(&self, index: usize, direction: Direction) -> TokenStream {
        let (cursor, field, ty) = (local("cursor"), &self.fields[index], self.fields[index].ty);
        let (stored, computed, seen) = (field_local(index), numbered("computed", index), numbered("seen", index));
        let (scratch, input, mut setup) = (numbered("scratch", index), local("input"), None);
        let value = match &self.schedule.formulas[index] {
            Some(formula) => self.computed(index, formula, direction),
            None if field.attrs.skip.is_some() => self.skipped(index, direction),
            None => {
                let is_stale = sees_computed(field, self.schedule.members_seen(self.fields, index));
                let (types, codec) = (self.types(index), self.codec(index, direction, CodecUse::Whole));
                let [reread, fresh, status] = ["reread", "fresh", "status"].map(local);
                let attempt = if field.borrowing == Borrowing::Input {
                    setup = Some(quote!(let mut #scratch = __rt::None;));
                    quote!({
                        let mut #reread = __rt::ReadBack::new(#cursor, ());
                        let #fresh = #reread.read_back::<#ty, _>(#stored, &mut #scratch, |#input, ()| #codec);
                        #reread.finish(#cursor).map(|()| #fresh)
                    })
                } else {
                    setup = borrows::refuse_read_back(field, &is_stale);
                    quote!(__rt::read_back::<#types>(#cursor, #stored, &#codec, &|| ()))
                };
                let list = local("list");
                let fresh = quote!(let #status = #attempt; #list.in_field(#cursor, #index, #status)?);
                quote!(__rt::computed(if #is_stale { #fresh } else { __rt::None }))
            }
        };
        quote!(#setup let #computed: __rt::ComputedValue<#ty> = #value; let #seen = __rt::seen(&#computed, #stored);)
    }

    /// The value that a decoder gives field `index`, which has `skip`, as a `Result`.
    pub(super) fn skipped(&self, index: usize, direction: Direction) -> TokenStream {
        let ty = self.fields[index].ty;
        match value(&self.fields[index].attrs.skip) {
            Some(Some(expr)) => run_time::value(expr, ty, false, &self.scope(index, direction)),
            _ => quote_spanned!(ty.span()=> __rt::Ok(<#ty as __rt::Default>::default())),
        }
    }

    fn computed(&self, index: usize, formula: &Formula, direction: Direction) -> TokenStream {
        let (cursor, field, ty) = (local("cursor"), &self.fields[index], self.fields[index].present_type());
        let tag_of = |index: usize, at: &TokenStream| {
            let (value_local, ty) = (field_local(index), self.fields[index].ty);
            let tag = quote_spanned!(at.span()=> __rt::tag_of::<#ty>);
            let (attrs, outer) = (&self.fields[index].attrs, quote!(__rt::Cursor::order(#cursor)));
            let chosen = attrs.chosen_order().map(|order| run_time::order(order, &self.scope(index, direction)));
            let order = attrs.fixed_order().map(order_tokens).or(chosen.map(|order| quote!(#order.unwrap_or(#outer))));
            let order = order.unwrap_or(outer);
            quote!(#tag(#value_local, #order))
        };
        let scope = |name: &Ident| match formula.queries.iter().position(|(variable, _)| variable == name) {
            Some(query) => Some(located(numbered("query", query), name).into_token_stream()),
            None => {
                let is_skipped = self.fields.iter().any(|field| field.is_called(name) && field.attrs.skip.is_some());
                self.resolve(name, self.fields.len(), if is_skipped { Direction::Writing(&[]) } else { direction })
            }
        };
        let is_optional = matches!(field.shape.present(), TypeShape::Sentinel(_));
        let computed = match (&formula.queries[..], formula.is_only_tag_of) {
            // A bare `tag_of` can fill a byte array or an enum as well as an integer.
            ([(_, Query::TagOf(tagged, at))], true) if !is_optional && field.attrs.via.is_none() => {
                let tag = tag_of(*tagged, at);
                quote!(__rt::from_tag::<#ty>(#tag))
            }
            (queries, _) => queries.iter().enumerate().fold(
                run_time::value(&formula.expr, ty, is_optional, &scope),
                |computed, (number, (_, query))| {
                    let variable = numbered("query", number);
                    let given = match query {
                        Query::SizeOf(range) => {
                            let total_size = self.total_size(range, direction);
                            quote!(with_size(#total_size, |#variable| #computed))
                        }
                        Query::TagOf(tagged, at) => {
                            let tag = tag_of(*tagged, at);
                            quote!(with_tag(#tag, |#variable| #computed))
                        }
                    };
                    quote!(__rt::#given)
                },
            ),
        };
        match value(&field.attrs.when).map(|when| run_time::condition(when, &self.scope(index, direction))) {
            Some(condition) => quote!(__rt::computed_when(#condition, || #computed)),
            None => computed,
        }
    }

    /// Adds up the size of `range` in bits, as a `SizeSum`.
    fn total_size(&self, range: &FieldRange, direction: Direction) -> TokenStream {
        let first = range.measured_from(self.fields);
        let mut total_size = quote!(__rt::SizeSum::START);
        if first.is_none() {
            let tag =
                self.variant.filter(|(_, variant)| !variant.tags.are_kept()).and_then(|(_, variant)| variant.tag_bits);
            let tag = u64::from(tag.unwrap_or(0));
            total_size
                .extend(quote!(.then(<Self as __bitlayout::Layout>::__SCHEMA.magic.len() as __rt::u64 * 8 + #tag)));
        }
        for index in first.unwrap_or(0)..=range.last {
            if Some(index) != first {
                total_size.extend(self.add_padding(index, 0, direction));
                if let Some(magic) = value(&self.fields[index].attrs.magic).map(byte_slice) {
                    total_size.extend(self.add_if_present(index, quote!(#magic.len() as __rt::u64 * 8), direction));
                }
            }
            total_size.extend((Some(index) == range.first).then(|| quote!(.opened())));
            total_size.extend(self.add_field(index, direction));
            total_size.extend((index != range.last).then(|| self.add_padding(index, 1, direction)));
        }
        total_size
    }

    fn add_if_present(&self, index: usize, bits: TokenStream, direction: Direction) -> TokenStream {
        match self.is_present(index, direction) {
            Some(is_present) => quote!(.then(if #is_present { #bits } else { 0 })),
            None => quote!(.then(#bits)),
        }
    }

    fn add_padding(&self, index: usize, side: usize, direction: Direction) -> TokenStream {
        let field = &self.fields[index];
        let padding = value(field.padding()[side]).map(|bits| match field.has_run_time_padding[side] {
            true => {
                let bits = run_time::quantity(bits, &self.scope(index + side, direction));
                quote!(.then(__rt::SizeSum::count(#bits)))
            }
            false => {
                let bits = constant::size(bits, "u64");
                quote!(.then(#bits))
            }
        });
        let multiple = value(field.alignment()[side]).map(|bits| constant::size(bits, "u64")).into_iter();
        quote!(#padding #(.aligned(#multiple))*)
    }

    fn add_field(&self, index: usize, direction: Direction) -> TokenStream {
        let (field, measured) = (&self.fields[index], numbered("measured", index));
        let Direction::Writing(done) = direction else { unreachable!("only an encoder measures") };
        let is_pending = |name: &Ident| {
            let step = self.fields.iter().position(|field| field.is_called(name)).map(EncodeStep::Value);
            step.is_some_and(|step| self.schedule.steps.contains(&step) && !done.contains(&step))
        };
        let is_filled = field.has_run_time_region && field.attrs.fill.is_some();
        match value(&field.attrs.bytes).filter(|bytes| is_filled && !names(bytes).iter().any(is_pending)) {
            Some(bytes) => {
                let region_len = run_time::region_len(bytes, &self.scope(index, direction));
                self.add_if_present(
                    index,
                    quote!(__rt::SizeSum::count(__rt::RegionLength::bytes(#region_len)).saturating_mul(8)),
                    direction,
                )
            }
            None if done.contains(&EncodeStep::Size(index)) => quote!(.then(#measured.bits)),
            None => {
                let size = schema::size(field, field.shape.present(), false);
                self.add_if_present(index, quote!(const { #size.min_bits() as __rt::u64 }), direction)
            }
        }
    }
}
