//! Generates the `Schema` constant, which describes the layout to dumps and errors and holds every size.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;

use super::expr::constant;
use super::tags;
use super::tokens::{byte_slice, element, endian_tokens, option, order_tokens};
use crate::analysis::{transparent_field, wrapped_layout};
use crate::attr::{Order, value};
use crate::model::{Field, Layout, TypeShape, Variant};
use crate::syntax::source_text;

/// The `Schema` of a layout.
pub fn expand(layout: &Layout) -> TokenStream {
    let (name, doc) = (layout.name.unraw().to_string(), &layout.attrs.doc);
    let declared = option(declared_bits(layout));
    let endian = option(layout.word_endian().map(|endian| endian_tokens(endian.value)));
    let order = match wrapped_layout(layout) {
        Some(inner) => quote!(<#inner as __bitlayout::Layout>::__SCHEMA.order),
        None => option(layout.order().map(order_tokens)),
    };
    let magic = value(&layout.attrs.magic).map(byte_slice);
    let magic = magic.unwrap_or_else(|| quote!(&[]));
    let fields = fields(layout, &layout.fields, &start_of_fields(layout, None));
    let variants = layout.variants().iter().map(|each| variant(layout, each));
    let inherits =
        (layout.attrs.fixed_order().is_none() && layout.attrs.order.is_some()).then(|| quote!(.inheriting()));
    quote!(__rt::schema::<Self>([#name, #doc], #declared, #order, #endian, #magic, #fields, &const { [#(#variants),*] }) #inherits)
}

/// The size in bits that `bits` or `bytes` declares for the type.
pub fn declared_bits(layout: &Layout) -> Option<TokenStream> {
    let (size, unit) = layout.declared_size()?;
    let size = constant::size(&size.value, "usize");
    Some(if unit == 1 { size } else { quote!(#size * #unit) })
}

/// `Layout::__ELEMENT` for a newtype, which tells `endian` and `none` how the field inside is stored.
pub fn wrapper_element(layout: &Layout) -> Option<TokenStream> {
    let field = transparent_field(layout)?;
    let own = quote!(__rt::Element::of(<Self as __bitlayout::Layout>::__SCHEMA));
    let inner = element(field);
    let lengths =
        field.shape.layers().filter_map(|layer| if let TypeShape::Array(len, _) = layer { Some(len) } else { None });
    let endian = option(field.attrs.byte_order().map(order_tokens));
    Some(quote!(const __ELEMENT: __rt::Element = #own.wrapping(#inner #(.times(#lengths))*, #endian);))
}

fn variant(layout: &Layout, variant: &Variant) -> TokenStream {
    let (name, doc, order) = (variant.name.unraw().to_string(), &variant.attrs.doc, tags::byte_order_alone(layout));
    let (tag, bits) = (option(tags::sole(variant, &order)), variant.tag_bits.unwrap_or(0) as usize);
    let fields = fields(layout, &variant.fields, &start_of_fields(layout, Some(variant)));
    let runs = tags::runs(variant).map(|runs| quote!(.with_runs(&#runs, #order)));
    quote!(__rt::variant([#name, #doc], #tag, #bits, #fields) #runs)
}

/// The bits before the first field: the magic, and a tag that the field does not keep.
pub fn start_of_fields(layout: &Layout, variant: Option<&Variant>) -> TokenStream {
    let magic = value(&layout.attrs.magic).map(byte_slice).map_or_else(|| quote!(0), |magic| quote!(#magic.len() * 8));
    let tag = variant
        .filter(|variant| !variant.tags.are_kept())
        .map(|variant| variant.tag_bits.unwrap_or(0) as usize)
        .into_iter();
    quote!(#magic #(+ #tag)*)
}

fn fields(layout: &Layout, fields: &[Field], start: &TokenStream) -> TokenStream {
    let has_spans = fields.iter().any(|field| field.attrs.span.is_some());
    let fields: Vec<_> = fields.iter().map(field).collect();
    if has_spans {
        let (total, order) = (declared_bits(layout), order_tokens(layout.order().unwrap_or(Order::Lsb)));
        return quote!(&const { __rt::place_spans(#start, #total, #order, [#(#fields),*]) });
    }
    if fields.is_empty() { quote!(&[]) } else { quote!(&const { __rt::place(#start, [#(#fields),*]) }) }
}

fn field(field: &Field) -> TokenStream {
    let attrs = &field.attrs;
    let (name, doc, ty) = (field.name(), &attrs.doc, source_text(field.ty.to_token_stream()));
    let attributes: Vec<_> = attrs.tokens.iter().cloned().map(source_text).collect();
    let (attributes, mut size) = (attributes.join(", "), size(field, &field.shape, false));
    size.extend((attrs.checksum.is_some() || attrs.chosen_order().is_some()).then(|| quote!(.in_bytes())));
    size.extend(field.is_rewritten().then(|| quote!(.rewritten())));
    let mut tokens = quote!(__rt::field([#name, #doc, #ty, #attributes], #size));
    if attrs.pad_before.is_some() || attrs.pad_after.is_some() {
        let constant = |side: usize| value(field.padding()[side]).filter(|_| !field.has_run_time_padding[side]);
        let [before, after] =
            [0, 1].map(|side| constant(side).map_or_else(|| quote!(0), |bits| constant::size(bits, "usize")));
        tokens.extend(quote!(.padded(#before, #after)));
    }
    tokens.extend(details(field));
    if field.is_nested() {
        let leaf = field.shape.leaf();
        tokens.extend(quote!(.holding(|| <#leaf as __bitlayout::Layout>::__SCHEMA)));
    }
    tokens
}

/// The `FieldDetails` of a field that has any of the less common attributes.
fn details(field: &Field) -> Option<TokenStream> {
    let (attrs, remark, [has_before, has_after]) = (&field.attrs, remark(field), field.has_run_time_padding);
    (!remark.is_empty()
        || attrs.magic.is_some()
        || field.is_aligned()
        || has_before
        || has_after
        || attrs.span.is_some())
    .then_some(())?;
    let magic = value(&attrs.magic).map_or_else(|| quote!(&[]), byte_slice);
    let [before, after] =
        field.alignment().map(|bits| value(bits).map_or_else(|| quote!(1), |bits| constant::size(bits, "usize")));
    let pieces = field.pieces.iter().map(|ends| {
        let [first, last] = ends.each_ref().map(|bit| constant::size(bit, "u32"));
        quote!(#first, #last)
    });
    let is_conditional = attrs.when.is_some();
    Some(quote!(.detailed(&const { __rt::FieldDetails {
        magic: #magic,
        is_conditional: #is_conditional,
        alignment: [#before, #after],
        has_gap: [#has_before, #has_after],
        remark: #remark,
        span: &const { [#(__rt::BitRange::new(#pieces)),*] },
    } })))
}

/// What a dump or a diagram says about a field's region, and about how the encoder computes the field.
fn remark(field: &Field) -> String {
    let attrs = &field.attrs;
    let text = |tokens: &dyn ToTokens| source_text(quote!(_ = #tokens)).trim_start_matches("_ = ").to_owned();
    let parts = [
        value(&attrs.computed).map(|expr| format!("computed as {}", text(expr))),
        value(&attrs.over).map(|over| format!("checksum of {}", text(over))),
        value(&attrs.bytes).map(|bytes| format!("region of {} bytes", text(bytes))),
        value(&attrs.byte_prefix).map(|ty| format!("region after its size as {}", text(ty))),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// The `Size` of one layer of `field`. Behind a pointer, the size of a nested layout is not looked up, because that
/// layout may be the one whose size is being defined.
pub fn size(field: &Field, shape: &TypeShape, is_indirect: bool) -> TokenStream {
    match shape {
        TypeShape::Conditional(inner) => {
            let inner = size(field, inner, is_indirect);
            quote!(#inner.or(__rt::Size::fixed(0)))
        }
        TypeShape::List(_, element) | TypeShape::Text(element) => list_size(field, &size(field, element, true)),
        TypeShape::Array(len, element) => {
            let element = size(field, element, is_indirect);
            quote!(#element.times(#len))
        }
        TypeShape::Region(_) => region_size(field),
        TypeShape::Slice(_, list) | TypeShape::Lazy(_, list) => {
            let size = size(field, list, is_indirect);
            quote!(#size.in_bytes())
        }
        TypeShape::Boxed(inner) => size(field, inner, true),
        TypeShape::Sentinel(inner) | TypeShape::Via(_, inner) => size(field, inner, is_indirect),
        TypeShape::Leaf(ty) => size_of_leaf(field, ty, is_indirect),
    }
}

fn region_size(field: &Field) -> TokenStream {
    match (value(&field.attrs.bytes).filter(|_| !field.has_run_time_region), value(&field.attrs.byte_prefix)) {
        (Some(bytes), _) => {
            let len = constant::size(bytes, "usize");
            quote!(__rt::Size::fixed(8).times(#len).in_bytes())
        }
        (_, Some(prefix)) => {
            quote!(__rt::Size::INDIRECT.in_bytes().then(<#prefix as __bitlayout::Layout>::__SCHEMA.size))
        }
        _ => quote!(__rt::Size::INDIRECT.in_bytes()),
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

fn size_of_leaf(field: &Field, ty: &syn::Type, is_indirect: bool) -> TokenStream {
    let attrs = &field.attrs;
    if let Some(bits) = field
        .primitive()
        .filter(|_| attrs.bits.is_none() && attrs.varint.is_none())
        .map(|primitive| primitive.bits as usize)
    {
        return quote!(__rt::Size::fixed(#bits));
    }
    let element = element(field);
    if field.takes_no_bits {
        quote!(__rt::Size::fixed(0))
    } else if field.has_run_time_width {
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
    } else if attrs.with.is_some() || is_indirect && field.is_nested() {
        quote!(__rt::Size::INDIRECT)
    } else {
        quote!(<#ty as __bitlayout::Layout>::__SCHEMA.size)
    }
}

/// The `Size` of the innermost type of `field`.
pub fn leaf_size(field: &Field) -> TokenStream {
    size(field, &TypeShape::Leaf(field.shape.leaf().clone()), false)
}
