//! Checks that each expression uses only what is known when it is evaluated.

use syn::{Expr, Ident};

use crate::attr::{AttrKey, AttrProperty, value};
use crate::model::{Field, Layout};
use crate::syntax::{Errors, bare, closest, names, refuse};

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
    let decoded = field.exprs_before_value().into_iter().map(|expr| (expr, index));
    let after = value(&attrs.pad_after).map(|expr| (expr.clone(), index + 1));
    let computed = field.formula(fields).map(|formula| (formula.expr, fields.len()));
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
    for (key, expr) in attrs.exprs(AttrProperty::OncePerField) {
        if let Some(name) = names(expr).into_iter().find(|name| field.is_state(name)) {
            let fix = format!("use `{name}` in `args`, `bits` or `until`");
            errors.at(name, format!("`{}` is for the whole list and cannot use its state; {fix}", key.row().name));
        }
    }
    for (key, expr) in attrs.exprs(AttrProperty::Constant) {
        if let Some(name) = names(expr).into_iter().find(is_variable) {
            let fix =
                if key == AttrKey::Range { "check it in a `validate` function" } else { "use a number or a `const`" };
            errors.at(&name, format!("`{}` is a constant and cannot use `{name}`; {fix}", key.row().name));
        }
    }
    if let Some(order) = attrs.chosen_order() {
        errors.record(check_order(order, &is_variable));
    }
}

/// Refuses an `order` that is one lower-case word and no variable, as that is a misspelling.
pub fn check_order(order: &Expr, is_variable: &dyn Fn(&Ident) -> bool) -> syn::Result<()> {
    let word = match bare(order) {
        Expr::Path(path) if let Some(name) = path.path.get_ident().filter(|name| !is_variable(name)) => {
            name.to_string()
        }
        Expr::Lit(_) => String::new(),
        _ => return Ok(()),
    };
    let closest = closest(&word, ["lsb", "msb", "inherit"].into_iter());
    if closest.is_none() && word.starts_with(char::is_uppercase) {
        return Ok(());
    }
    let hint = closest.map_or_else(String::new, |name| format!("; did you mean `{name}`?"));
    refuse(order, format!("`order` is `lsb`, `msb`, `inherit`, or an expression that gives an `Order`{hint}"))
}
