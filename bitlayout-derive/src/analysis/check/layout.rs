//! Runs every check in order, and checks the attributes of the type itself.

use super::{bitfields, borrowing, names, relations, storage, variants};
use crate::analysis::group::FieldGroup;
use crate::analysis::schedule::Schedule;
use crate::attr::key;
use crate::model::{Field, Layout};
use crate::syntax::{Errors, evaluate, refuse};

/// Adds the mistakes in `layout` to `errors`. If there are none at all, returns the fields of the struct, or of each
/// variant, with their schedule.
pub fn check<'a>(layout: &'a Layout, mut errors: Errors) -> Result<Vec<FieldGroup<'a>>, Errors> {
    if !layout.attrs.broken {
        check_type(layout, &mut errors);
    }
    if let Some(order) = layout.attrs.chosen_order() {
        errors.record(names::check_order(order, &|name| layout.has_in_ctx(name)));
    }
    let mut groups = Vec::new();
    for (number, fields) in layout.field_lists().into_iter().enumerate() {
        let (before, variant) = (errors.count(), layout.variants().get(number));
        for index in (0..fields.len()).filter(|&index| !fields[index].attrs.broken) {
            check_field(layout, fields, index, &mut errors);
        }
        if errors.count() == before
            && fields.iter().all(|field| !field.attrs.broken)
            && let Some(schedule) = errors.record(Schedule::new(fields))
        {
            errors.record(bitfields::check_spans(layout, fields, variant));
            groups.push(FieldGroup { layout, fields, variant: variant.map(|variant| (number, variant)), schedule });
        }
    }
    if errors.count() == 0 {
        errors.record(bitfields::check_packed(layout));
    }
    if layout.variants.is_some() {
        variants::check(layout, &mut errors);
    }
    if errors.count() == 0 { Ok(groups) } else { Err(errors) }
}

fn check_field(layout: &Layout, fields: &[Field], index: usize, errors: &mut Errors) {
    let (field, before) = (&fields[index], errors.count());
    if !field.attrs.written.is_empty() {
        names::check(layout, fields, index, errors);
    }
    if errors.count() == before {
        let checked = relations::check(field)
            .and_then(|()| borrowing::check(layout, field))
            .and_then(|()| storage::check(field))
            .and_then(|()| check_position(layout, fields, index));
        errors.record(checked);
    }
}

fn check_type(layout: &Layout, errors: &mut Errors) {
    let (name, attrs) = (layout.name, &layout.attrs);
    if let (Some(_), Some(bytes)) = (&attrs.bits, key(&attrs.bytes)) {
        errors.at(bytes, "`bits` and `bytes` both give the size; remove one");
    }
    if let Some((size, _)) = layout.declared_size()
        && evaluate(&size.value).is_some_and(|value| !(1..=i128::from(u32::MAX)).contains(&value))
    {
        errors
            .at(&size.value, format!("`{}` must be from 1 to {}; give the size of the whole type", size.key, u32::MAX));
    }
    let variants = layout.variants();
    let tags_alike = variants.iter().filter_map(|variant| variant.tag_bits).is_sorted_by(|a, b| a == b);
    let reason = match layout.fields.len() {
        2.. => Some("several fields"),
        _ if !variants.iter().all(|variant| variant.is_plain()) => Some("a tag and then fields"),
        _ if !tags_alike => Some("tags of different lengths"),
        _ => None,
    };
    if let Some(reason) = reason.filter(|_| attrs.order.is_none()) {
        errors.at(
            name,
            format!(
                "`{name}` has {reason}, so it must state an order: add `#[layout(order = lsb)]` (first field in the lowest \
                 bits, little-endian) or `#[layout(order = msb)]` (highest bits, big-endian)"
            ),
        );
    }
    if let (Some(endian), Some(_), None) = (key(&attrs.endian), key(&attrs.order), attrs.fixed_order()) {
        errors.at(
            endian,
            "`endian` on a type needs a constant `order`; remove it, or write `order = lsb` or `order = msb`",
        );
    }
    if let Some(accessors) = key(&attrs.accessors) {
        if layout.declared_size().is_none() {
            errors.at(accessors, "`accessors` needs every field at a fixed offset; add `bits = N` or `bytes = N`");
        } else if attrs.ctx.is_some() {
            errors.at(accessors, "`accessors` cannot be given a context; remove `accessors` or `ctx`");
        } else if layout.has_checksum() {
            errors.at(
                accessors,
                "a setter would leave the checksum stale; remove `accessors`, and decode and encode the whole",
            );
        }
    }
    for (index, parameter) in layout.ctx().iter().enumerate() {
        if layout.ctx()[..index].iter().any(|earlier| earlier.name == parameter.name) {
            errors.at(&parameter.name, format!("`{}` is in `ctx` twice; rename one", parameter.name));
        }
    }
}

/// Checks that field `index` suits the declared size of its type, and the field before it.
fn check_position(layout: &Layout, fields: &[Field], index: usize) -> syn::Result<()> {
    let (field, name) = (&fields[index], layout.name);
    if let (Some(cause), Some((size, _))) = (field.varying_with_padding(), layout.declared_size()) {
        let fix = if field.attrs.with.is_some() && field.attrs.bits.is_none() {
            "give the field `bits = N`"
        } else {
            "give the field a fixed size"
        };
        return refuse(
            cause,
            format!(
                "`{}` varies in size, but `{name}` declares a fixed one; remove `{}` from `{name}`, or {fix}",
                field.name(),
                size.key
            ),
        );
    }
    if let Some(previous) = index
        .checked_sub(1)
        .map(|index| &fields[index])
        .filter(|previous| previous.attrs.rest.is_some() && previous.attrs.region().is_none())
        && !field.takes_no_bits
    {
        let (own, previous) = (field.name(), previous.name());
        return refuse(
            field.tokens(),
            format!(
                "`{previous}` takes the rest of the input, so nothing is left for `{own}`; move `{own}` before it, or give `{previous}` a region with `bytes`"
            ),
        );
    }
    Ok(())
}
