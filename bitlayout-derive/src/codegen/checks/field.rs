//! Generates the compile-time assertions on one field.

use proc_macro2::TokenStream;
use quote::quote;

use super::layout::{Checks, assertion};
use crate::analysis::has_known_width;
use crate::attr::{AttrKey, AttrProperty, key, value};
use crate::codegen::expr::constant;
use crate::codegen::tokens::{
    bound, byte_slice, element, none_code, none_is_signed, option, order_tokens, own_schema, scale_and_bias,
};
use crate::codegen::{extent, lazy_list, schema};
use crate::model::{Field, TypeShape, range_bounds};
use crate::syntax::evaluate;

impl Checks<'_> {
    /// Adds the assertions on field `index`. `list` is the schema's form of `fields`.
    pub fn of_field(&mut self, fields: &[Field], list: &TokenStream, index: usize) {
        let (field, attrs) = (&fields[index], &fields[index].attrs);
        if field.is_nested() {
            self.of_nested(field, list, index);
        }
        if attrs.written.is_empty() && attrs.bits.is_none() {
            return;
        }
        if let Some(at) = value(&attrs.at) {
            let offset = constant::size(at, "usize");
            self.add(at, quote!(at(#list, #index, #offset)));
        }
        if let Some(terminator) = value(&attrs.terminator) {
            let bytes = byte_slice(terminator);
            self.add(terminator, quote!(terminator(#bytes)));
        }
        if let Some(order) = key(&attrs.order) {
            let extent = extent::of_field(self.layout, fields, field);
            self.add(order, quote!(reordered(&#list[#index], #extent)));
        }
        if let (Some(planes), Some(element)) = (key(&attrs.planes), field.shape.array_element()) {
            let size = schema::size(field, element, false);
            self.add(planes, quote!(integer_sized("planes", #size, 64)));
        }
        if let TypeShape::Region(content) = field.shape.present() {
            self.of_region(fields, list, index, content);
        }
        if field.has_element_attrs() {
            let bits = lazy_list::captured_bits(self.layout, field, fields);
            self.add(field.ty, quote!(captures(#bits)));
        }
        self.of_constants(field);
        self.of_storage(field);
        self.of_codes(field);
    }

    fn of_nested(&mut self, field: &Field, list: &TokenStream, index: usize) {
        let (leaf, element) = (field.shape.leaf(), element(field));
        let (own, extent) = (own_schema(), quote!(<#leaf as __bitlayout::Layout>::__EXTENT));
        let order = option(field.attrs.fixed_order().map(order_tokens));
        // A list or an array that is written out counts as several, whatever its length.
        let held = if field.shape.has_elements() { quote!(#element.times(2)) } else { element.clone() };
        let in_region = field.attrs.region().is_some();
        let first = match self.layout.declared_size() {
            Some(_) if !in_region => quote!(fixed(#own, &#list[#index], #element)),
            _ => quote!(rest_is_last(#list, #index, #held, #extent, #in_region)),
        };
        let mut statement = assertion(leaf, &first);
        let placed = match field.attrs.chosen_order() {
            Some(_) => quote!(follows_order(#element, #extent)),
            None => quote!(placed(#own, #order, #element, #extent)),
        };
        statement.extend(assertion(leaf, &placed));
        // A generic type that contains itself would wait for its own checks.
        if !(self.layout.is_generic() && field.shape.is_indirect()) {
            statement.extend(quote!(let () = <#leaf as __bitlayout::Layout>::__CHECKS;));
        }
        self.statements.push(statement);
        let has_prefix = field.attrs.byte_prefix.is_some() || field.attrs.prefix.is_some();
        let is_for_leaf = !field.shape.has_elements()
            || field.attrs.chosen_order().is_some() && field.shape.array_element().is_none();
        if let Some(order) = key(&field.attrs.order).filter(|_| is_for_leaf && !has_prefix) {
            self.add(order, quote!(takes_order(<#leaf as __bitlayout::Layout>::__SCHEMA)));
        }
    }

    fn of_region(&mut self, fields: &[Field], list: &TokenStream, index: usize, content: &TypeShape) {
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

    fn of_constants(&mut self, field: &Field) {
        let attrs = &field.attrs;
        if let Some([scale, bias]) = scale_and_bias(field) {
            self.add(value(&attrs.scale).or(value(&attrs.bias)), quote!(scale(#scale, #bias)));
        }
        for multiple in field.alignment().into_iter().filter_map(value) {
            let bits = constant::size(multiple, "usize");
            self.add(multiple, quote!(alignment(#bits)));
        }
        if let Some(written) = value(&attrs.pad_with) {
            let bit = constant::size(written, "usize");
            self.add(written, quote!(pad_with(#bit)));
        }
    }

    /// Checks how the innermost type is stored, where `analysis` could not.
    fn of_storage(&mut self, field: &Field) {
        let (attrs, leaf, element) = (&field.attrs, field.shape.leaf(), element(field));
        if let Some(bits) =
            value(&attrs.bits).filter(|_| !has_known_width(field) && !field.has_run_time_width && field.has_layout())
        {
            let width = constant::size(bits, "usize");
            let is_from_span = attrs.first(|key| key == AttrKey::Bits).is_none() && attrs.span.is_some();
            let check = if is_from_span { quote!(span_width) } else { quote!(width) };
            self.add(bits, quote!(#check(#element, #width)));
        }
        if let Some(endian) = key(&attrs.endian).filter(|_| !has_known_width(field)) {
            let size = schema::leaf_size(field);
            self.add(endian, quote!(endian(#size, #element)));
        }
        if !field.is_opaque() {
            return;
        }
        let for_integers = attrs.having(AttrProperty::IntegerOnly).map(|key| format!("`{key}`"));
        let for_integers = for_integers.or(field.has_run_time_width.then(|| "a run-time `bits`".into()));
        if let Some(what) = for_integers {
            self.add(leaf, quote!(integer(#element, #what, "use an integer, or a codec: `with = module`")));
        } else if field.range_of_numbers().is_some() {
            let remedy = "write the bounds as values of the type, or check the field in a `validate` function";
            self.add(leaf, quote!(integer(#element, "a range of numbers", #remedy)));
        }
        if let Some(order) = key(&attrs.order)
            .filter(|_| attrs.fixed_order().is_some() && field.is_integer() && !field.shape.has_elements())
        {
            self.add(order, quote!(has_elements(#element)));
        }
        if let Some(key) = key(&attrs.zigzag).or(key(&attrs.varint)) {
            let zigzag = attrs.zigzag.is_some();
            self.add(key, quote!(sign(#element, #zigzag)));
        }
    }

    /// Checks that the `none` code and the bounds of `range` fit, where `analysis` could not.
    fn of_codes(&mut self, field: &Field) {
        let (attrs, size, element) = (&field.attrs, schema::leaf_size(field), element(field));
        if let (Some(none), Some(code)) = (&attrs.none, none_code(field, &size)) {
            if !has_known_width(field) {
                self.add(&none.key, quote!(integer_sized("none", #size, 128)));
            }
            if !has_known_width(field) || evaluate(&none.value).is_none() {
                let signed = if attrs.zigzag.is_some() { quote!(#code.is_negative()) } else { none_is_signed(field) };
                self.add(&none.value, quote!(fits("the `none` code", #code, #size, #signed)));
            }
        }
        let is_exact = field.range_of_numbers().is_some();
        for (written, offset) in value(&attrs.range).map(range_bounds).unwrap_or_default() {
            let (is_literal, value) = (evaluate(written).is_some(), bound(field, written));
            if is_exact && !is_literal && field.is_opaque() {
                self.add(written, quote!(defined(#value)));
            } else if (is_exact || field.primitive().is_some()) && !(is_literal && has_known_width(field)) {
                let last = quote!(#value.add(__rt::Number::signed(#offset)));
                self.add(written, quote!(fits("the bound", #last, #element.each_of(#size), #element.is_signed())));
            }
        }
    }
}
