//! Checks that an enum's tags fit their width, and that a decoder can distinguish them.

use syn::{Expr, ExprLit, Lit};

use crate::attr::{AttrKey, Order, key, value};
use crate::model::{Field, Layout, TagSet, TypeShape, Variant};
use crate::syntax::{Errors, bare, evaluate, int_range, names, refuse};

pub fn check(layout: &Layout, errors: &mut Errors) {
    let (name, variants) = (layout.name, layout.variants());
    if variants.is_empty() {
        errors.at(name, format!("`{name}` has no variants, so nothing could be decoded; add one"));
    }
    let widths = variants.iter().map(|variant| &variant.attrs.tag_bits).chain([&layout.attrs.tag_bits]);
    let before = errors.count();
    if let Some(bits) = widths.clone().find_map(key).filter(|_| layout.ctx_tag().is_some()) {
        return errors.at(bits, "a tag that comes from the context takes no bits; remove `tag_bits`");
    }
    if let Some(tag) = layout.ctx_tag().filter(|tag| !names(tag).iter().any(|name| layout.has_in_ctx(name))) {
        return errors.at(tag, "on an enum, `tag` is computed from the context; write `ctx(kind: u8), tag = kind`");
    }
    for bits in widths.filter_map(value).filter(|bits| !evaluate(bits).is_some_and(|bits| (1..=64).contains(&bits))) {
        errors.at(bits, "`tag_bits` is a number from 1 to 64");
    }
    if errors.count() > before || layout.attrs.broken || variants.iter().any(|variant| variant.attrs.broken) {
        return;
    }
    if !variants.is_empty() && layout.ctx_tag().is_none() && variants.iter().all(|variant| variant.tag_bits.is_none()) {
        return report_missing_width(layout, errors);
    }
    for (index, variant) in variants.iter().enumerate() {
        errors.record(match key(&variant.attrs.other) {
            Some(other) => check_catch_all(layout, variant, other, index),
            None => check_tag(layout, variant, &variants[..index]),
        });
    }
}

fn report_missing_width(layout: &Layout, errors: &mut Errors) {
    let name = layout.name;
    let is_plain = layout.is_only_a_code(layout.variants());
    match layout.declared_size() {
        // A size below 1 has an error of its own.
        Some(_) if layout.literal_bits().is_some_and(|bits| bits <= 0) => {}
        Some((size, _)) if is_plain => {
            errors.at(&size.value, "the width of an enum's code is a number from 1 to 64 bits")
        }
        None if is_plain => errors.at(name, format!("nothing says how wide `{name}` is; add `#[layout(bits = N)]`")),
        _ => errors.at(
            name,
            format!("nothing says how wide the tag of `{name}` is; add `tag_bits = N` to its `#[layout(...)]`"),
        ),
    }
}

fn check_catch_all(layout: &Layout, variant: &Variant, other: &syn::Ident, index: usize) -> syn::Result<()> {
    let all = layout.variants();
    if let Some(first) = all[..index].iter().find(|earlier| earlier.attrs.other.is_some()) {
        return refuse(other, format!("`{}` already keeps the unlisted tags; remove one `other`", first.name));
    }
    if let Some(tag) = key(&variant.attrs.tag) {
        return refuse(tag, "the `other` variant has every tag that is not listed; remove `tag`");
    }
    check_kept_tag(layout, variant)?;
    match value(&variant.attrs.tag_bits).filter(|_| all.iter().any(|listed| listed.tag_bits > variant.tag_bits)) {
        Some(bits) => {
            refuse(bits, "a tag is known to be unlisted only at the length of the longest; remove this `tag_bits`")
        }
        None => Ok(()),
    }
}

/// Checks the first field of a variant with several tags, which keeps the tag that was read.
fn check_kept_tag(layout: &Layout, variant: &Variant) -> syn::Result<()> {
    let name = variant.name;
    let is_byte_array =
        |field: &Field| matches!(&field.shape, TypeShape::Array(_, byte) if matches!(**byte, TypeShape::Leaf(_)));
    let Some(field) =
        variant.fields.first().filter(|field| matches!(field.shape, TypeShape::Leaf(_)) || is_byte_array(field))
    else {
        return refuse(
            name,
            format!(
                "`{name}` must keep the tag, so that it can be written back; give it an integer first: `{name}(u8)`"
            ),
        );
    };
    let bits = variant.tag_bits.map(i128::from);
    if let TypeShape::Array(len, _) = &field.shape
        && (field.primitive().is_none_or(|byte| byte.bits != 8) || evaluate(len).map(|len| len * 8) != bits)
    {
        let bits = bits.unwrap_or(0);
        return refuse(
            field.ty,
            format!("this field is the {bits}-bit tag itself; make it an integer, or as many bytes as the tag has"),
        );
    }
    let restates_width = field.literal_width() == bits && layout.ctx_tag().is_none();
    if field.attrs.written.iter().all(|(key, _)| *key == AttrKey::Bits && restates_width) {
        return Ok(());
    }
    refuse(field.tokens(), "this field is the tag itself, and takes its width; remove its attributes")
}

fn check_byte_strings(layout: &Layout, variant: &Variant) -> syn::Result<()> {
    let first = layout.variants().iter().find_map(|variant| variant.tags.byte_string_bits());
    let first = first.filter(|_| layout.ctx_tag_type().is_none());
    for bytes in variant.tags.byte_strings() {
        let bits = bytes.len() * 8;
        if !(8..=64).contains(&bits) {
            return refuse(
                &variant.tag_tokens,
                "a tag has 1 to 8 bytes; for more, put the rest in a `magic` on the first field",
            );
        } else if let Some(wanted) = variant.tag_bits.or(first).filter(|wanted| *wanted as usize != bits) {
            let fix = if layout.ctx_tag().is_some() {
                "change it".into()
            } else {
                format!("change it, or give this variant `tag_bits = {bits}`")
            };
            return refuse(
                &variant.tag_tokens,
                format!("these bytes are {bits} bits, but the tag has {wanted}; {fix}"),
            );
        }
    }
    Ok(())
}

fn check_tag(layout: &Layout, variant: &Variant, earlier: &[Variant]) -> syn::Result<()> {
    let (name, at) = (variant.name, &variant.tag_tokens);
    match &variant.tags {
        TagSet::Missing => return refuse(name, format!("`{name}` has no tag; add `#[layout(tag = N)]`")),
        TagSet::Number(tag)
            if evaluate(tag).is_none()
                && matches!(bare(tag), Expr::Lit(ExprLit { lit, .. }) if !matches!(lit, Lit::Int(_) | Lit::Bool(_))) =>
        {
            return refuse(
                tag,
                "a tag is a number or a byte string; for letters, write `tag = b'A'` or `tag = b\"IHDR\"`",
            );
        }
        TagSet::Several(runs) if runs.is_empty() => return refuse(at, "this list has no tag in it; add one"),
        _ => check_byte_strings(layout, variant)?,
    }
    let Some(bits) = variant.tag_bits.or(layout.ctx_tag().map(|_| 64)) else {
        return refuse(
            name,
            format!("nothing says how wide the tag of `{name}` is; add `tag_bits = N` here or on the enum"),
        );
    };
    let Some(tag) = variant.tags.number() else {
        return if variant.tags.are_kept() { check_kept_tag(layout, variant) } else { Ok(()) };
    };
    let Some(tag) = evaluate(tag) else { return Ok(()) };
    let what = if variant.attrs.tag.is_some() { "tag" } else { "discriminant" };
    let (min, max) = (int_range(bits.into(), true).0, int_range(bits.into(), false).1);
    if !(min..=max).contains(&tag) {
        return refuse(
            at,
            format!(
                "the {what} {tag} does not fit a {bits}-bit tag, which holds {} to {}; change it, or widen the tag",
                if tag < 0 { min } else { 0 },
                if tag < 0 { !min } else { max }
            ),
        );
    }
    check_distinct(layout, variant, (tag, bits), earlier)
}

/// Checks that no `earlier` variant has the `tag` of `variant`, and that neither tag is a prefix of the other.
fn check_distinct(
    layout: &Layout,
    variant: &Variant,
    (tag, bits): (i128, u32),
    earlier: &[Variant],
) -> syn::Result<()> {
    let (order, name, at) = (layout.order(), variant.name, &variant.tag_tokens);
    let max = |bits: u32| int_range(bits.into(), false).1;
    for other in earlier {
        let Some(other_tag) = other.tags.number().and_then(evaluate) else { continue };
        let other_bits = other.tag_width();
        let shared = bits.min(other_bits);
        let start = |tag: i128, bits: u32| {
            if order == Some(Order::Msb) { (tag & max(bits)) >> (bits - shared) } else { tag & max(shared) }
        };
        if other_tag > max(other_bits) || start(tag, bits) != start(other_tag, other_bits) {
            continue;
        }
        // The compiler itself reports two equal discriminants.
        if bits == other_bits && (tag != other_tag || variant.attrs.tag.is_some() || other.attrs.tag.is_some()) {
            return refuse(at, format!("`{}` already has the tag {tag}; give `{name}` another", other.name));
        }
        if bits != other_bits && order.is_some() {
            let (short, long) = if bits < other_bits { (name, other.name) } else { (other.name, name) };
            let end = if order == Some(Order::Msb) { "highest" } else { "lowest" };
            return refuse(
                at,
                format!(
                    "the tag of `{short}` is a prefix of the tag of `{long}` ({end} bit first), so a decoder cannot tell them apart; change one"
                ),
            );
        }
    }
    Ok(())
}
