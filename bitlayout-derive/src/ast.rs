//! The declaration, with its attributes parsed and each variant's tag worked out.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Expr, ExprRange, Generics, Ident, Member, Type, Visibility, parse_quote};

use crate::attr::{Attr, Attrs, Order, Parameter, key, value};
use crate::errors::Errors;
use crate::expr;
use crate::expr::literal::evaluate;
use crate::expr::syntax::{any_operand, bare, has_integer_literal};
use crate::keys::Place;
use crate::repr::Repr;
use crate::shape::{Primitive, Shape, primitive};

pub struct Layout<'a> {
    pub name: &'a Ident,
    pub visibility: &'a Visibility,
    pub generics: &'a Generics,
    pub attrs: Attrs,
    pub repr: Repr,
    /// A struct's fields.
    pub fields: Vec<Field<'a>>,
    /// `Some` for an enum.
    pub variants: Option<Vec<Variant<'a>>>,
}

pub struct Variant<'a> {
    pub name: &'a Ident,
    pub attrs: Attrs,
    pub fields: Vec<Field<'a>>,
    /// `None` for the catch-all, and if it is missing.
    pub tag: Option<Expr>,
    /// Where to point if the tag is wrong.
    pub tag_tokens: TokenStream,
    /// `None` if it is missing or wrong.
    pub tag_bits: Option<u32>,
}

pub struct Field<'a> {
    pub member: Member,
    pub ty: &'a Type,
    pub visibility: &'a Visibility,
    pub attrs: Attrs,
    pub shape: Shape,
    /// `bits` depends on earlier fields or on the context.
    pub has_run_time_width: bool,
}

impl<'a> Layout<'a> {
    pub fn new(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let place = if matches!(input.data, Data::Enum(_)) { Place::Enum } else { Place::Struct };
        let attrs = Attrs::parse(&input.attrs, place, errors);
        let mut layout = Self {
            name: &input.ident,
            visibility: &input.vis,
            generics: &input.generics,
            attrs,
            repr: Repr::parse(&input.attrs),
            fields: Vec::new(),
            variants: None,
        };
        match &input.data {
            Data::Struct(data) => layout.fields = layout.parse_fields(&data.fields, errors),
            Data::Enum(data) => layout.variants = Some(layout.parse_variants(data, errors)),
            Data::Union(data) => errors.at(
                data.union_token,
                "a union does not say which field it holds; use an enum with a `tag` on each variant",
            ),
        }
        layout
    }

    pub fn ctx(&self) -> &[Parameter] {
        value(&self.attrs.ctx).map_or(&[], Vec::as_slice)
    }

    /// `bits` or `bytes`, and the number of bits in its unit.
    pub fn declared_size(&self) -> Option<(&Attr<Expr>, usize)> {
        self.attrs.bits.as_ref().map(|bits| (bits, 1)).or(self.attrs.bytes.as_ref().map(|bytes| (bytes, 8)))
    }

    /// The declared size, if it is a literal.
    pub fn literal_bits(&self) -> Option<i128> {
        self.declared_size().and_then(|(size, unit)| evaluate(&size.value)?.checked_mul(unit as i128))
    }

    /// The order that it states, or that its `endian` implies.
    pub fn order(&self) -> Option<Order> {
        value(&self.attrs.order).or(value(&self.attrs.endian)).copied()
    }

    /// `endian`, where it is not the one that the order implies.
    pub fn word_endian(&self) -> Option<&Attr<Order>> {
        self.attrs.endian.as_ref().filter(|endian| Some(endian.value) != self.order())
    }

    pub fn variants(&self) -> &[Variant<'a>] {
        self.variants.as_deref().unwrap_or_default()
    }

    /// The fields of the struct, or of each variant.
    pub fn field_lists(&self) -> Vec<&[Field<'a>]> {
        match &self.variants {
            None => vec![&self.fields],
            Some(variants) => variants.iter().map(|variant| &*variant.fields).collect(),
        }
    }

    pub fn all_fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.field_lists().into_iter().flatten()
    }

    /// Whether `name` is that of a value in the context.
    pub fn has_in_ctx(&self, name: &Ident) -> bool {
        self.ctx().iter().any(|parameter| parameter.name.unraw() == name.unraw())
    }

    pub fn has_type_parameter(&self, name: &Ident) -> bool {
        self.generics.type_params().any(|parameter| parameter.ident == *name)
    }

    pub fn is_generic(&self) -> bool {
        !self.generics.params.is_empty()
    }

    fn parse_fields(&self, fields: &'a syn::Fields, errors: &mut Errors) -> Vec<Field<'a>> {
        let members: Vec<_> = fields.members().collect();
        let is_variable =
            |name: &Ident| members.iter().any(|member| name.unraw() == variable_name(member)) || self.has_in_ctx(name);
        let parse = |(field, member): (&'a syn::Field, &Member)| {
            let mut attrs = Attrs::parse(&field.attrs, Place::Field, errors);
            let before = errors.count();
            let shape = if attrs.broken { Shape::Leaf(field.ty.clone()) } else { Shape::of(&field.ty, &attrs, errors) };
            attrs.broken |= errors.count() > before;
            let has_run_time_width = value(&attrs.bits).is_some_and(|bits| expr::names(bits).iter().any(is_variable));
            Field { member: member.clone(), ty: &field.ty, visibility: &field.vis, attrs, shape, has_run_time_width }
        };
        fields.iter().zip(&members).map(parse).collect()
    }

    fn parse_variants(&self, data: &'a syn::DataEnum, errors: &mut Errors) -> Vec<Variant<'a>> {
        let mut variants = Vec::new();
        // As in Rust, a variant without a discriminant has the previous one plus one.
        let (mut base, mut distance): (Expr, i128) = (parse_quote!(0), 0);
        for variant in &data.variants {
            let attrs = Attrs::parse(&variant.attrs, Place::Variant, errors);
            let explicit = variant.discriminant.as_ref().map(|(_, expr)| expr);
            if let Some(explicit) = explicit {
                (base, distance) = (self.repr.discriminant(explicit), 0);
            }
            let steps = proc_macro2::Literal::i128_unsuffixed(distance);
            let discriminant = if distance == 0 { base.clone() } else { parse_quote!((#base) + #steps) };
            distance += 1;
            let written = value(&attrs.tag).or(explicit);
            let tag_tokens = written.map_or_else(|| variant.ident.to_token_stream(), ToTokens::to_token_stream);
            let tag = value(&attrs.tag)
                .cloned()
                .or((explicit.is_some() || variant.fields.is_empty()).then_some(discriminant))
                .filter(|_| attrs.other.is_none());
            let fields = self.parse_fields(&variant.fields, errors);
            variants.push(Variant { name: &variant.ident, attrs, fields, tag, tag_tokens, tag_bits: None });
        }
        if variants.iter().any(|variant| variant.attrs.tag.is_some()) {
            for (variant, source) in variants.iter_mut().zip(&data.variants) {
                variant.tag.take_if(|_| variant.attrs.tag.is_none() && source.discriminant.is_none());
            }
        }
        self.give_tag_widths(&mut variants);
        variants
    }

    fn give_tag_widths(&self, variants: &mut [Variant]) {
        let width = |bits: Option<i128>| bits.filter(|bits| (1..=64).contains(bits)).map(|bits| bits as u32);
        let is_plain = variants.iter().all(Variant::is_plain) && self.attrs.magic.is_none();
        let default = match value(&self.attrs.tag_bits) {
            Some(bits) => width(evaluate(bits)),
            None => width(self.literal_bits().filter(|_| is_plain)),
        };
        for variant in &mut *variants {
            variant.tag_bits = value(&variant.attrs.tag_bits).map_or(default, |bits| width(evaluate(bits)));
        }
        let longest = variants.iter().filter_map(|variant| variant.tag_bits).max();
        for variant in variants.iter_mut().filter(|variant| variant.attrs.other.is_some()) {
            if variant.attrs.tag_bits.is_none() {
                variant.tag_bits = longest;
            }
            if let (Some(bits), Some(tag), Some(other)) =
                (variant.tag_bits, variant.fields.first_mut(), key(&variant.attrs.other))
            {
                let literal = syn::LitInt::new(&bits.to_string(), syn::spanned::Spanned::span(tag.ty));
                tag.attrs.bits.get_or_insert(Attr { key: other.clone(), value: parse_quote!(#literal) });
            }
        }
    }
}

impl Variant<'_> {
    /// It is only a code: it has no payload beyond, for the catch-all, the code itself.
    pub fn is_plain(&self) -> bool {
        self.fields.len() <= usize::from(self.attrs.other.is_some())
    }
}

/// The name by which expressions see a field: `field_0` for the first of a tuple.
fn variable_name(member: &Member) -> String {
    match member {
        Member::Named(name) => name.unraw().to_string(),
        Member::Unnamed(index) => format!("field_{}", index.index),
    }
}

impl Field<'_> {
    pub fn name(&self) -> String {
        match &self.member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        }
    }

    pub fn is_called(&self, name: &Ident) -> bool {
        name.unraw() == variable_name(&self.member)
    }

    /// Where to point at the field as a whole.
    pub fn tokens(&self) -> TokenStream {
        match &self.member {
            Member::Named(name) => name.to_token_stream(),
            Member::Unnamed(_) => self.ty.to_token_stream(),
        }
    }

    pub fn primitive(&self) -> Option<Primitive> {
        primitive(self.shape.leaf()).filter(|_| self.attrs.with.is_none())
    }

    /// Whether the innermost type is known to be an integer.
    pub fn is_integer(&self) -> bool {
        self.primitive().is_some()
            || self.attrs.varint.is_some()
            || self.attrs.zigzag.is_some()
            || self.has_run_time_width
    }

    /// A `range` whose literals show it to be of integers, so that it is worked out exactly.
    pub fn range_of_numbers(&self) -> Option<&ExprRange> {
        let Expr::Range(range) = bare(value(&self.attrs.range)?) else { return None };
        let bounds = || range.start.iter().chain(&range.end);
        // Only on a built-in integer must the bounds be constants.
        let is_call = |part: &Expr| matches!(part, Expr::Call(_) | Expr::MethodCall(_) | Expr::Cast(_));
        let is_constant = self.primitive().is_some() || !bounds().any(|bound| any_operand(bound, &is_call));
        (bounds().any(|bound| has_integer_literal(bound)) && is_constant && self.attrs.with.is_none()).then_some(range)
    }

    /// Whether only the compiler can tell what the innermost type is. It may yet be an array.
    pub fn is_opaque(&self) -> bool {
        self.primitive().is_none() && self.attrs.with.is_none()
    }

    /// Whether the innermost type brings its own layout.
    pub fn is_nested(&self) -> bool {
        !self.is_integer() && self.attrs.with.is_none()
    }

    /// The width of the innermost type, if the macro can tell.
    pub fn literal_width(&self) -> Option<i128> {
        match value(&self.attrs.bits) {
            Some(bits) => evaluate(bits),
            None => self.primitive().filter(|_| self.attrs.varint.is_none()).map(|primitive| primitive.bits),
        }
    }

    /// What makes the innermost type vary in size, if an attribute does.
    pub fn varying_leaf(&self) -> Option<&Ident> {
        let attrs = &self.attrs;
        let bits = key(&attrs.bits).filter(|_| self.has_run_time_width);
        bits.or(key(&attrs.varint)).or(key(&attrs.with).filter(|_| attrs.bits.is_none()))
    }

    /// What makes the field vary in size, if the macro can tell that it does.
    pub fn varying(&self) -> Option<TokenStream> {
        let attribute = key(&self.attrs.when).or(self.attrs.endings().first().copied()).or(self.varying_leaf());
        attribute.map(ToTokens::to_token_stream).or_else(|| self.shape.is_on_heap().then(|| self.ty.to_token_stream()))
    }

    /// The expressions that may use earlier fields and the context.
    pub fn run_time_exprs(&self) -> impl Iterator<Item = &Expr> {
        let Attrs { bits, count, when, args, .. } = &self.attrs;
        [bits, count, when].into_iter().filter_map(value).chain(value(args).into_iter().flatten())
    }
}
