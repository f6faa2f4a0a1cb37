//! What a lazy `List` captures from the other fields and the context, so that it can decode its elements later.

use quote::ToTokens;
use syn::{Expr, Ident, Type};

use crate::attr::value;
use crate::model::{Field, Layout};
use crate::syntax::names;

/// The field's `bits`, if it depends on the data and is the same for all elements. The list captures its value.
pub fn shared_width<'a>(field: &'a Field) -> Option<&'a Expr> {
    value(&field.attrs.bits)
        .filter(|bits| field.has_run_time_width && !names(bits).iter().any(|name| field.is_state(name)))
}

/// The fields and context values that the attributes of the elements use, with their types.
pub fn captured_variables<'a>(layout: &'a Layout, field: &'a Field, siblings: &'a [Field]) -> Vec<(Ident, &'a Type)> {
    let attrs = &field.attrs;
    let bits = value(&attrs.bits).filter(|_| shared_width(field).is_none());
    let next = value(&attrs.next).cloned().map(Expr::Closure);
    let mut found: Vec<(Ident, &Type)> = Vec::new();
    for name in bits.into_iter().chain(value(&attrs.args).into_iter().flatten()).chain(&next).flat_map(names) {
        let is_new = !field.is_state(&name) && found.iter().all(|(known, _)| *known != name);
        found.extend(layout.type_of(&name, field, siblings).filter(|_| is_new).map(|ty| (name, ty)));
    }
    found
}

/// Whether `layout` has a context that a `List` of it may be able to capture. A reference rules that out, because a
/// bound cannot leave out the reference's lifetime.
pub fn can_capture_ctx(layout: &Layout) -> bool {
    let has_lifetime = |ty: &Type| ty.to_token_stream().to_string().contains(['&', '\'']);
    !layout.ctx().is_empty() && !layout.ctx().iter().any(|parameter| has_lifetime(&parameter.ty))
}
