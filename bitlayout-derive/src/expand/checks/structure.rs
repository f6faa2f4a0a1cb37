//! The checks on regions, on ranges of fields, and on the constants that go with them.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::Type;

use super::Checks;
use crate::ast::Variant;
use crate::attr::{key, value};
use crate::expand::tokens::{element, option, scale_and_bias};
use crate::expand::{extent, schema, tags};
use crate::expr::constant;
use crate::field::Field;
use crate::ranges::FieldRange;
use crate::schedule::Schedule;
use crate::shape::Shape;
use crate::tags::{Run, Tags};

impl Checks<'_> {
    /// The tags of `variant` are values of the type `given`.
    pub(super) fn of_given_tags(&mut self, given: &Type, variant: &Variant) {
        // A range with no end goes as far as any type.
        let is_open =
            matches!(&variant.tags, Tags::Several(runs) if runs.iter().any(|run| matches!(run, Run::Numbers(_, None))));
        for [first, last] in tags::bounds(variant) {
            let last = if is_open { &first } else { &last };
            self.add(&variant.tag_tokens, quote!(given_run(<#given as __bitlayout::Layout>::__ELEMENT, #first, #last)));
        }
        for bits in variant.tags.letters().into_iter().map(|letters| letters.len() * 8) {
            self.add(&variant.tag_tokens, quote!(given_letters(<#given as __bitlayout::Layout>::__SCHEMA.size, #bits)));
        }
    }

    pub(super) fn of_region(&mut self, fields: &[Field], list: &TokenStream, index: usize, content: &Shape) {
        let (field, attrs) = (&fields[index], &fields[index].attrs);
        let (size, extent) =
            (schema::size(field, content, false), extent::of_layer(self.layout, fields, field, content));
        let len =
            option(value(&attrs.bytes).filter(|_| !field.has_run_time_region).map(|len| constant::size(len, "usize")));
        let has_fill = attrs.fill.is_some();
        self.add(attrs.region(), quote!(region(&#list[#index], (#size, #extent), #len, #has_fill)));
        if let Some(fill) = key(&attrs.fill).filter(|_| field.is_nested() && !field.shape.has_elements()) {
            let element = element(field);
            self.add(fill, quote!(fill_after(#element, #extent)));
        }
    }

    /// What `size_of` and `over` need of the fields that they name.
    pub(super) fn of_ranges(&mut self, fields: &[Field], list: &TokenStream) {
        let schedule = Schedule::new(fields).expect("`valid` has made it once");
        for &index in &schedule.must_be_fixed {
            self.add(value(&fields[index].attrs.computed), quote!(settled_size(&#list[#index])));
        }
        for sum in &schedule.checksums {
            let (index, field) = (sum.field, &fields[sum.field]);
            let size = schema::size(field, field.shape.present(), false);
            self.add(key(&field.attrs.checksum), quote!(checksum(&#list[#index], #size)));
        }
        let sizes =
            schedule.formulas.iter().flatten().flat_map(|formula| formula.ranges()).map(|range| ("size_of", range));
        for (what, range) in sizes.chain(schedule.checksums.iter().map(|sum| ("over", &sum.over))) {
            if let Some(extent) = self.extent_of(fields, list, range) {
                self.add(&range.tokens, quote!(whole_bytes(#what, #extent)));
            }
        }
    }

    /// `None` if only a cursor can tell.
    fn extent_of(&self, fields: &[Field], list: &TokenStream, range: &FieldRange) -> Option<TokenStream> {
        let mut extent = quote!(__rt::Extent::bits(0));
        for index in range.indexes() {
            let field = &fields[index];
            (!field.is_aligned() && field.has_gap == [false; 2]).then_some(())?;
            let own = extent::of_layer(self.layout, fields, field, &field.shape);
            let before = match range.first {
                None if index == 0 => quote!(#list[0].offset.unwrap()),
                first if first == Some(index) => quote!(0),
                _ => quote!(#list[#index].pad_before + #list[#index - 1].pad_after),
            };
            (range.first.is_some() || fields[0].attrs.magic.is_none()).then_some(())?;
            extent.extend(quote!(.then(__rt::Extent::bits(#before)).then(#own)));
        }
        Some(extent)
    }

    pub(super) fn of_constants(&mut self, field: &Field) {
        let attrs = &field.attrs;
        if let Some([scale, bias]) = scale_and_bias(field) {
            self.add(value(&attrs.scale).or(value(&attrs.bias)), quote!(scale(#scale, #bias)));
        }
        for (check, written) in
            [("alignment", &attrs.align_before), ("alignment", &attrs.align_after), ("pad_with", &attrs.pad_with)]
        {
            if let Some(written) = value(written) {
                let (check, number) = (format_ident!("{check}"), constant::size(written, "usize"));
                self.add(written, quote!(#check(#number)));
            }
        }
    }
}
