//! Checks that the attributes which say how a field is stored suit its type and each other.

use quote::ToTokens;
use syn::{Expr, Lit, Type};

use crate::attr::{AttrKey, AttrProperty, key, refuse_conflict, value};
use crate::model::{Field, TypeShape, range_bounds};
use crate::syntax::{bare, bare_type, evaluate, int_range, name_of, primitive, refuse};

pub fn check(field: &Field) -> syn::Result<()> {
    if field.takes_no_bits {
        return check_numbers(field);
    }
    check_leaf_type(field)?;
    check_conflicts(field)?;
    check_numbers(field)?;
    check_ending(field)?;
    check_placement(field)?;
    check_codes(field)
}

fn check_leaf_type(field: &Field) -> syn::Result<()> {
    let (leaf, attrs) = (field.shape.leaf(), &field.attrs);
    if attrs.with.is_some() {
        return Ok(());
    }
    let name = name_of(leaf).unwrap_or_default().0;
    let for_integers = key(&attrs.bits).or(attrs.having(AttrProperty::IntegerOnly));
    match (bare_type(leaf), name.as_str(), for_integers) {
        (_, "usize" | "isize", _) => refuse(
            leaf,
            format!(
                "the width of `{name}` depends on the machine; use `{0}32`, `{0}64` or another fixed-width integer, or add `via = {0}32`",
                &name[..1]
            ),
        ),
        (_, "char", _) => {
            refuse(leaf, "`char` has no one encoding; add `via = u8` or `via = u32`, or use `String` for UTF-8")
        }
        (Type::Tuple(tuple), ..) if !tuple.elems.is_empty() => {
            refuse(leaf, "a tuple has no place for attributes; use a struct that derives `BitLayout`")
        }
        (_, "f32" | "f64", Some(key)) => {
            refuse(key, format!("`{key}` is for integers, and a float always takes its full width; remove it"))
        }
        _ => match key(&attrs.args).filter(|_| field.is_integer()) {
            Some(args) => refuse(args, "an integer takes no arguments; remove `args`"),
            None => Ok(()),
        },
    }
}

fn check_conflicts(field: &Field) -> syn::Result<()> {
    let attrs = &field.attrs;
    attrs.check_conflicts()?;
    let after = key(&attrs.pad_after).or(key(&attrs.align_after));
    if let (Some(rest), Some(after), None) = (key(&attrs.rest), after, attrs.region()) {
        return refuse_conflict(after, rest, "nothing follows the rest of the input");
    }
    if let Some(bits) = value(&attrs.bits).filter(|_| field.has_run_time_width && attrs.with.is_some()) {
        return refuse(bits, "with a codec, `bits` declares a constant size; pass a run-time width with `args(...)`");
    }
    let needs_word = key(&attrs.none).or(key(&attrs.endian)).or(key(&attrs.planes));
    if let (Some(key), Some(cause)) = (needs_word, field.varying_leaf()) {
        let fix = if cause == AttrKey::With.row().name {
            "add `bits = N`".into()
        } else {
            format!("remove `{key}` or `{cause}`")
        };
        return refuse(key, format!("`{key}` needs a constant width, which this `{cause}` does not give; {fix}"));
    }
    if field.shape.layers().any(|layer| matches!(layer, TypeShape::Text(_))) {
        let for_numbers = attrs.having(AttrProperty::IntegerOnly).or(key(&attrs.with)).or(key(&attrs.range));
        if let Some(key) = for_numbers {
            return refuse(
                key,
                format!("`{key}` does not apply to the bytes of a `String`; use a `Vec`, or remove it"),
            );
        }
    }
    Ok(())
}

fn check_numbers(field: &Field) -> syn::Result<()> {
    let attrs = &field.attrs;
    let leaf = field.shape.leaf().to_token_stream();
    if let Some(bits) = value(&attrs.bits) {
        match (evaluate(bits), field.primitive()) {
            (Some(..=0), _) => return refuse(bits, "a field takes at least 1 bit; change `bits`, or remove the field"),
            (Some(129..), Some(_)) => return refuse(bits, "an integer takes at most 128 bits; use an array for more"),
            (Some(width), Some(primitive)) if width > primitive.max_bits => {
                let wider =
                    format!("{}{}", if primitive.signed { 'i' } else { 'u' }, (width as u32).next_power_of_two());
                return refuse(bits, format!("{width} bits do not fit `{leaf}`; change the type to `{wider}`"));
            }
            _ => {}
        }
    }
    if let Some(group) =
        value(&attrs.varint).filter(|group| !evaluate(group).is_some_and(|bits| (1..=63).contains(&bits)))
    {
        return refuse(group, "`varint` is a number from 1 to 63, the value bits in a group; LEB128 is `varint = 7`");
    }
    for attr in [&attrs.pad_before, &attrs.pad_after, &attrs.at].into_iter().flatten() {
        if evaluate(&attr.value).is_some_and(|bits| u32::try_from(bits).is_err()) {
            return refuse(&attr.value, format!("`{}` is a number of bits, from 0 to {}", attr.key, u32::MAX));
        }
    }
    match (field.primitive().map(|primitive| primitive.signed), key(&attrs.zigzag), key(&attrs.varint)) {
        (Some(false), Some(zigzag), _) => refuse(
            zigzag,
            format!("`zigzag` stores a sign, and `{leaf}` has none; use a signed type, or remove `zigzag`"),
        ),
        (Some(true), None, Some(varint)) => {
            refuse(varint, "a signed `varint` needs a way to store its sign; add `zigzag`")
        }
        _ => Ok(()),
    }
}

fn check_ending(field: &Field) -> syn::Result<()> {
    let attrs = &field.attrs;
    for prefix in [&attrs.prefix, &attrs.byte_prefix].into_iter().filter_map(value) {
        let name = name_of(prefix).unwrap_or_default().0;
        if matches!(name.as_str(), "usize" | "isize" | "bool" | "f32" | "f64" | "") {
            return refuse(
                prefix,
                "a prefix is a fixed-width integer; use `u8`, `u16`, `u32`, `u64`, or a derived newtype of one",
            );
        }
        if let Some(endian) = key(&attrs.endian).filter(|_| primitive(prefix).is_none()) {
            return refuse(
                endian,
                "`endian` also applies to the prefix, which must then be a built-in integer; use one, or `count`",
            );
        }
    }
    if let Some(terminator) = value(&attrs.terminator).filter(|bytes| evaluate(bytes).is_some()) {
        return refuse(
            terminator,
            format!("a terminator is a list of bytes; write `[{}]`", terminator.to_token_stream()),
        );
    }
    let in_array = field
        .shape
        .layers()
        .take_while(|layer| !matches!(layer, TypeShape::List(..) | TypeShape::Text(_)))
        .any(|layer| matches!(layer, TypeShape::Array(..)));
    match key(&attrs.rest).or(attrs.region()).filter(|_| in_array && field.runs_to_the_end()) {
        Some(rest) => refuse(
            rest,
            "the first element of the array would take all the input; use `count`, `prefix` or `terminator`",
        ),
        None => Ok(()),
    }
}

fn check_placement(field: &Field) -> syn::Result<()> {
    let attrs = &field.attrs;
    if let Some(planes) = key(&attrs.planes) {
        match field.shape.array_element() {
            None => {
                return refuse(
                    planes,
                    "`planes` is a way to store an array; make the field `[T; N]`, or remove `planes`",
                );
            }
            Some(element) if element.is_indirect() => {
                return refuse(
                    planes,
                    "`planes` needs elements of a fixed size; remove it, or change the element type",
                );
            }
            Some(_) => {}
        }
    }
    if let Some(order) = key(&attrs.order)
        .filter(|_| attrs.fixed_order().is_some() && field.primitive().is_some() && !field.shape.has_elements())
    {
        return refuse(
            order,
            "on a field, `order` is for the elements of an array; for an integer's bytes write `endian = little` or `endian = big`",
        );
    }
    if let (Some(endian), Some(width)) = (key(&attrs.endian), field.literal_width().filter(|width| width % 8 != 0)) {
        return refuse(
            endian,
            format!(
                "`endian` orders whole bytes, and this field takes {width} bits; remove `endian`, or change the width"
            ),
        );
    }
    let sentinel = field
        .shape
        .layers()
        .find_map(|layer| if let TypeShape::Sentinel(inner) = layer { Some(&**inner) } else { None });
    match (key(&attrs.none), sentinel) {
        (Some(none), Some(inner))
            if !inner.layers().all(|layer| matches!(layer, TypeShape::Via(..) | TypeShape::Leaf(_))) =>
        {
            refuse(none, "`none` is a code of one integer or fixed layout; use `when` for an optional collection")
        }
        _ => Ok(()),
    }
}

fn check_codes(field: &Field) -> syn::Result<()> {
    let mut codes = Vec::new();
    if let Some(range) = value(&field.attrs.range) {
        if matches!(bare(range), Expr::Lit(syn::ExprLit { lit: Lit::Int(_), .. })) {
            return refuse(range, "`range` takes a range, such as `0..=2`");
        }
        let bounds = range_bounds(range).into_iter();
        codes.extend(bounds.filter_map(|(bound, offset)| Some((bound, evaluate(bound)?.checked_add(offset)?))));
        if matches!(codes[..], [(.., min), (.., max)] if min > max) {
            return refuse(range, "this range is empty, so no value would be valid; put the lower bound first");
        }
    }
    let Some((width, primitive)) = field.literal_width().zip(field.primitive()) else { return Ok(()) };
    let fit = |what: &str, tokens: &Expr, value: i128, signed: bool| {
        let (min, max) = int_range(width, signed);
        if (min..=max).contains(&value) {
            return Ok(());
        }
        let holds = format!("a {width}-bit field, which holds {min} to {max}");
        refuse(tokens, format!("{what} {value} does not fit {holds}; change it, or widen the field"))
    };
    codes.into_iter().try_for_each(|(tokens, value)| fit("the bound", tokens, value, primitive.signed))?;
    let Some((tokens, code)) = value(&field.attrs.none).and_then(|code| Some((code, evaluate(code)?))) else {
        return Ok(());
    };
    // What `zigzag` stores has no sign.
    fit("the `none` code", tokens, code, primitive.signed && (code < 0 || field.attrs.zigzag.is_none()))
}
