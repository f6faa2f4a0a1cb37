//! The variants of an enum, and the rules that give each its tags and their width.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Expr, Ident, parse_quote};

use super::field::Field;
use super::layout::Layout;
use super::shape::TypeShape;
use super::tags::TagSet;
use crate::attr::{Attr, AttrPlace, Attrs, key, value};
use crate::syntax::{Errors, evaluate};

/// A variant of an enum.
pub struct Variant<'a> {
    pub name: &'a Ident,
    pub attrs: Attrs,
    pub fields: Vec<Field<'a>>,
    pub tags: TagSet,
    /// What an error about the tag points at.
    pub tag_tokens: TokenStream,
    /// The width of the tag. `None` if that is missing or invalid, or if the tag comes from the context.
    pub tag_bits: Option<u32>,
}

impl Variant<'_> {
    /// Whether the variant has no payload. A field that keeps the tag does not count as one.
    pub fn is_plain(&self) -> bool {
        self.fields.len() <= usize::from(self.tags.are_kept())
    }

    /// The width in which the variant's tags are compared.
    pub fn tag_width(&self) -> u32 {
        self.tag_bits.unwrap_or(64)
    }

    pub fn tag_mask(&self) -> u64 {
        u64::MAX >> (64 - self.tag_width())
    }

    /// The stored bits of the variant's only tag, if the macro can evaluate it.
    pub fn literal_tag(&self) -> Option<u64> {
        evaluate(self.tags.number()?).map(|tag| tag as u64 & self.tag_mask())
    }
}

impl<'a> Layout<'a> {
    pub(super) fn parse_variants(&self, data: &'a syn::DataEnum, errors: &mut Errors) -> Vec<Variant<'a>> {
        let mut variants = Vec::new();
        // As in Rust, a variant without a discriminant has the previous one plus one.
        let (mut base, mut distance): (Expr, i128) = (parse_quote!(0), 0);
        for variant in &data.variants {
            let attrs = Attrs::parse(&variant.attrs, AttrPlace::Variant, errors);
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
                _ if attrs.other.is_some() => TagSet::Others,
                Some(tag) => TagSet::parse(tag),
                None if explicit.is_some() || variant.fields.is_empty() => TagSet::Number(discriminant),
                None => TagSet::Missing,
            };
            let fields = self.parse_fields(&variant.fields, tags.are_kept(), errors);
            variants.push(Variant { name: &variant.ident, attrs, fields, tags, tag_tokens, tag_bits: None });
        }
        if variants.iter().any(|variant| variant.attrs.tag.is_some()) {
            for (variant, source) in variants.iter_mut().zip(&data.variants) {
                if variant.attrs.tag.is_none() && variant.attrs.other.is_none() && source.discriminant.is_none() {
                    variant.tags = TagSet::Missing;
                }
            }
        }
        if self.ctx_tag().is_none() {
            self.assign_tag_widths(&mut variants);
        }
        variants
    }

    /// Whether an enum with these `variants` stores nothing but its tag, so that its size is the width of the tag.
    pub fn is_only_a_code(&self, variants: &[Variant]) -> bool {
        variants.iter().all(Variant::is_plain) && self.attrs.magic.is_none()
    }

    /// Sets the width of each variant's tag, and gives that width to a field that keeps the tag.
    fn assign_tag_widths(&self, variants: &mut [Variant]) {
        let width = |bits: Option<i128>| bits.filter(|bits| (1..=64).contains(bits)).map(|bits| bits as u32);
        let is_plain = self.is_only_a_code(variants);
        let default = match value(&self.attrs.tag_bits) {
            Some(bits) => width(evaluate(bits)),
            None => width(self.literal_bits().filter(|_| is_plain)),
        };
        for variant in &mut *variants {
            variant.tag_bits = value(&variant.attrs.tag_bits)
                .map_or(default.or(variant.tags.byte_string_bits()), |bits| width(evaluate(bits)));
        }
        let longest = variants.iter().filter_map(|variant| variant.tag_bits).max();
        for variant in variants.iter_mut().filter(|variant| variant.tags.are_kept()) {
            if variant.attrs.tag_bits.is_none() && variant.attrs.other.is_some() {
                variant.tag_bits = longest;
            }
            if let (Some(bits), Some(tag), Some(other)) =
                (variant.tag_bits, variant.fields.first_mut(), key(&variant.attrs.other).or(key(&variant.attrs.tag)))
                && matches!(tag.shape, TypeShape::Leaf(_))
            {
                let literal = syn::LitInt::new(&bits.to_string(), syn::spanned::Spanned::span(tag.ty));
                tag.attrs.bits.get_or_insert(Attr { key: other.clone(), value: parse_quote!(#literal) });
            }
        }
    }
}
