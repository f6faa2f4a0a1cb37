//! What the macro can tell about the size of a layout, and about a newtype that takes after its only field.

use quote::ToTokens;
use syn::{Ident, Type};

use crate::model::{Field, Layout, TypeShape};
use crate::syntax::{is_other_than_integer, mentions};

/// Whether the type and the width of a field are plain from its tokens, so that `check` has checked its codes.
pub fn has_known_width(field: &Field) -> bool {
    field.primitive().is_some() && field.literal_width().is_some()
}

/// Whether the compile-time checks need more than the field's `Size` to tell where it can end within a byte.
pub fn needs_extent(field: &Field) -> bool {
    let is_whole_bytes = field.primitive().is_some() && field.literal_width().is_some_and(|bits| bits % 8 == 0);
    let is_whole_bytes = is_whole_bytes && field.attrs.region().is_none();
    !is_whole_bytes && (field.varying().is_some() || field.is_nested())
        || field.is_aligned()
        || field.has_run_time_padding != [false; 2]
}

/// Whether the declared size can be the length of an array, which stable Rust cannot compute from a generic parameter.
pub fn has_concrete_size(layout: &Layout) -> bool {
    let is_generic = |name: &Ident| layout.has_parameter(name) || layout.is_generic() && name == "Self";
    layout.declared_size().is_some_and(|(size, _)| !mentions(size.value.to_token_stream(), &is_generic))
}

/// The layout that a newtype with no order wraps. The newtype takes that layout's order, if it has one.
pub fn wrapped_layout<'a>(layout: &'a Layout) -> Option<&'a Type> {
    let [field] = &layout.fields[..] else { return None };
    let is_bare = field.is_nested()
        && !field.has_padding_or_magic()
        && field.attrs.span.is_none()
        && field.attrs.order.is_none()
        && layout.attrs.order.is_none();
    match &field.shape {
        TypeShape::Leaf(ty) if is_bare && layout.order().is_none() => Some(ty),
        _ => None,
    }
}

/// The only field of a newtype that stores it unchanged. `endian` and `none` on such a newtype apply to that field.
pub fn transparent_field<'a>(layout: &'a Layout) -> Option<&'a Field<'a>> {
    let [field] = &layout.fields[..] else { return None };
    let attrs = &field.attrs;
    let is_rearranged =
        attrs.order.is_some() || attrs.planes.is_some() || attrs.region().is_some() || attrs.span.is_some();
    (layout.order().is_none() && field.varying().is_none() && !is_rearranged).then_some(field)
}

/// The only field of a newtype that may hold an integer, and so can serve as a length or a checksum.
pub fn numeric_field<'a>(layout: &'a Layout) -> Option<&'a Field<'a>> {
    let [field] = &layout.fields[..] else { return None };
    let is_whole = matches!(field.shape, TypeShape::Leaf(_) | TypeShape::Via(..)) || field.attrs.region().is_some();
    (is_whole && !is_other_than_integer(field.ty) && !layout.repr.is_packed).then_some(field)
}

/// Whether reading and writing must remember the offset at which the layout starts.
pub fn needs_start_offset(layout: &Layout) -> bool {
    layout.attrs.validate.is_some() || layout.has_checksum() || layout.all_fields().any(Field::is_aligned)
}
