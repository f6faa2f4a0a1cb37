//! Decides where the generated code may take a special case that gives the same bytes in less time.

use syn::Path;

use crate::attr::AttrProperty;
use crate::model::{Field, Layout, TagSet, TypeShape, Variant};
use crate::syntax::evaluate;

/// The modules of `bitlayout::codes` that are for numbers.
const CODES: &[&str] = &["bcd", "ber", "exp_golomb", "rice", "sign_magnitude", "unary", "vlq", "xor"];

/// Whether a `with` module has the name of a built-in code. A name alone does not prove that it is one.
pub fn is_named_as_a_code(module: &Path) -> bool {
    module.segments.last().is_some_and(|last| last.arguments.is_none() && CODES.iter().any(|code| last.ident == code))
}

/// Whether a layout is read and written by a call, and not inlined into its parent.
///
/// Inlining is what makes offsets constants, but a layout with a list or a box may be recursive, and gains little. An
/// enum whose tag comes from the context counts as a part of its parent.
pub fn is_outlined(layout: &Layout) -> bool {
    let is_small =
        |field: &Field| field.primitive().is_some() && (layout.ctx_tag().is_some() || field.shape.lifetime().is_some());
    layout.attrs.chosen_order().is_some()
        || layout.all_fields().any(|field| field.shape.is_indirect() && !is_small(field))
}

/// Whether the innermost type is a `u8` that is stored unchanged, so that an array or a list of it is one copy.
pub fn is_raw_byte(field: &Field) -> bool {
    let is_byte = field.primitive().is_some_and(|primitive| primitive.bits == 8 && !primitive.signed);
    is_byte && !field.attrs.any(AttrProperty::NotRawBytes)
}

/// Whether a list with this `element` is an owned copy of all the bytes that are left.
pub fn is_rest_of_bytes(field: &Field, element: &TypeShape) -> bool {
    let is_bytes = matches!(element, TypeShape::Leaf(_)) && is_raw_byte(field);
    is_bytes && field.runs_to_the_end() && field.attrs.fill.is_none() && field.shape.lifetime().is_none()
}

/// Whether a layout is small and has a value that is cheap to make. A list of such a layout is first filled with that
/// value and then overwritten, in a loop that the optimiser can vectorise.
pub fn has_filler(layout: &Layout) -> bool {
    if let Some(variants) = &layout.variants {
        return variants.iter().all(|variant| variant.fields.is_empty());
    }
    let width = |field: &Field| match (&field.shape, field.primitive()) {
        (TypeShape::Leaf(_), Some(_)) => field.literal_width(),
        _ => None,
    };
    layout.fields.iter().try_fold(0i128, |sum, field| sum.checked_add(width(field)?)).is_some_and(|bits| bits <= 64)
}

/// The tag of each variant, if all are unsigned literals, so that `tag_of` is a table lookup with no branch.
pub fn tag_table(variants: &[Variant]) -> Option<Vec<u64>> {
    variants.iter().map(|variant| u64::try_from(evaluate(variant.tags.number()?)?).ok()).collect()
}

/// Whether every tag that is listed is one literal number.
pub fn has_literal_tags(variants: &[Variant]) -> bool {
    variants.iter().all(|variant| matches!(variant.tags, TagSet::Others) || variant.literal_tag().is_some())
}
