//! Checks that a type is one integer of a known size, as `span` and `packed` need.

use crate::attr::{AttrKey, AttrProperty, key};
use crate::model::{Field, Formula, Layout, Variant};
use crate::syntax::refuse;

/// Checks a list of fields in which any has a `span`.
pub fn check_spans(layout: &Layout, fields: &[Field], variant: Option<&Variant>) -> syn::Result<()> {
    let Some(span) = fields.iter().find_map(|field| key(&field.attrs.span)) else { return Ok(()) };
    let name = layout.name;
    if layout.declared_size().is_none() {
        return refuse(span, format!("`span` numbers the bits of a word; give `{name}` its size with `bits = N`"));
    } else if let Some(accessors) = key(&layout.attrs.accessors) {
        return refuse(
            accessors,
            "`accessors` cannot go with `span`; use `packed = Name`, which has getters and setters",
        );
    }
    let has_head = layout.attrs.magic.is_some() || variant.is_some_and(|variant| variant.tag_bits.is_some());
    if has_head && layout.order().is_none() {
        return refuse(
            span,
            format!(
                "which bits the tag or the magic takes depends on the order; give `{name}` `order = lsb` or `order = msb`"
            ),
        );
    }
    let keeps_tag = variant.is_some_and(|variant| variant.tags.are_kept());
    fields
        .iter()
        .skip(keeps_tag.into())
        .filter(|field| !field.takes_no_bits)
        .try_for_each(|field| check_spanned(field, fields))
}

fn check_spanned(field: &Field, fields: &[Field]) -> syn::Result<()> {
    if field.attrs.span.is_none() {
        refuse(
            field.tokens(),
            format!("if one field has a `span`, all do; give `{}` one, such as `span = 4..=7`", field.name()),
        )
    } else if let Some(key) = field.attrs.first(|key| key.has(AttrProperty::Sequential)) {
        let fix = if key == AttrKey::Checksum.row().name {
            "put the word in a type of its own"
        } else {
            "bits that no span names are padding, so remove it"
        };
        refuse(key, format!("`{key}` is for fields that follow one another, and cannot go with `span`; {fix}"))
    } else if let Some(range) = field.formula(fields).iter().flat_map(Formula::ranges).next() {
        refuse(
            &range.tokens,
            "`size_of` is for fields that follow one another, and cannot go with `span`; write the number",
        )
    } else {
        Ok(())
    }
}

/// Checks a struct that has `packed`.
pub fn check_packed(layout: &Layout) -> syn::Result<()> {
    let (Some(packed), attrs, name) = (&layout.attrs.packed, &layout.attrs, layout.name) else { return Ok(()) };
    let refuse_it = |message: &str| refuse(&packed.key, message);
    let is_taken = |field: &&Field| ["from_bits", "to_bits"].contains(&field.name().as_str());
    if packed.value == *name {
        refuse(&packed.value, format!("`packed` names a new type; write `packed = {name}Bits` or the like"))
    } else if layout.literal_bits().is_none_or(|bits| bits > 128) {
        refuse_it("`packed` needs to know its integer; give the type `bits = N`, with a number up to 128")
    } else if layout.is_generic() || attrs.ctx.is_some() {
        refuse_it("a packed type is only its integer, with no generics and no context; remove those, or `packed`")
    } else if attrs.order.is_some() && attrs.fixed_order().is_none() {
        refuse_it("a packed type has no container to take an order from; write `order = lsb` or `order = msb`")
    } else if let Some(field) =
        layout.fields.iter().find(|field| !field.takes_no_bits && !field.is_independent(&layout.fields))
    {
        refuse(
            field.tokens(),
            "a packed type reads each field alone, and this one needs another; move both into a type of their own, or remove `packed`",
        )
    } else if let Some(field) = layout.fields.iter().find(is_taken) {
        refuse(field.tokens(), format!("the packed type has a `{}` already; rename this field", field.name()))
    } else {
        Ok(())
    }
}
