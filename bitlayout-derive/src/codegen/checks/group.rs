//! Generates the compile-time assertions on several fields together: the ranges of `size_of` and `over`, and spans.

use proc_macro2::TokenStream;
use quote::quote;

use super::layout::Checks;
use crate::analysis::FieldGroup;
use crate::attr::{AttrKey, key, value};
use crate::codegen::tokens::own_schema;
use crate::codegen::{extent, schema};
use crate::model::{Field, FieldRange};

impl Checks<'_> {
    /// Checks what `size_of` and `over` need of the fields that they name. `list` is the schema's form of the fields.
    pub fn of_ranges(&mut self, FieldGroup { fields, schedule, .. }: &FieldGroup, list: &TokenStream) {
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
        for (what, range) in sizes.chain(schedule.checksums.iter().map(|sum| (AttrKey::Over.row().name, &sum.over))) {
            if let Some(extent) = self.extent_of(fields, list, range) {
                self.add(&range.tokens, quote!(whole_bytes(#what, #extent)));
            }
        }
    }

    /// The `Extent` of the fields in `range`. `None` if it is known only at run time.
    fn extent_of(&self, fields: &[Field], list: &TokenStream, range: &FieldRange) -> Option<TokenStream> {
        let mut extent = quote!(__rt::Extent::bits(0));
        for index in range.indexes() {
            let field = &fields[index];
            (!field.is_aligned() && field.has_run_time_padding == [false; 2]).then_some(())?;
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

    /// Checks that the spans lie within the word and do not overlap. `list` is the schema's form of the fields.
    pub fn of_spans(&mut self, group: &FieldGroup, list: &TokenStream) {
        let Some(first) = group.fields.iter().find_map(|field| key(&field.attrs.span)) else { return };
        let (own, start) =
            (own_schema(), schema::start_of_fields(self.layout, group.variant.map(|(_, variant)| variant)));
        self.add(first, quote!(spanned_word(#own)));
        for (index, field) in group.fields.iter().enumerate() {
            if let Some(written) = value(&field.attrs.span) {
                self.add(written, quote!(span(#own, #list, #index, __rt::head_bits(#start, #list))));
            }
        }
    }
}
