//! Decides where the generated code may take a special case that gives the same bytes in less time.

use syn::{Expr, ExprRange, Path};

use crate::attr::{AttrProperty, value};
use crate::model::{Field, Layout, TagSet, TypeShape, Variant};
use crate::syntax::{evaluate, int_range};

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

/// Whether the `element` of an array or a list is a `u8` that is stored unchanged, so that the whole is one copy.
pub fn is_raw_byte(field: &Field, element: &TypeShape) -> bool {
    let is_byte = field.primitive().is_some_and(|primitive| primitive.bits == 8 && !primitive.signed);
    is_byte && matches!(element, TypeShape::Leaf(_)) && !field.attrs.any(AttrProperty::NotRawBytes)
}

/// How an integer is stored, before `zigzag`, `range` and `endian` apply.
pub enum IntStorage<'a> {
    /// Groups of the given number of bits.
    Varint(&'a Expr),
    RunTimeWidth(&'a Expr),
    /// All the bits of a built-in integer, up to 64.
    FullWidth,
    /// Any other width that the macro knows.
    LiteralWidth(u32),
    /// A `bits` that the compiler must evaluate, or check against the type.
    ConstantWidth(&'a Expr),
    /// The width of a type that only the compiler knows.
    WidthOfType,
}

/// Chooses the simplest storage that suits the innermost type of `field`.
pub fn int_storage<'a>(field: &'a Field) -> IntStorage<'a> {
    let attrs = &field.attrs;
    let known = field.primitive().zip(field.literal_width().map(|bits| bits as u32));
    match (value(&attrs.varint), value(&attrs.bits), known) {
        (Some(group), ..) => IntStorage::Varint(group),
        (_, Some(bits), _) if field.has_run_time_width => IntStorage::RunTimeWidth(bits),
        (.., Some((int, bits @ ..=64))) if int.bits == bits.into() && attrs.zigzag.is_none() => IntStorage::FullWidth,
        (.., Some((_, bits))) => IntStorage::LiteralWidth(bits),
        (_, Some(bits), None) => IntStorage::ConstantWidth(bits),
        (_, None, None) => IntStorage::WidthOfType,
    }
}

/// Whether the bounds of `range` are literals that the field's own type holds, which takes the least code to check.
pub fn is_range_of_own_type(field: &Field, range: &ExprRange) -> bool {
    let Some(int) = field.primitive().filter(|int| int.bits > 1) else { return false };
    let (min, max) = int_range(int.bits, int.signed);
    range.start.iter().chain(&range.end).all(|bound| evaluate(bound).is_some_and(|value| (min..=max).contains(&value)))
}

/// Whether a list with this `element` is an owned copy of all the bytes that are left.
pub fn is_rest_of_bytes(field: &Field, element: &TypeShape) -> bool {
    let is_bytes = is_raw_byte(field, element);
    is_bytes && field.runs_to_the_end() && field.attrs.fill.is_none() && field.shape.lifetime().is_none()
}

/// Whether a layout is small and has a value that is cheap to make. A list of such a layout is first filled with that
/// value and then overwritten, in a loop that the optimiser can vectorise.
pub fn has_initial_value(layout: &Layout) -> bool {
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
