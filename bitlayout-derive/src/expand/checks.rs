//! Constants that fail to evaluate if a layout is bad. Each has the span of the token to blame.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Ident;

use super::{byte_slice, cast, local, option, order_tokens, schema};
use crate::ast::{Field, Layout};
use crate::attr::{key, value};
use crate::constant::evaluate;
use crate::shape::Shape;
use crate::valid::range_bounds;

/// Returns the item for the `Layout` impl, and the free items. A plain type's checks are free
/// constants, which `cargo check` evaluates; a generic one's must wait for its arguments.
pub fn expand(layout: &Layout) -> (TokenStream, TokenStream) {
    let mut checks = Checks { layout, statements: Vec::new() };
    checks.of_type();
    for (variant, fields) in layout.field_lists().into_iter().enumerate() {
        let variant = layout.variants.as_ref().map(|_| variant).into_iter();
        let list = quote!(<Self as __bitlayout::Layout>::__SCHEMA #(.variants[#variant])* .fields);
        fields.iter().enumerate().for_each(|(index, field)| checks.of_field(field, &list, index));
    }
    let statements = checks.statements.into_iter();
    if layout.is_generic() {
        return (quote!(const __CHECKS: () = { #(#statements)* };), TokenStream::new());
    }
    let statements = statements.map(|statement| name_self(statement, layout.name));
    (TokenStream::new(), quote!(#(const _: () = { #statements };)*))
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
    let spans: Vec<_> = tokens.into_token_stream().into_iter().map(|token| token.span()).collect();
    let [first, last] = [spans.first(), spans.last()].map(|span| span.copied().unwrap_or_else(Span::call_site));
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
        let variants = layout.variants();
        if variants.iter().filter_map(|variant| variant.tag.as_ref()).any(|tag| evaluate(tag).is_none()) {
            variants
                .iter()
                .enumerate()
                .for_each(|(index, variant)| self.add(&variant.tag_tokens, quote!(tag(#own, #index))));
        }
    }

    fn of_field(&mut self, field: &Field, list: &TokenStream, index: usize) {
        let attrs = &field.attrs;
        if field.is_nested() {
            self.of_nested(field, list, index);
        }
        if let Some(at) = value(&attrs.at) {
            let offset = cast(at, "usize");
            self.add(at, quote!(at(#list, #index, #offset)));
        }
        if let Some(terminator) = value(&attrs.terminator) {
            let bytes = byte_slice(terminator);
            self.add(terminator, quote!(terminator(#bytes)));
        }
        if let Some(order) = key(&attrs.order) {
            self.add(order, quote!(reordered(&#list[#index])));
        }
        if let (Some(planes), Some(element)) = (key(&attrs.planes), field.shape.array_element()) {
            let size = schema::size(field, element, false);
            self.add(planes, quote!(integer_sized("planes", #size, 64)));
        }
        self.of_leaf(field);
    }

    fn of_nested(&mut self, field: &Field, list: &TokenStream, index: usize) {
        let leaf = field.shape.leaf();
        let inner = quote!(<#leaf as __bitlayout::Layout>::__SCHEMA);
        let (declared, order) =
            (self.layout.declared_size().is_some(), option(value(&field.attrs.order).copied().map(order_tokens)));
        let mut statement = assertion(
            leaf,
            &quote!(nested(<Self as __bitlayout::Layout>::__SCHEMA, #declared, #list, #index, #inner, #order)),
        );
        // A generic type that contains itself would wait for its own checks.
        if !(self.layout.is_generic() && field.shape.is_on_heap()) {
            statement.extend(quote!(let () = <#leaf as __bitlayout::Layout>::__CHECKS;));
        }
        self.statements.push(statement);
        if field.shape.has_elements() {
            self.add(leaf, quote!(element(#inner)));
        } else if let Some(order) = key(&field.attrs.order) {
            self.add(order, quote!(takes_order(#inner)));
        }
    }

    /// What `valid` could not check of the innermost type's width and codes.
    fn of_leaf(&mut self, field: &Field) {
        let (attrs, leaf) = (&field.attrs, field.shape.leaf());
        let size = schema::size(field, &Shape::Leaf(leaf.clone()), false);
        let integer = quote!(<#leaf as __bitlayout::Layout>::__INTEGER);
        let is_known = field.primitive().is_some() && field.literal_width().is_some();
        if let Some(bits) =
            value(&attrs.bits).filter(|_| !is_known && !field.has_run_time_width && attrs.with.is_none())
        {
            let width = cast(bits, "usize");
            self.add(bits, quote!(width(<#leaf as __bitlayout::Layout>::__SCHEMA, #integer, #width)));
        }
        if let Some(key) = key(&attrs.zigzag).or(key(&attrs.varint)).filter(|_| field.primitive().is_none()) {
            let zigzag = attrs.zigzag.is_some();
            self.add(key, quote!(sign(#integer, #zigzag)));
        }
        if let Some(endian) = key(&attrs.endian).filter(|_| !is_known) {
            let own_order = if field.is_nested() {
                quote!(<#leaf as __bitlayout::Layout>::__SCHEMA.order)
            } else {
                quote!(__rt::None)
            };
            self.add(endian, quote!(endian(#size, #own_order)));
        }
        let signed = if attrs.with.is_some() { quote!(false) } else { quote!(__rt::check::is_signed(#integer)) };
        if let Some(none) = &attrs.none {
            if !is_known {
                self.add(&none.key, quote!(integer_sized("none", #size, 128)));
            }
            if !is_known || evaluate(&none.value).is_none() {
                let code = cast(&none.value, "i128");
                self.add(&none.value, quote!(fits("the `none` code", #code, #size, #signed)));
            }
        }
        for (bound, offset) in value(&attrs.range).map(range_bounds).unwrap_or_default() {
            let is_literal = evaluate(bound).is_some();
            if attrs.with.is_none() && if is_literal { !is_known } else { field.primitive().is_some() } {
                let value = cast(bound, "i128");
                self.add(bound, quote!(fits("the bound", #value + #offset, #size, #signed)));
            }
        }
    }
}
