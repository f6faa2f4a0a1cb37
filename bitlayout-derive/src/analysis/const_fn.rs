//! Decides which layouts and fields can be converted to and from an integer in a `const fn`, as the getters and setters
//! of a packed type are.

use syn::Expr;

use crate::attr::{AttrProperty, value};
use crate::model::{Field, Layout, TypeShape};
use crate::syntax::{bare, is_float};

/// Whether a layout gets `const` conversions, so that it can be a field of a packed type.
pub fn is_const_layout(layout: &Layout) -> bool {
    let (attrs, variants) = (&layout.attrs, layout.variants());
    let is_small = match (layout.declared_size(), &layout.fields[..]) {
        (Some(_), _) => layout.literal_bits().is_none_or(|bits| bits <= 128),
        (None, [only]) => !only.shape.has_elements(),
        (None, _) => !variants.is_empty() && variants.iter().all(|variant| variant.is_plain()),
    };
    let is_plain = |field: &Field| {
        let attrs = &field.attrs;
        let is_stored_as_it_is =
            attrs.computed.is_none() && attrs.checksum.is_none() && attrs.magic.is_none() && attrs.pad_with.is_none();
        is_stored_as_it_is && field.has_run_time_padding == [false; 2] && is_const_field(field)
    };
    is_small
        && !layout.is_generic()
        && attrs.ctx.is_none()
        && attrs.validate.is_none()
        && attrs.magic.is_none()
        && attrs.chosen_order().is_none()
        && variants
            .iter()
            .all(|variant| variant.tag_bits == variants[0].tag_bits && variant.tags.byte_strings().is_empty())
        && variants.iter().all(|variant| !variant.tags.are_kept() || !variant.fields[0].shape.has_elements())
        && layout.all_fields().all(is_plain)
}

/// Whether a field's attributes allow `const` conversions. The compiler then checks that its type has them.
pub fn is_const_field(field: &Field) -> bool {
    let (attrs, is_primitive) = (&field.attrs, field.primitive().is_some());
    let is_of_numbers =
        |range| field.range_of_numbers().is_some() || is_primitive && matches!(bare(range), Expr::Range(_));
    let is_plain = |layer: &TypeShape| match layer {
        TypeShape::Leaf(_) | TypeShape::Array(..) | TypeShape::Sentinel(_) => true,
        TypeShape::Via(ty, _) => field.is_scaled() && is_float(ty) && is_primitive,
        _ => false,
    };
    !attrs.any(AttrProperty::NoConstFn)
        && !field.takes_no_bits
        && field.varying().is_none()
        && (is_primitive || attrs.endian.is_none())
        && value(&attrs.range).is_none_or(is_of_numbers)
        && field.shape.layers().all(is_plain)
}

/// Whether a field has one of the attributes that `ConstInteger` applies in a `const fn`.
pub fn has_transform(field: &Field) -> bool {
    field.attrs.endian.is_some() || field.attrs.zigzag.is_some() || field.attrs.range.is_some()
}

/// Whether the getter of a packed field needs no check besides that of the field's type.
pub fn is_unchecked_getter(field: &Field) -> bool {
    let is_bare =
        matches!(field.shape, TypeShape::Leaf(_)) && field.attrs.range.is_none() && field.attrs.with.is_none();
    let is_wide_bool = field.primitive().is_some_and(|ty| ty.bits == 1) && field.literal_width() != Some(1);
    is_bare && !is_wide_bool
}
