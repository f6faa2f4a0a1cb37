//! Constants that fail to evaluate if a layout is bad. Each has the span of the token to blame.

mod structure;
mod warnings;
mod words;

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Ident;

use super::tokens::{bound, byte_slice, element, local, none_code, none_is_signed, option, order_tokens};
use super::{extent, lazy, schema, tags};
use crate::ast::{Layout, Variant};
use crate::attr::{key, value};
use crate::expr::constant;
use crate::expr::literal::evaluate;
use crate::expr::syntax::ends;
use crate::field::Field;
use crate::loans::rename_lifetimes;
use crate::shape::Shape;
use crate::tags::Tags;
use crate::valid::range_bounds;

/// Returns the item for the `Layout` impl, and the free items. A plain type's checks are free
/// constants, which `cargo check` evaluates; a generic one's must wait for its arguments.
pub fn expand(layout: &Layout) -> (TokenStream, TokenStream) {
    let mut checks = Checks { layout, statements: Vec::new() };
    checks.of_type();
    checks.of_packed();
    for (number, fields) in layout.field_lists().into_iter().enumerate() {
        let variant = layout.variants.as_ref().map(|_| number).into_iter();
        let list = quote!(<Self as __bitlayout::Layout>::__SCHEMA #(.variants[#variant])* .fields);
        (0..fields.len()).for_each(|index| checks.of_field(fields, &list, index));
        checks.of_ranges(fields, &list);
        checks.of_spans(fields, &list, layout.variants().get(number));
    }
    let (statements, warning) = (checks.statements.into_iter(), warnings::expand(layout));
    if layout.has_more_than_lifetimes() {
        return (quote!(const __CHECKS: () = { #(#statements)* };), warning);
    }
    let statements = statements.map(|statement| name_self(statement, layout.name));
    let statements = statements
        .map(|statement| if layout.is_generic() { rename_lifetimes(layout, statement, "_") } else { statement });
    (TokenStream::new(), quote!(#(const _: () = { #statements };)* #warning))
}

/// Replaces `Self`, which means nothing outside an impl.
pub fn name_self(tokens: TokenStream, name: &Ident) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(ident) if ident == "Self" => TokenTree::Ident(name.clone()),
        TokenTree::Group(group) => {
            let mut replaced = Group::new(group.delimiter(), name_self(group.stream(), name));
            replaced.set_span(group.span());
            replaced.into()
        }
        token => token,
    };
    tokens.into_iter().map(replace).collect()
}

struct Checks<'a> {
    layout: &'a Layout<'a>,
    statements: Vec<TokenStream>,
}

/// Panics with the complaint, if there is one, from the place of `tokens`.
fn assertion(tokens: impl ToTokens, complaint: &TokenStream) -> TokenStream {
    let [first, last] = ends(tokens);
    let message = local("message");
    // A macro call spans from its path to its arguments, which is how it can cover several tokens.
    let (name, arguments) = (quote_spanned!(first=> __rt::panic!), quote_spanned!(last=> ("{}", #message.as_str())));
    quote!(if let __rt::Some(#message) = __rt::check::#complaint { #name #arguments })
}

impl Checks<'_> {
    fn add(&mut self, tokens: impl ToTokens, complaint: TokenStream) {
        self.statements.push(assertion(tokens, &complaint));
    }

    fn of_type(&mut self) {
        let layout = self.layout;
        let own = quote!(<Self as __bitlayout::Layout>::__SCHEMA);
        if let Some((size, _)) = layout.declared_size() {
            self.add(&size.value, quote!(total(#own)));
        }
        if let Some(endian) = layout.word_endian() {
            self.add(&endian.key, quote!(word(#own)));
        }
        if let Some(given) = layout.given_tag_type() {
            layout.variants().iter().for_each(|variant| self.of_given_tags(given, variant));
        }
        let variants = layout.variants();
        let is_literal = |variant: &Variant| {
            matches!(variant.tags, Tags::Others) || variant.tags.number().and_then(evaluate).is_some()
        };
        let is_placed =
            layout.order().is_some() || variants.iter().map(|variant| variant.tag_bits).is_sorted_by(|a, b| a == b);
        if variants.iter().all(is_literal) && is_placed {
            return;
        }
        for (index, variant) in variants.iter().enumerate() {
            let runs =
                tags::bounds(variant).into_iter().map(|[first, last]| quote!(tag_run(#own, #index, #first, #last)));
            let all = runs.chain([quote!(distinct_tags(#own, #index))]);
            self.statements.push(all.map(|complaint| assertion(&variant.tag_tokens, &complaint)).collect());
        }
    }

    /// `list` is the schema's form of `fields`.
    fn of_field(&mut self, fields: &[Field], list: &TokenStream, index: usize) {
        let (field, attrs) = (&fields[index], &fields[index].attrs);
        if field.is_nested() {
            self.of_nested(field, list, index);
        }
        if attrs.keys.is_empty() && attrs.bits.is_none() {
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
        if let Some(order) = attrs.any_order() {
            let extent = extent::of_field(self.layout, fields, field);
            self.add(order, quote!(reordered(&#list[#index], #extent)));
        }
        if let (Some(planes), Some(element)) = (key(&attrs.planes), field.shape.array_element()) {
            let size = schema::size(field, element, false);
            self.add(planes, quote!(integer_sized("planes", #size, 64)));
        }
        if let Shape::Region(content) = field.shape.present() {
            self.of_region(fields, list, index, content);
        }
        if field.has_step() {
            let bits = lazy::stowed_bits(self.layout, field, fields);
            self.add(field.ty, quote!(stowed(#bits)));
        }
        self.of_constants(field);
        self.of_storage(field);
        self.of_codes(field);
    }

    fn of_nested(&mut self, field: &Field, list: &TokenStream, index: usize) {
        let (leaf, element) = (field.shape.leaf(), element(field));
        let (own, extent) =
            (quote!(<Self as __bitlayout::Layout>::__SCHEMA), quote!(<#leaf as __bitlayout::Layout>::__EXTENT));
        let order = option(value(&field.attrs.order).copied().map(order_tokens));
        // A list or an array that is written out counts as several, whatever its length.
        let held = if field.shape.has_elements() { quote!(#element.times(2)) } else { element.clone() };
        let in_region = field.attrs.region().is_some();
        let first = match self.layout.declared_size() {
            Some(_) if !in_region => quote!(fixed(#own, &#list[#index], #element)),
            _ => quote!(rest_is_last(#list, #index, #held, #extent, #in_region)),
        };
        let mut statement = assertion(leaf, &first);
        let placed = match field.attrs.chosen_order {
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
        let is_for_leaf =
            !field.shape.has_elements() || field.attrs.chosen_order.is_some() && field.shape.array_element().is_none();
        if let Some(order) = field.attrs.any_order().filter(|_| is_for_leaf && !has_prefix) {
            self.add(order, quote!(takes_order(<#leaf as __bitlayout::Layout>::__SCHEMA)));
        }
    }

    /// What `valid` could not check of how the innermost type is stored.
    fn of_storage(&mut self, field: &Field) {
        let (attrs, leaf, element) = (&field.attrs, field.shape.leaf(), element(field));
        if let Some(bits) =
            value(&attrs.bits).filter(|_| !is_known(field) && !field.has_run_time_width && field.has_layout())
        {
            let width = constant::size(bits, "usize");
            let check =
                if key(&attrs.bits).is_some_and(|key| key == "span") { quote!(span_width) } else { quote!(width) };
            self.add(bits, quote!(#check(#element, #width)));
        }
        if let Some(endian) = key(&attrs.endian).filter(|_| !is_known(field)) {
            let size = leaf_size(field);
            self.add(endian, quote!(endian(#size, #element)));
        }
        if !field.is_opaque() {
            return;
        }
        let for_sign = key(&attrs.zigzag).or(key(&attrs.varint));
        let for_integers =
            for_sign.map(|key| format!("`{key}`")).or(field.has_run_time_width.then(|| "a run-time `bits`".into()));
        if let Some(what) = for_integers {
            self.add(leaf, quote!(integer(#element, #what, "use an integer, or a codec: `with = module`")));
        } else if field.range_of_numbers().is_some() {
            let remedy = "write the bounds as values of the type, or check the field in a `validate` function";
            self.add(leaf, quote!(integer(#element, "a range of numbers", #remedy)));
        }
        if let Some(order) = key(&attrs.order).filter(|_| field.is_integer() && !field.shape.has_elements()) {
            self.add(order, quote!(has_elements(#element)));
        }
        if let Some(key) = for_sign {
            let zigzag = attrs.zigzag.is_some();
            self.add(key, quote!(sign(#element, #zigzag)));
        }
    }

    /// What `valid` could not check of the `none` code and the `range`.
    fn of_codes(&mut self, field: &Field) {
        let (attrs, size, element) = (&field.attrs, leaf_size(field), element(field));
        if let (Some(none), Some(code)) = (&attrs.none, none_code(field, &size)) {
            if !is_known(field) {
                self.add(&none.key, quote!(integer_sized("none", #size, 128)));
            }
            if !is_known(field) || evaluate(&none.value).is_none() {
                let signed = if attrs.zigzag.is_some() { quote!(#code.is_negative()) } else { none_is_signed(field) };
                self.add(&none.value, quote!(fits("the `none` code", #code, #size, #signed)));
            }
        }
        let is_exact = field.range_of_numbers().is_some();
        for (written, offset) in value(&attrs.range).map(range_bounds).unwrap_or_default() {
            let (is_literal, value) = (evaluate(written).is_some(), bound(field, written));
            if is_exact && !is_literal && field.is_opaque() {
                self.add(written, quote!(defined(#value)));
            } else if (is_exact || field.primitive().is_some()) && !(is_literal && is_known(field)) {
                let last = quote!(#value.add(__rt::Number::signed(#offset)));
                self.add(written, quote!(fits("the bound", #last, #element.each_of(#size), #element.is_signed())));
            }
        }
    }
}

/// Whether the macro can tell the field's type and width, so that `valid` has checked them.
fn is_known(field: &Field) -> bool {
    field.primitive().is_some() && field.literal_width().is_some()
}

pub fn leaf_size(field: &Field) -> TokenStream {
    schema::size(field, &Shape::Leaf(field.shape.leaf().clone()), false)
}
