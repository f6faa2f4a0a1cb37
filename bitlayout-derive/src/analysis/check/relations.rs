//! Checks the attributes that tie a field to other fields or to another type: `skip`, `checksum`, `state` and `scale`.

use syn::{Expr, ExprLit, Lit};

use crate::attr::{Attr, AttrProperty, OrderValue, key, value};
use crate::model::{Field, TypeShape, range_bounds};
use crate::syntax::{any_operand, evaluate, is_float, name_of, names, refuse};

pub fn check(field: &Field) -> syn::Result<()> {
    let attrs = &field.attrs;
    if let Some(key) = attrs.first(|key| !key.has(AttrProperty::AllowedWithSkip)).filter(|_| attrs.skip.is_some()) {
        return refuse(key, format!("a field with `skip` is never stored, so `{key}` does not apply; remove one"));
    } else if let Some(Attr { key: order, value: OrderValue::Inherit }) = &attrs.order {
        return refuse(order, "a field has its container's order anyway; put `order = inherit` on its type");
    }
    attrs.check_requirements()?;
    if let Some(bytes) = &attrs.bytes
        && evaluate(&bytes.value).is_some_and(|len| !(0..=i128::from(u32::MAX / 8)).contains(&len))
    {
        return refuse(&bytes.key, "`bytes` is a number of bytes, from 0 to 536870911");
    }
    check_checksum(field)?;
    check_state(field)?;
    check_scale(field)
}

fn check_checksum(field: &Field) -> syn::Result<()> {
    let Some(checksum) = key(&field.attrs.checksum) else { return Ok(()) };
    let is_number = |layer: &TypeShape| {
        !matches!(
            layer,
            TypeShape::Array(..)
                | TypeShape::List(..)
                | TypeShape::Text(_)
                | TypeShape::Boxed(_)
                | TypeShape::Sentinel(_)
        )
    };
    if field.shape.layers().take_while(|layer| !matches!(layer, TypeShape::Via(..))).all(is_number) {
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
    let is_integer = |shape: &TypeShape| matches!(shape, TypeShape::Leaf(ty) if !is_float(ty));
    match field.shape.layers().find(|layer| matches!(layer, TypeShape::Via(..))) {
        Some(TypeShape::Via(_, stored)) if !is_integer(stored) => {
            refuse(value(&attrs.via), format!("with `{key}`, `via` is one integer; write `via = u16` or the like"))
        }
        _ => Ok(()),
    }
}
