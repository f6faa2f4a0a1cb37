//! Whether a field can refer to the input.

use super::refuse;
use crate::ast::Layout;
use crate::attr::key;
use crate::field::Field;
use crate::loans::lifetimes_in;

pub fn check(layout: &Layout, field: &Field) -> syn::Result<()> {
    let Some(life) = field.shape.lifetime() else { return Ok(()) };
    let (name, attrs) = (layout.name, &field.attrs);
    if !layout.generics.lifetimes().any(|parameter| parameter.lifetime == *life) {
        return refuse(
            life,
            format!("this field lives as long as the input; declare `{name}<'a>`, and write `'a` here"),
        );
    } else if layout.uses_deku() {
        return refuse(
            field.ty,
            "deku's reader cannot lend its bytes; use a `Vec` or a `String`, or remove `backend = deku`",
        );
    } else if let Some(accessors) = key(&layout.attrs.accessors) {
        return refuse(field.ty, format!("`{accessors}` cannot lend bytes; use an array, or remove `{accessors}`"));
    }
    let of_each = ["bits", "range", "none", "planes", "varint", "zigzag", "with", "args", "state"];
    if let Some(key) = attrs.first_of(&of_each).filter(|_| field.shape.is_slice()) {
        return refuse(
            key,
            format!(
                "borrowed bytes are taken as they stand, so `{key}` does not apply; use `List<{life}, u8>`, or remove it"
            ),
        );
    } else if field.has_step() && !lifetimes_in(layout, field.shape.leaf()).is_empty() {
        let key = attrs
            .first_of(&["bits", "endian", "range", "none", "planes", "with", "via", "state"])
            .unwrap_or(&attrs.keys[0]);
        return refuse(
            key,
            format!("a `List` can give elements that borrow only `args`; move `{key}` into their type, or use a `Vec`"),
        );
    }
    Ok(())
}
