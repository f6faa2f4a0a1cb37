//! The checks on spans, and on the fields of a packed type.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Checks, leaf_size};
use crate::ast::Variant;
use crate::attr::{key, value};
use crate::expand::tokens::element;
use crate::expand::{constant_field, schema};
use crate::field::Field;

impl Checks<'_> {
    pub(super) fn of_spans(&mut self, fields: &[Field], list: &TokenStream, variant: Option<&Variant>) {
        let Some(first) = fields.iter().find_map(|field| key(&field.attrs.span)) else { return };
        let (own, start) =
            (quote!(<Self as __bitlayout::Layout>::__SCHEMA), schema::start_of_fields(self.layout, variant));
        self.add(first, quote!(spanned_word(#own)));
        for (index, field) in fields.iter().enumerate() {
            if let Some(written) = value(&field.attrs.span) {
                self.add(written, quote!(span(#own, #list, #index, __rt::head_bits(#start, #list))));
            }
        }
    }

    pub(super) fn of_packed(&mut self) {
        let layout = self.layout;
        let fields = layout.fields.iter().filter(|_| layout.attrs.packed.is_some());
        for field in fields.filter(|field| field.is_opaque() && constant_field::is_possible(field)) {
            let (element, size, exists) = (element(field), leaf_size(field), constant_field::exists(field));
            self.add(field.shape.leaf(), quote!(packed(#element, #exists, #size.min_bits())));
        }
    }
}
