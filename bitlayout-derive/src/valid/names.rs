//! Whether each expression uses only what is known when it is worked out.

use syn::{Expr, Ident};

use super::refuse;
use crate::ast::Layout;
use crate::attr::value;
use crate::errors::Errors;
use crate::expr::names;
use crate::expr::syntax::bare;
use crate::field::Field;
use crate::keys;
use crate::ranges::Formula;

pub fn check(layout: &Layout, fields: &[Field], index: usize, errors: &mut Errors) {
    let (field, attrs) = (&fields[index], &fields[index].attrs);
    let own = field.name();
    let is_variable = |name: &Ident| layout.has_in_ctx(name) || fields.iter().any(|field| field.is_called(name));
    if let Some(state) = attrs.state().map(|state| &state.parameter.name).filter(|name| is_variable(name)) {
        return errors
            .at(state, format!("`{state}` is already a field or in the context; give the state another name"));
    }
    if let Some(name) = value(&attrs.span).and_then(|span| names(span).into_iter().find(is_variable)) {
        return errors.at(&name, format!("`span` is a constant and cannot use `{name}`; use a number or a `const`"));
    }
    let decoded = field.run_time_exprs().into_iter().map(|expr| (expr, index));
    let after = value(&attrs.pad_after).map(|expr| (expr.clone(), index + 1));
    let computed = value(&attrs.computed)
        .and_then(|expr| Formula::parse(expr, fields).ok())
        .map(|formula| (formula.expr, fields.len()));
    for (expr, known) in decoded.chain(after).chain(computed) {
        for name in names(&expr) {
            let message = match fields.iter().position(|field| field.is_called(&name)) {
                Some(used) if used < known && fields[used].attrs.checksum.is_some() => {
                    format!(
                        "`{name}` is a checksum, which is known only once the bytes are; use the fields that it covers"
                    )
                }
                Some(used) if used < known || layout.has_in_ctx(&name) => continue,
                Some(used) if used == index => {
                    format!("`{name}` is the field being read; an expression sees only earlier fields and the context")
                }
                Some(_) => format!("`{name}` comes after `{own}`, so it is not read yet; move it before `{own}`"),
                None => continue,
            };
            errors.at(&name, message);
        }
    }
    let once = [&attrs.count, &attrs.when, &attrs.bytes, &attrs.chosen_order, &attrs.pad_before, &attrs.pad_after];
    for attr in once.into_iter().flatten() {
        if let Some(name) = names(&attr.value).into_iter().find(|name| field.is_state(name)) {
            errors.at(
                &name,
                format!(
                    "`{}` is for the whole list and cannot use its state; use `{name}` in `args`, `bits` or `until`",
                    attr.key
                ),
            );
        }
    }
    let constants = [
        &attrs.at,
        &attrs.range,
        &attrs.none,
        &attrs.terminator,
        &attrs.varint,
        &attrs.magic,
        &attrs.fill,
        &attrs.scale,
        &attrs.bias,
        &attrs.pad_with,
        &attrs.align_before,
        &attrs.align_after,
    ];
    for attr in constants.into_iter().flatten() {
        if let Some(name) = names(&attr.value).into_iter().find(is_variable) {
            let fix =
                if attr.key == "range" { "check it in a `validate` function" } else { "use a number or a `const`" };
            errors.at(&name, format!("`{}` is a constant and cannot use `{name}`; {fix}", attr.key));
        }
    }
    if let Some(Err(error)) = value(&attrs.chosen_order).map(|order| check_order(order, &is_variable)) {
        errors.push(error);
    }
}

/// An `order` that is one lower-case word, and no variable, is a misspelling.
pub fn check_order(order: &Expr, is_variable: &dyn Fn(&Ident) -> bool) -> syn::Result<()> {
    let word = match bare(order) {
        Expr::Path(path) if let Some(name) = path.path.get_ident().filter(|name| !is_variable(name)) => {
            name.to_string()
        }
        Expr::Lit(_) => String::new(),
        _ => return Ok(()),
    };
    let closest = keys::closest(&word, ["lsb", "msb", "inherit"].into_iter());
    if closest.is_none() && word.starts_with(char::is_uppercase) {
        return Ok(());
    }
    let hint = closest.map_or_else(String::new, |name| format!("; did you mean `{name}`?"));
    refuse(order, format!("`order` is `lsb`, `msb`, `inherit`, or an expression that gives an `Order`{hint}"))
}
