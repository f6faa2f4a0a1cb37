//! Checks that a `&[u8]`, a `&str` or a `List` can refer to the input.

use crate::analysis::generics::lifetimes_in;
use crate::attr::{AttrKey, AttrProperty, key};
use crate::model::{Field, Layout};
use crate::syntax::refuse;

pub fn check(layout: &Layout, field: &Field) -> syn::Result<()> {
    let Some(life) = field.shape.lifetime() else { return Ok(()) };
    let (name, attrs) = (layout.name, &field.attrs);
    if !layout.lifetimes().any(|declared| declared == life) {
        return refuse(
            life,
            format!("this field lives as long as the input; declare `{name}<'a>`, and write `'a` here"),
        );
    } else if layout.uses_deku() {
        return refuse(
            field.ty,
            "a field cannot borrow from deku's reader; use a `Vec` or a `String`, or remove `backend = deku`",
        );
    } else if let Some(accessors) = key(&layout.attrs.accessors) {
        return refuse(
            field.ty,
            format!("`{accessors}` cannot return borrowed bytes; use an array, or remove `{accessors}`"),
        );
    }
    if let Some(key) = attrs.first(|key| key.has(AttrProperty::NotOnSlices)).filter(|_| field.shape.is_slice()) {
        return refuse(
            key,
            format!(
                "borrowed bytes are taken as they stand, so `{key}` does not apply; use `List<{life}, u8>`, or remove it"
            ),
        );
    } else if field.has_element_attrs() && !lifetimes_in(layout, field.shape.leaf()).is_empty() {
        let is_blamed =
            |key: AttrKey| key.has(AttrProperty::PerElement) && !matches!(key, AttrKey::Varint | AttrKey::Zigzag);
        let key = attrs.first(is_blamed).unwrap_or(&attrs.written[0].1);
        return refuse(
            key,
            format!("a `List` can give elements that borrow only `args`; move `{key}` into their type, or use a `Vec`"),
        );
    }
    Ok(())
}
