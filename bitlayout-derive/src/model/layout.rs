//! The struct or enum that derives `BitLayout`.

use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Expr, Generics, Ident, Lifetime, Member, Type, Visibility};

use super::field::{Borrowing, Field, variable_name};
use super::repr::Repr;
use super::variant::Variant;
use crate::attr::{Attr, AttrPlace, Attrs, Backend, Endian, Order, Parameter, value};
use crate::syntax::{Errors, bare, evaluate, mentions, name_of};

/// A declaration, with its attributes parsed and the tag of each variant resolved.
pub struct Layout<'a> {
    pub name: &'a Ident,
    pub visibility: &'a Visibility,
    pub generics: &'a Generics,
    pub attrs: Attrs,
    pub repr: Repr,
    /// A struct's fields.
    pub fields: Vec<Field<'a>>,
    /// An enum's variants. `None` for a struct.
    pub variants: Option<Vec<Variant<'a>>>,
}

impl<'a> Layout<'a> {
    pub fn new(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let place = if matches!(input.data, Data::Enum(_)) { AttrPlace::Enum } else { AttrPlace::Struct };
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
        layout
    }

    pub fn ctx(&self) -> &[Parameter] {
        value(&self.attrs.ctx).map_or(&[], Vec::as_slice)
    }

    /// The `bits` or `bytes` attribute, and the number of bits in its unit.
    pub fn declared_size(&self) -> Option<(&Attr<Expr>, usize)> {
        self.attrs.bits.as_ref().map(|bits| (bits, 1)).or(self.attrs.bytes.as_ref().map(|bytes| (bytes, 8)))
    }

    /// The declared size, if it is a literal.
    pub fn literal_bits(&self) -> Option<i128> {
        self.declared_size().and_then(|(size, unit)| evaluate(&size.value)?.checked_mul(unit as i128))
    }

    /// The order that the type states, or that its `endian` implies.
    pub fn order(&self) -> Option<Order> {
        self.attrs.fixed_order().or(self.attrs.byte_order())
    }

    /// The type's `endian`, if that differs from the byte order which its bit order implies.
    pub fn word_endian(&self) -> Option<&Attr<Endian>> {
        self.attrs.endian.as_ref().filter(|endian| Some(endian.value.order()) != self.order())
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

    /// Each field, with all the fields of its struct or variant.
    pub fn fields_with_siblings(&self) -> impl Iterator<Item = (&Field<'a>, &[Field<'a>])> {
        self.field_lists().into_iter().flat_map(|fields| fields.iter().map(move |field| (field, fields)))
    }

    pub fn all_fields_mut(&mut self) -> impl Iterator<Item = &mut Field<'a>> {
        self.fields.iter_mut().chain(self.variants.iter_mut().flatten().flat_map(|variant| &mut variant.fields))
    }

    pub fn uses_deku(&self) -> bool {
        value(&self.attrs.backend) == Some(&Backend::Deku)
    }

    /// Whether `name` is that of a value in the context.
    pub fn has_in_ctx(&self, name: &Ident) -> bool {
        self.ctx().iter().any(|parameter| parameter.name.unraw() == name.unraw())
    }

    pub fn has_type_parameter(&self, name: &Ident) -> bool {
        self.generics.type_params().any(|parameter| parameter.ident == *name)
    }

    /// Whether `name` is a type parameter or a const parameter.
    pub fn has_parameter(&self, name: &Ident) -> bool {
        self.has_type_parameter(name) || self.generics.const_params().any(|parameter| parameter.ident == *name)
    }

    pub fn lifetimes(&self) -> impl Iterator<Item = &'a Lifetime> {
        self.generics.lifetimes().map(|parameter| &parameter.lifetime)
    }

    /// Whether the layout has a type parameter or a const parameter.
    pub fn has_more_than_lifetimes(&self) -> bool {
        self.generics.params.len() > self.lifetimes().count()
    }

    /// Whether `ty` depends on a type parameter or a const parameter.
    pub fn is_parametric(&self, ty: &Type) -> bool {
        self.has_more_than_lifetimes()
            && mentions(ty.to_token_stream(), &|name| name == "Self" || self.has_parameter(name))
    }

    /// The declared type of the variable `name`, as the expressions of `field` see it.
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

    /// The expression that takes an enum's tag from the context. Such a tag is not stored in the enum's bits.
    pub fn ctx_tag(&self) -> Option<&Expr> {
        value(&self.attrs.tag)
    }

    /// The type of an enum's `tag`, if that is just the name of a value in the context, and its type has a layout.
    pub fn ctx_tag_type(&self) -> Option<&Type> {
        let Expr::Path(path) = bare(self.ctx_tag()?) else { return None };
        let parameter = self.ctx().iter().find(|parameter| path.path.is_ident(&parameter.name))?;
        Some(&parameter.ty).filter(|ty| !name_of(ty).is_some_and(|(name, _)| name.ends_with("size")))
    }

    pub fn has_checksum(&self) -> bool {
        self.all_fields().any(|field| field.attrs.checksum.is_some())
    }

    /// Whether a field is a `&[u8]`, a `&str` or a `List`.
    pub fn borrows_directly(&self) -> bool {
        self.all_fields().any(|field| field.shape.lifetime().is_some())
    }

    /// Whether any field is given something to borrow from.
    pub fn may_borrow(&self) -> bool {
        self.all_fields().any(|field| field.borrowing != Borrowing::None)
    }

    pub(super) fn parse_fields(&self, fields: &'a syn::Fields, keeps_tag: bool, errors: &mut Errors) -> Vec<Field<'a>> {
        let members: Vec<_> = fields.members().collect();
        let is_variable =
            |name: &Ident| members.iter().any(|member| name.unraw() == variable_name(member)) || self.has_in_ctx(name);
        let root = value(&self.attrs.crate_path).and_then(|path| path.segments.last());
        let root = root.map_or_else(|| "bitlayout".into(), |last| last.ident.to_string());
        let parse = |(index, (field, member)): (usize, (&'a syn::Field, &Member))| {
            let keeps_ctx_tag = index == 0 && keeps_tag && self.ctx_tag().is_some();
            Field::new(field, member.clone(), keeps_ctx_tag, &root, &is_variable, errors)
        };
        fields.iter().zip(&members).enumerate().map(parse).collect()
    }
}
