//! The declaration, with its attributes parsed and each variant's tag worked out.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Expr, Generics, Ident, Member, Type, Visibility, parse_quote};

use crate::attr::{Attr, Attrs, Order, Parameter, key, value};
use crate::errors::Errors;
use crate::expr::literal::evaluate;
use crate::expr::mentions;
use crate::expr::syntax::bare;
use crate::field::{Field, variable_name};
use crate::keys::Place;
use crate::loans;
use crate::repr::Repr;
use crate::shape::{Shape, name_of};
use crate::tags::Tags;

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
    pub tags: Tags,
    /// Where to point if the tag is wrong.
    pub tag_tokens: TokenStream,
    /// `None` if it is missing or wrong, or if the tag comes from the context.
    pub tag_bits: Option<u32>,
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
            Data::Struct(data) => layout.fields = layout.parse_fields(&data.fields, false, errors),
            Data::Enum(data) => layout.variants = Some(layout.parse_variants(data, errors)),
            Data::Union(data) => errors.at(
                data.union_token,
                "a union does not say which field it holds; use an enum with a `tag` on each variant",
            ),
        }
        loans::assign(&mut layout);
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

    /// Each field, with the list that it is in.
    pub fn fields_with_siblings(&self) -> impl Iterator<Item = (&Field<'a>, &[Field<'a>])> {
        self.field_lists().into_iter().flat_map(|fields| fields.iter().map(move |field| (field, fields)))
    }

    pub fn all_fields_mut(&mut self) -> impl Iterator<Item = &mut Field<'a>> {
        self.fields.iter_mut().chain(self.variants.iter_mut().flatten().flat_map(|variant| &mut variant.fields))
    }

    pub fn uses_deku(&self) -> bool {
        value(&self.attrs.backend) == Some(&true)
    }

    /// Whether `name` is that of a value in the context.
    pub fn has_in_ctx(&self, name: &Ident) -> bool {
        self.ctx().iter().any(|parameter| parameter.name.unraw() == name.unraw())
    }

    pub fn has_type_parameter(&self, name: &Ident) -> bool {
        self.generics.type_params().any(|parameter| parameter.ident == *name)
    }

    /// Whether it has a type or const parameter.
    pub fn has_more_than_lifetimes(&self) -> bool {
        self.generics.params.len() > self.generics.lifetimes().count()
    }

    /// Whether `ty` depends on a type or const parameter.
    pub fn is_parametric(&self, ty: &Type) -> bool {
        let is_const = |name: &Ident| self.generics.const_params().any(|parameter| parameter.ident == *name);
        self.has_more_than_lifetimes()
            && mentions(ty.to_token_stream(), &|name| name == "Self" || self.has_type_parameter(name) || is_const(name))
    }

    /// The declared type of a variable that `field` of `siblings` sees.
    pub fn type_of<'b>(&'b self, name: &Ident, field: &'b Field, siblings: &'b [Field]) -> Option<&'b Type> {
        let mut parameters = field.attrs.state().map(|state| &state.parameter).into_iter().chain(self.ctx());
        let earlier = siblings
            .iter()
            .take_while(|sibling| sibling.member != field.member)
            .find(|sibling| sibling.is_called(name));
        earlier.map(|sibling| sibling.ty).or_else(|| parameters.find(|each| each.name == *name).map(|each| &each.ty))
    }

    pub fn is_generic(&self) -> bool {
        !self.generics.params.is_empty()
    }

    /// The expression that gives an enum its tag, if that takes no bits.
    pub fn given_tag(&self) -> Option<&Expr> {
        value(&self.attrs.tag)
    }

    /// Its type, if it is a value of the context as it stands, and one that has a layout.
    pub fn given_tag_type(&self) -> Option<&Type> {
        let Expr::Path(path) = bare(self.given_tag()?) else { return None };
        let parameter = self.ctx().iter().find(|parameter| path.path.is_ident(&parameter.name))?;
        Some(&parameter.ty).filter(|ty| !name_of(ty).is_some_and(|(name, _)| name.ends_with("size")))
    }

    pub fn has_checksum(&self) -> bool {
        self.all_fields().any(|field| field.attrs.checksum.is_some())
    }

    fn parse_fields(&self, fields: &'a syn::Fields, keeps_tag: bool, errors: &mut Errors) -> Vec<Field<'a>> {
        let members: Vec<_> = fields.members().collect();
        let is_variable =
            |name: &Ident| members.iter().any(|member| name.unraw() == variable_name(member)) || self.has_in_ctx(name);
        let root = value(&self.attrs.crate_path).and_then(|path| path.segments.last());
        let root = root.map_or_else(|| "bitlayout".into(), |last| last.ident.to_string());
        let parse = |(index, (field, member)): (usize, (&'a syn::Field, &Member))| {
            let keeps_given_tag = index == 0 && keeps_tag && self.given_tag().is_some();
            Field::new(field, member.clone(), keeps_given_tag, &root, &is_variable, errors)
        };
        fields.iter().zip(&members).enumerate().map(parse).collect()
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
            let tags = match value(&attrs.tag) {
                _ if attrs.other.is_some() => Tags::Others,
                Some(tag) => Tags::parse(tag),
                None if explicit.is_some() || variant.fields.is_empty() => Tags::Number(discriminant),
                None => Tags::Missing,
            };
            let fields = self.parse_fields(&variant.fields, tags.are_kept(), errors);
            variants.push(Variant { name: &variant.ident, attrs, fields, tags, tag_tokens, tag_bits: None });
        }
        if variants.iter().any(|variant| variant.attrs.tag.is_some()) {
            for (variant, source) in variants.iter_mut().zip(&data.variants) {
                if variant.attrs.tag.is_none() && variant.attrs.other.is_none() && source.discriminant.is_none() {
                    variant.tags = Tags::Missing;
                }
            }
        }
        if self.given_tag().is_none() {
            self.give_tag_widths(&mut variants);
        }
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
            variant.tag_bits = value(&variant.attrs.tag_bits)
                .map_or(default.or(variant.tags.letter_bits()), |bits| width(evaluate(bits)));
        }
        let longest = variants.iter().filter_map(|variant| variant.tag_bits).max();
        for variant in variants.iter_mut().filter(|variant| variant.tags.are_kept()) {
            if variant.attrs.tag_bits.is_none() && variant.attrs.other.is_some() {
                variant.tag_bits = longest;
            }
            if let (Some(bits), Some(tag), Some(other)) =
                (variant.tag_bits, variant.fields.first_mut(), key(&variant.attrs.other).or(key(&variant.attrs.tag)))
                && matches!(tag.shape, Shape::Leaf(_))
            {
                let literal = syn::LitInt::new(&bits.to_string(), syn::spanned::Spanned::span(tag.ty));
                tag.attrs.bits.get_or_insert(Attr { key: other.clone(), value: parse_quote!(#literal) });
            }
        }
    }
}

impl Variant<'_> {
    /// It is only a code: it has no payload beyond, if it has several, the code itself.
    pub fn is_plain(&self) -> bool {
        self.fields.len() <= usize::from(self.tags.are_kept())
    }
}
