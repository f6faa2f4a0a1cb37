//! The schema constant, and with it every size.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;

use super::tokens::{byte_slice, element, endian_tokens, option, order_tokens, tag};
use crate::ast::{Field, Layout, Variant};
use crate::attr::value;
use crate::expr::constant;
use crate::shape::Shape;
use crate::source_text::source_text;

pub fn expand(layout: &Layout) -> TokenStream {
    let (name, doc) = (layout.name.unraw().to_string(), &layout.attrs.doc);
    let declared = option(declared_bits(layout));
    let endian = option(layout.word_endian().map(|endian| endian_tokens(endian.value)));
    let order = match wrapped_layout(layout) {
        Some(inner) => quote!(<#inner as __bitlayout::Layout>::__SCHEMA.order),
        None => option(layout.order().map(order_tokens)),
    };
    let magic = value(&layout.attrs.magic).map(byte_slice);
    let start = magic.as_ref().map_or_else(|| quote!(0), |magic| quote!(#magic.len() * 8));
    let magic = magic.unwrap_or_else(|| quote!(&[]));
    let fields = fields(&layout.fields, &start);
    let variants = layout.variants().iter().map(|each| variant(each, &start));
    quote!(__rt::schema::<Self>([#name, #doc], #declared, #order, #endian, #magic, #fields, &const { [#(#variants),*] }))
}

pub fn declared_bits(layout: &Layout) -> Option<TokenStream> {
    let (size, unit) = layout.declared_size()?;
    let size = constant::size(&size.value, "usize");
    Some(if unit == 1 { size } else { quote!(#size * #unit) })
}

/// The layout that a newtype without an order wraps. It takes that layout's order, if any.
fn wrapped_layout<'a>(layout: &'a Layout) -> Option<&'a syn::Type> {
    let [field] = &layout.fields[..] else { return None };
    let is_bare = field.is_nested()
        && field.attrs.pad_before.is_none()
        && field.attrs.pad_after.is_none()
        && field.attrs.order.is_none();
    match &field.shape {
        Shape::Leaf(ty) if is_bare && layout.order().is_none() => Some(ty),
        _ => None,
    }
}

/// For a type of one field and no order, what `endian` and `none` need to know of that field.
pub fn wrapper_element(layout: &Layout) -> Option<TokenStream> {
    let [field] = &layout.fields[..] else { return None };
    let attrs = &field.attrs;
    if layout.order().is_some() || field.varying().is_some() || attrs.order.is_some() || attrs.planes.is_some() {
        return None;
    }
    let own = quote!(__rt::Element::of(<Self as __bitlayout::Layout>::__SCHEMA));
    let inner = element(field);
    let lengths =
        field.shape.layers().filter_map(|layer| if let Shape::Array(len, _) = layer { Some(len) } else { None });
    let endian = option(value(&attrs.endian).copied().map(order_tokens));
    Some(quote!(const __ELEMENT: __rt::Element = #own.wrapping(#inner #(.times(#lengths))*, #endian);))
}

fn variant(variant: &Variant, start: &TokenStream) -> TokenStream {
    let (name, doc) = (variant.name.unraw().to_string(), &variant.attrs.doc);
    let tag = option(tag(variant));
    let bits = variant.tag_bits.unwrap_or(0) as usize;
    let fields = fields(&variant.fields, &if variant.tag.is_some() { quote!(#start + #bits) } else { start.clone() });
    quote!(__rt::variant([#name, #doc], #tag, #bits, #fields))
}

fn fields(fields: &[Field], start: &TokenStream) -> TokenStream {
    let fields: Vec<_> = fields.iter().map(field).collect();
    if fields.is_empty() { quote!(&[]) } else { quote!(&const { __rt::place(#start, [#(#fields),*]) }) }
}

fn field(field: &Field) -> TokenStream {
    let attrs = &field.attrs;
    let (name, doc, ty) = (field.name(), &attrs.doc, source_text(field.ty.to_token_stream()));
    let (attributes, size) = (attrs.text.join(", "), size(field, &field.shape, false));
    let mut tokens = quote!(__rt::field([#name, #doc, #ty, #attributes], #size));
    if attrs.pad_before.is_some() || attrs.pad_after.is_some() {
        let [before, after] = [&attrs.pad_before, &attrs.pad_after]
            .map(|bits| value(bits).map_or_else(|| quote!(0), |bits| constant::size(bits, "usize")));
        tokens.extend(quote!(.padded(#before, #after)));
    }
    if field.is_nested() {
        let leaf = field.shape.leaf();
        tokens.extend(quote!(.holding(|| <#leaf as __bitlayout::Layout>::__SCHEMA)));
    }
    tokens
}

/// The size of one layer of `field`. On the heap, a nested layout's is not looked up: it may be
/// the very type whose size this is.
pub fn size(field: &Field, shape: &Shape, on_heap: bool) -> TokenStream {
    match shape {
        Shape::Conditional(inner) => {
            let inner = size(field, inner, on_heap);
            quote!(#inner.or(__rt::Size::fixed(0)))
        }
        Shape::List(element) | Shape::Text(element) => list_size(field, &size(field, element, true)),
        Shape::Array(len, element) => {
            let element = size(field, element, on_heap);
            quote!(#element.times(#len))
        }
        Shape::Boxed(inner) => size(field, inner, true),
        Shape::Sentinel(inner) => size(field, inner, on_heap),
        Shape::Leaf(ty) => leaf_size(field, ty, on_heap),
    }
}

fn list_size(field: &Field, element: &TokenStream) -> TokenStream {
    let attrs = &field.attrs;
    if let Some(prefix) = value(&attrs.prefix) {
        quote!(#element.repeated().then(<#prefix as __bitlayout::Layout>::__SCHEMA.size))
    } else if let Some(terminator) = value(&attrs.terminator).map(byte_slice) {
        quote!(#element.repeated().then(__rt::Size::fixed(#terminator.len() * 8)))
    } else if attrs.rest.is_some() {
        quote!(#element.repeated().to_the_end())
    } else {
        quote!(#element.repeated())
    }
}

fn leaf_size(field: &Field, ty: &syn::Type, on_heap: bool) -> TokenStream {
    let attrs = &field.attrs;
    let element = element(field);
    if field.has_run_time_width {
        quote!(__rt::Size::varying(0, 1))
    } else if let Some(group) = value(&attrs.varint).map(|bits| constant::size(bits, "usize")) {
        quote!(__rt::Size::varying(#group + 1, #group + 1).times(#element.count))
    } else if let Some(bits) =
        value(&attrs.bits).filter(|_| field.is_opaque()).map(|bits| constant::size(bits, "usize"))
    {
        quote!(#element.size(#bits))
    } else if let Some(bits) = field.literal_width().map(|bits| bits as usize) {
        quote!(__rt::Size::fixed(#bits))
    } else if let Some(bits) = value(&attrs.bits).map(|bits| constant::size(bits, "usize")) {
        quote!(__rt::Size::fixed(#bits))
    } else if attrs.with.is_some() || on_heap && field.is_nested() {
        quote!(__rt::Size::INDIRECT)
    } else {
        quote!(<#ty as __bitlayout::Layout>::__SCHEMA.size)
    }
}
