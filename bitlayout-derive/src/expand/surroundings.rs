//! The statements around a field: its padding and its magic, and the checksums that cover it.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Expr;
use syn::spanned::Spanned;

use super::codec::Use;
use super::fields::{Body, View, field_local, numbered};
use super::tokens::{byte_slice, local};
use crate::attr::value;
use crate::expr::syntax::{bare, generated};
use crate::expr::{constant, resolve, run_time};
use crate::schedule::Checksum;

impl Body<'_> {
    /// The padding and the alignment before field `index`, on `side` 0, or after it.
    pub fn padding(&self, index: usize, side: usize, view: View) -> TokenStream {
        let (cursor, list, start, gap, field) =
            (local("cursor"), local("list"), local("start"), local("gap"), &self.fields[index]);
        let byte = value(&field.attrs.pad_with).map(|bit| constant::size(bit, "usize"));
        let byte = byte.map_or_else(|| quote!(0), |bit| quote!(if #bit == 0 { 0 } else { 0xff }));
        let moved = |made: TokenStream| {
            let fields = self.in_schema();
            let step = match view {
                View::Reading if side == 0 => quote!(skip(#cursor, false)),
                View::Reading => quote!(skip(#cursor, const { !#fields[#index].has_fixed_end() })),
                View::Writing(_) => quote!(write(#cursor, #byte)),
            };
            quote!(let #gap = #made.#step; #list.blaming(#cursor, #index, #gap)?;)
        };
        let padding = field.padding()[side].as_ref().map(|attr| {
            if field.has_gap[side] {
                let bits = run_time::quantity(&attr.value, &|name| self.resolve(name, index + side, view));
                let attribute = attr.key.to_string();
                return moved(quote!(__rt::Gap::of(#bits, #attribute)));
            }
            let bits = constant::size(&attr.value, "usize");
            match view {
                View::Reading => quote!(__rt::skip_padding(#cursor, #bits)?;),
                View::Writing(_) => quote!(__rt::write_padding(#cursor, #bits, #byte)?;),
            }
        });
        let multiple = value(field.alignment()[side]).map(|bits| constant::size(bits, "u64"));
        let alignment = multiple.map(|multiple| moved(quote!(__rt::Gap::aligning(#cursor, #start, #multiple))));
        quote!(#padding #alignment)
    }

    /// Whether field `index` is there, as a `bool`, if it has `when`.
    pub fn is_present(&self, index: usize, view: View) -> Option<TokenStream> {
        let attrs = &self.fields[index].attrs;
        let when = value(&attrs.when)?;
        Some(if matches!(view, View::Writing(_)) && !self.fields[index].is_sized_by_condition() {
            let holder = self.holder(index, view);
            quote!(#holder.is_some())
        } else {
            let condition = run_time::condition(when, &|name| self.resolve(name, index, view));
            quote!((#condition == __rt::Some(true)))
        })
    }

    pub fn magic(&self, index: usize, view: View) -> Option<TokenStream> {
        let (cursor, list, outcome) = (local("cursor"), local("list"), local("outcome"));
        let magic = byte_slice(value(&self.fields[index].attrs.magic)?);
        let step = match view {
            View::Reading => quote!(__rt::read_magic(#cursor, #magic)),
            View::Writing(_) => quote!(__rt::Sink::put_few_bytes(#cursor, #magic)),
        };
        let condition = self.is_present(index, view).into_iter();
        Some(quote!(#(if #condition)* { let #outcome = #step; #list.blaming(#cursor, #index, #outcome)?; }))
    }

    /// What notes the offsets at which field `index` starts and ends, if a checksum needs them.
    pub fn marks(&self, index: usize) -> [Option<TokenStream>; 2] {
        let cursor = local("cursor");
        let is_end = |sum: &Checksum| [Some(sum.field), sum.over.first, Some(sum.over.last)].contains(&Some(index));
        let is_marked = self.schedule.checksums.iter().any(is_end);
        ["from", "to"]
            .map(|side| numbered(side, index))
            .map(|mark| is_marked.then(|| quote!(let #mark = __rt::offset(#cursor);)))
    }

    fn checksum(&self, sum: &Checksum, view: View) -> TokenStream {
        let function = value(&self.fields[sum.field].attrs.checksum).map(|function| match bare(function) {
            closure @ Expr::Closure(_) => resolve(closure, &|name| self.resolve(name, sum.field, view)),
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

    /// The value of a checksum whose bytes have been written, as a `Worked`.
    fn summed(&self, sum: &Checksum, view: View) -> TokenStream {
        let (cursor, checksum, ty) = (local("cursor"), self.checksum(sum, view), self.fields[sum.field].present_type());
        let is_inside = sum.over.indexes().contains(&sum.field);
        quote!(#checksum.of_written::<#ty, _>(#cursor, #is_inside)?)
    }

    /// Writes field `index`, a checksum, or leaves room for it.
    pub fn write_checksum(&self, index: usize, view: View) -> TokenStream {
        let (cursor, list, worked) = (local("cursor"), local("list"), local("sum"));
        let (types, codec) = (self.types(index), self.codec(index, view, Use::Whole));
        let Some(sum) = self.schedule.checksums.iter().find(|sum| sum.field == index && sum.ready_after < index) else {
            return quote!(#list.reserve::<#types>(#cursor, #index, #codec)?;);
        };
        let mut value = self.summed(sum, view);
        if let Some(is_present) = self.is_present(index, view) {
            value = quote!(if #is_present { #value.map(__rt::Some) } else { __rt::Ok(__rt::None) });
        }
        quote!(let #worked = #value; #list.write_worked::<#types>(#cursor, #index, #codec, &#worked, "checksum")?;)
    }

    /// Verifies, or fills in, the checksums that have waited for field `index`.
    pub fn checksums_after(&self, index: usize, view: View) -> TokenStream {
        let (cursor, list, mark, worked) = (local("cursor"), local("list"), local("mark"), local("sum"));
        let mut steps = TokenStream::new();
        for sum in &self.schedule.checksums {
            let (field, from, to) = (sum.field, numbered("from", sum.field), numbered("to", sum.field));
            match view {
                View::Reading if index == field.max(sum.over.last) => {
                    let (name, checksum, ty) =
                        (field_local(field), self.checksum(sum, view), self.fields[field].present_type());
                    let stored = if self.fields[field].attrs.when.is_some() {
                        quote!(#name.as_ref())
                    } else {
                        quote!(__rt::Some(&#name))
                    };
                    steps.extend(
                        quote!(#list.verify::<#ty, _, _>(#cursor, #field, #mark, #checksum, (#from..#to, #stored))?;),
                    );
                }
                View::Writing(_) if index == sum.ready_after && index >= field => {
                    let (value, types, codec) =
                        (self.summed(sum, view), self.types(field), self.codec(field, view, Use::Whole));
                    steps.extend(
                        quote!(let #worked = #value; #list.patch::<#types>(#cursor, #field, #codec, #from, #worked)?;),
                    );
                }
                _ => {}
            }
        }
        steps
    }
}
