//! Generates the statements before and after a field: its padding, its alignment and its magic.

use proc_macro2::TokenStream;
use quote::quote;

use super::expr::{constant, run_time};
use super::fields::Direction;
use super::locals::local;
use super::tokens::byte_slice;
use crate::analysis::FieldGroup;
use crate::attr::value;

impl FieldGroup<'_> {
    /// The padding and the alignment of field `index`: before it for `side` 0, and after it for `side` 1.
    pub(super) fn padding(&self, index: usize, side: usize, direction: Direction) -> TokenStream {
        let (cursor, list, start, gap, field) =
            (local("cursor"), local("list"), local("start"), local("gap"), &self.fields[index]);
        let byte = value(&field.attrs.pad_with).map(|bit| constant::size(bit, "usize"));
        let byte = byte.map_or_else(|| quote!(0), |bit| quote!(if #bit == 0 { 0 } else { 0xff }));
        let moved = |made: TokenStream| {
            let fields = self.in_schema();
            let step = match direction {
                Direction::Reading if side == 0 => quote!(skip(#cursor, false)),
                Direction::Reading => quote!(skip(#cursor, const { !#fields[#index].has_fixed_end() })),
                Direction::Writing(_) => quote!(write(#cursor, #byte)),
            };
            quote!(let #gap = #made.#step; #list.in_field(#cursor, #index, #gap)?;)
        };
        let padding = field.padding()[side].as_ref().map(|attr| {
            if field.has_run_time_padding[side] {
                let bits = run_time::quantity(&attr.value, &self.scope(index + side, direction));
                let attribute = attr.key.to_string();
                return moved(quote!(__rt::Gap::of(#bits, #attribute)));
            }
            let bits = constant::size(&attr.value, "usize");
            match direction {
                Direction::Reading => quote!(__rt::skip_padding(#cursor, #bits)?;),
                Direction::Writing(_) => quote!(__rt::write_padding(#cursor, #bits, #byte)?;),
            }
        });
        let multiple = value(field.alignment()[side]).map(|bits| constant::size(bits, "u64"));
        let alignment = multiple.map(|multiple| moved(quote!(__rt::Gap::aligning(#cursor, #start, #multiple))));
        quote!(#padding #alignment)
    }

    /// Whether field `index` is present, as a `bool` expression, if the field has `when`.
    pub(super) fn is_present(&self, index: usize, direction: Direction) -> Option<TokenStream> {
        let attrs = &self.fields[index].attrs;
        let when = value(&attrs.when)?;
        Some(if matches!(direction, Direction::Writing(_)) && !self.fields[index].is_sized_by_condition() {
            let held = self.value_local(index, direction);
            quote!(#held.is_some())
        } else {
            let condition = run_time::condition(when, &self.scope(index, direction));
            quote!((#condition == __rt::Some(true)))
        })
    }

    pub(super) fn magic(&self, index: usize, direction: Direction) -> Option<TokenStream> {
        let (cursor, list, status) = (local("cursor"), local("list"), local("status"));
        let magic = byte_slice(value(&self.fields[index].attrs.magic)?);
        let step = match direction {
            Direction::Reading => quote!(__rt::read_magic(#cursor, #magic)),
            Direction::Writing(_) => quote!(__rt::Sink::put_byte_array(#cursor, #magic)),
        };
        let condition = self.is_present(index, direction).into_iter();
        Some(quote!(#(if #condition)* { let #status = #step; #list.in_field(#cursor, #index, #status)?; }))
    }
}
