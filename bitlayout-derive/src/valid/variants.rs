//! Whether an enum's tags fit, and can be told apart.

use syn::{Expr, ExprLit, Lit};

use super::refuse;
use crate::ast::{Layout, Variant};
use crate::attr::{Order, key, value};
use crate::errors::Errors;
use crate::expr::literal::{bounds, evaluate};
use crate::expr::syntax::bare;
use crate::shape::Shape;

pub fn check(layout: &Layout, errors: &mut Errors) {
    let (name, variants) = (layout.name, layout.variants());
    if variants.is_empty() {
        errors.at(name, format!("`{name}` has no variants, so nothing could be decoded; add one"));
    }
    let widths = variants.iter().map(|variant| &variant.attrs.tag_bits).chain([&layout.attrs.tag_bits]);
    let before = errors.count();
    for bits in widths.filter_map(value).filter(|bits| !evaluate(bits).is_some_and(|bits| (1..=64).contains(&bits))) {
        errors.at(bits, "`tag_bits` is a number from 1 to 64");
    }
    if errors.count() > before || layout.attrs.broken || variants.iter().any(|variant| variant.attrs.broken) {
        return;
    }
    if !variants.is_empty() && variants.iter().all(|variant| variant.tag_bits.is_none()) {
        return report_missing_width(layout, errors);
    }
    for (index, variant) in variants.iter().enumerate() {
        let checked = match key(&variant.attrs.other) {
            Some(other) => check_catch_all(variant, other, variants, index),
            None => check_tag(layout, variant, &variants[..index]),
        };
        checked.unwrap_or_else(|error| errors.push(error));
    }
}

fn report_missing_width(layout: &Layout, errors: &mut Errors) {
    let name = layout.name;
    let is_plain = layout.variants().iter().all(Variant::is_plain) && layout.attrs.magic.is_none();
    match layout.declared_size() {
        // That has its own error.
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

fn check_catch_all(variant: &Variant, other: &syn::Ident, all: &[Variant], index: usize) -> syn::Result<()> {
    let name = variant.name;
    if let Some(first) = all[..index].iter().find(|earlier| earlier.attrs.other.is_some()) {
        return refuse(other, format!("`{}` already keeps the unlisted tags; remove one `other`", first.name));
    }
    if let Some(tag) = key(&variant.attrs.tag) {
        return refuse(tag, "the `other` variant has every tag that is not listed; remove `tag`");
    }
    let Some(field) = variant.fields.first().filter(|field| matches!(field.shape, Shape::Leaf(_))) else {
        return refuse(
            name,
            format!(
                "`{name}` must keep the tag, so that it can be written back; give it an integer first: `{name}(u8)`"
            ),
        );
    };
    let has_attributes = field.attrs.text.iter().any(|text| !text.starts_with("bits "));
    if has_attributes || field.literal_width() != variant.tag_bits.map(i128::from) {
        return refuse(field.tokens(), "this field is the tag itself, and takes its width; remove its attributes");
    }
    match value(&variant.attrs.tag_bits).filter(|_| all.iter().any(|listed| listed.tag_bits > variant.tag_bits)) {
        Some(bits) => {
            refuse(bits, "a tag is known to be unlisted only at the length of the longest; remove this `tag_bits`")
        }
        None => Ok(()),
    }
}

/// How to write, as the number that a tag is, bytes that should stand in the file in that order.
fn letters_as_number(layout: &Layout, literal: &Lit) -> String {
    let bytes = match literal {
        Lit::ByteStr(bytes) if matches!(bytes.value().len(), 1 | 2 | 4 | 8) => bytes.value(),
        _ => b"IHDR".to_vec(),
    };
    let number = |order| {
        let endian = if order == Order::Msb { "be" } else { "le" };
        format!("`tag = u{}::from_{endian}_bytes(*b\"{}\")`", bytes.len() * 8, bytes.escape_ascii())
    };
    match value(&layout.attrs.endian).copied().or(layout.order()) {
        Some(order) => format!("write {}", number(order)),
        None => format!("give `{}` `order = msb` and write {}", layout.name, number(Order::Msb)),
    }
}

fn check_tag(layout: &Layout, variant: &Variant, earlier: &[Variant]) -> syn::Result<()> {
    let order = layout.order();
    if let Some(tag) = value(&variant.attrs.tag).filter(|tag| evaluate(tag).is_none())
        && let Expr::Lit(ExprLit { lit, .. }) = bare(tag)
        && !matches!(lit, Lit::Int(_))
    {
        return refuse(tag, format!("a tag is a number; for letters, {}", letters_as_number(layout, lit)));
    }
    let (name, at) = (variant.name, &variant.tag_tokens);
    let Some(tag) = &variant.tag else {
        return refuse(name, format!("`{name}` has no tag; add `#[layout(tag = N)]`"));
    };
    let Some(bits) = variant.tag_bits else {
        return refuse(
            name,
            format!("nothing says how wide the tag of `{name}` is; add `tag_bits = N` here or on the enum"),
        );
    };
    let Some(tag) = evaluate(tag) else { return Ok(()) };
    let what = if variant.attrs.tag.is_some() { "tag" } else { "discriminant" };
    let most = |bits: u32| bounds(bits.into(), false).1;
    if !(0..=most(bits)).contains(&tag) {
        return refuse(
            at,
            format!(
                "the {what} {tag} does not fit a {bits}-bit tag, which holds 0 to {}; change it, or widen the tag",
                most(bits)
            ),
        );
    }
    for other in earlier {
        let Some((other_tag, other_bits)) = other.tag.as_ref().and_then(evaluate).zip(other.tag_bits) else { continue };
        let shared = bits.min(other_bits);
        let start =
            |tag: i128, bits: u32| if order == Some(Order::Msb) { tag >> (bits - shared) } else { tag & most(shared) };
        if other_tag > most(other_bits) || start(tag, bits) != start(other_tag, other_bits) {
            continue;
        }
        // The compiler itself reports two equal discriminants.
        if bits == other_bits && (variant.attrs.tag.is_some() || other.attrs.tag.is_some()) {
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
