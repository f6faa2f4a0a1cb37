//! Generates the statements that verify checksums when reading, and compute them when writing.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Expr;
use syn::spanned::Spanned;

use super::codec::CodecUse;
use super::fields::Direction;
use super::locals::{field_local, local, numbered};
use crate::analysis::{FieldGroup, ScheduledChecksum};
use crate::attr::value;
use crate::syntax::{bare, generated, resolve};

impl FieldGroup<'_> {
    /// The statements that record the offsets at which field `index` starts and ends, if a checksum needs them.
    pub(super) fn marks(&self, index: usize) -> [Option<TokenStream>; 2] {
        let cursor = local("cursor");
        let is_end =
            |sum: &ScheduledChecksum| [Some(sum.field), sum.over.first, Some(sum.over.last)].contains(&Some(index));
        let is_marked = self.schedule.checksums.iter().any(is_end);
        ["from", "to"]
            .map(|side| numbered(side, index))
            .map(|mark| is_marked.then(|| quote!(let #mark = __rt::offset(#cursor);)))
    }

    fn checksum(&self, sum: &ScheduledChecksum, direction: Direction) -> TokenStream {
        let function = value(&self.fields[sum.field].attrs.checksum).map(|function| match bare(function) {
            closure @ Expr::Closure(_) => resolve(closure, &self.scope(sum.field, direction)),
            path => path.clone(),
        });
        let (from, to) = (
            sum.over.first.map_or_else(|| local("start"), |first| numbered("from", first)),
            numbered("to", sum.over.last),
        );
        let (bytes, span) = (local("bytes"), generated(function.span()));
        let call = quote_spanned!(span=> __rt::checksum_of(#function, #bytes));
        quote!(__rt::Checksum::new(|#bytes| #call, #from..#to))
    }

    /// The value of a checksum whose bytes have been written, as a `Result`.
    fn summed(&self, sum: &ScheduledChecksum, direction: Direction) -> TokenStream {
        let (cursor, checksum, ty) =
            (local("cursor"), self.checksum(sum, direction), self.fields[sum.field].present_type());
        let is_inside = sum.over.indexes().contains(&sum.field);
        quote!(#checksum.of_written::<#ty, _>(#cursor, #is_inside)?)
    }

    /// Writes field `index`, which is a checksum, or reserves its bits if what it covers is not written yet.
    pub(super) fn write_checksum(&self, index: usize, direction: Direction) -> TokenStream {
        let (cursor, list, computed) = (local("cursor"), local("list"), local("sum"));
        let (types, codec) = (self.types(index), self.codec(index, direction, CodecUse::Whole));
        let Some(sum) = self.schedule.checksums.iter().find(|sum| sum.field == index && sum.ready_after < index) else {
            return quote!(#list.reserve::<#types>(#cursor, #index, #codec)?;);
        };
        let mut value = self.summed(sum, direction);
        if let Some(is_present) = self.is_present(index, direction) {
            value = quote!(if #is_present { #value.map(__rt::Some) } else { __rt::Ok(__rt::None) });
        }
        quote!(let #computed = #value; #list.write_computed::<#types>(#cursor, #index, #codec, &#computed, "checksum")?;)
    }

    /// Verifies, or fills in, the checksums that can be computed once field `index` is done.
    pub(super) fn checksums_after(&self, index: usize, direction: Direction) -> TokenStream {
        let (cursor, list, mark, computed) = (local("cursor"), local("list"), local("mark"), local("sum"));
        let mut steps = TokenStream::new();
        for sum in &self.schedule.checksums {
            let (field, from, to) = (sum.field, numbered("from", sum.field), numbered("to", sum.field));
            match direction {
                Direction::Reading if index == field.max(sum.over.last) => {
                    let (name, checksum, ty) =
                        (field_local(field), self.checksum(sum, direction), self.fields[field].present_type());
                    let stored = if self.fields[field].attrs.when.is_some() {
                        quote!(#name.as_ref())
                    } else {
                        quote!(__rt::Some(&#name))
                    };
                    steps.extend(
                        quote!(#list.verify::<#ty, _, _>(#cursor, #field, #mark, #checksum, (#from..#to, #stored))?;),
                    );
                }
                Direction::Writing(_) if index == sum.ready_after && index >= field => {
                    let (value, types, codec) =
                        (self.summed(sum, direction), self.types(field), self.codec(field, direction, CodecUse::Whole));
                    steps.extend(
                        quote!(let #computed = #value; #list.patch::<#types>(#cursor, #field, #codec, #from, #computed)?;),
                    );
                }
                _ => {}
            }
        }
        steps
    }
}
