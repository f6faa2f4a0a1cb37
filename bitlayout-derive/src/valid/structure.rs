//! Whether the attributes that tie a field to others, or to another type, have what they need.

use syn::{Expr, ExprLit, Ident, Lit};

use super::{range_bounds, refuse};
use crate::attr::{key, value};
use crate::expr::literal::evaluate;
use crate::expr::names;
use crate::expr::syntax::{any_operand, is_float};
use crate::field::Field;
use crate::shape::{Shape, name_of};

/// The attributes that do not describe how a value is stored.
const AROUND: &[&str] = &["skip", "magic", "pad_before", "pad_after", "pad_with", "align_before", "align_after", "at"];

pub fn check(field: &Field) -> syn::Result<()> {
    let attrs = &field.attrs;
    let storage = attrs.keys.iter().find(|key| !AROUND.iter().any(|around| key == around));
    if let Some(key) = storage.filter(|_| attrs.skip.is_some()) {
        return refuse(key, format!("a field with `skip` is never stored, so `{key}` does not apply; remove one"));
    } else if let Some(order) = key(&attrs.inherit) {
        return refuse(order, "a field has its container's order anyway; put `order = inherit` on its type");
    }
    check_partners(field)?;
    check_worked_out(field)?;
    check_state(field)?;
    check_scale(field)
}

fn check_partners(field: &Field) -> syn::Result<()> {
    let attrs = &field.attrs;
    let needs = |key: Option<&Ident>, has_partner: bool, message: &str| match key.filter(|_| !has_partner) {
        Some(key) => refuse(key, format!("`{key}` {message}")),
        None => Ok(()),
    };
    needs(key(&attrs.byte_prefix), attrs.bytes.is_none(), "cannot go with `bytes`: a region has one size; remove one")?;
    needs(
        key(&attrs.fill),
        attrs.bytes.is_some(),
        "pads a value to the size of its region; add `bytes = N`, or remove `fill`",
    )?;
    needs(key(&attrs.checksum), attrs.over.is_some(), "needs the fields that it covers; add `over = first..=last`")?;
    needs(key(&attrs.over), attrs.checksum.is_some(), "is the range of a checksum; add `checksum = function`")?;
    needs(key(&attrs.next), attrs.state.is_some(), "changes a state; add `state(name: Type = first)`")?;
    needs(key(&attrs.state), attrs.next.is_some(), "must change as the list goes; add `next = |item| expr`")?;
    let message = "needs the integer that is stored; add `via = u16`, or another integer";
    needs(key(&attrs.scale).or(key(&attrs.bias)), attrs.via.is_some(), message)?;
    let is_padded = field.is_aligned() || field.padding().iter().any(|attr| attr.is_some());
    needs(
        key(&attrs.pad_with),
        is_padded,
        "is for the field's padding; add `pad_after = N` or the like, or remove it",
    )?;
    let is_possible = |bytes| evaluate(bytes).is_none_or(|len| (0..=i128::from(u32::MAX / 8)).contains(&len));
    needs(key(&attrs.bytes), value(&attrs.bytes).is_none_or(is_possible), "is a number of bytes, from 0 to 536870911")
}

fn check_worked_out(field: &Field) -> syn::Result<()> {
    let Some(checksum) = key(&field.attrs.checksum) else { return Ok(()) };
    if let Some(computed) = key(&field.attrs.computed) {
        return refuse(computed, "`computed` cannot go with `checksum`: each says what is written; remove one");
    }
    let is_number = |layer: &Shape| {
        !matches!(layer, Shape::Array(..) | Shape::List(..) | Shape::Text(_) | Shape::Boxed(_) | Shape::Sentinel(_))
    };
    if field.shape.layers().take_while(|layer| !matches!(layer, Shape::Via(..))).all(is_number) {
        return Ok(());
    }
    refuse(checksum, "a checksum is one integer; change the type, and for another byte order use `endian`")
}

fn check_state(field: &Field) -> syn::Result<()> {
    let Some(state) = &field.attrs.state else { return Ok(()) };
    let [only] = &state.value[..] else {
        return refuse(
            &state.key,
            "a list has one state; for several values use a tuple: `state(name: (u8, u8) = (0, 0))`",
        );
    };
    if let Some((name, _)) =
        name_of(&only.parameter.ty).filter(|(name, _)| ["Box", "String", "Vec"].contains(&name.as_str()))
    {
        return refuse(
            &only.parameter.ty,
            format!("a state is `Copy`, and a `{name}` is not; use an array, or a codec: `with = module`"),
        );
    }
    if !field.shape.has_list() {
        return refuse(
            &state.key,
            "`state` passes along the elements of a `Vec`; make the field one, or remove `state`",
        );
    }
    match names(&only.first).into_iter().find(|name| field.is_state(name)) {
        Some(name) => refuse(&name, format!("this is the first value of `{name}`, so it cannot use it")),
        None => Ok(()),
    }
}

fn check_scale(field: &Field) -> syn::Result<()> {
    let attrs = &field.attrs;
    let Some(key) = key(&attrs.scale).or(key(&attrs.bias)) else { return Ok(()) };
    let is_fraction =
        |bound: &Expr| any_operand(bound, &|part| matches!(part, Expr::Lit(ExprLit { lit: Lit::Float(_), .. })));
    if let Some(range) =
        value(&attrs.range).filter(|range| range_bounds(range).iter().any(|(bound, _)| is_fraction(bound)))
    {
        return refuse(
            range,
            "with `via`, `range` is for the integer that is stored; write it in steps, or check the float in `validate`",
        );
    }
    let is_integer = |shape: &Shape| matches!(shape, Shape::Leaf(ty) if !is_float(ty));
    match field.shape.layers().find(|layer| matches!(layer, Shape::Via(..))) {
        Some(Shape::Via(_, stored)) if !is_integer(stored) => {
            refuse(value(&attrs.via), format!("with `{key}`, `via` is one integer; write `via = u16` or the like"))
        }
        _ => Ok(()),
    }
}
