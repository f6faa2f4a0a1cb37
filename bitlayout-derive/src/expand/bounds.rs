//! The `where` clause of a generic layout.

use quote::ToTokens;
use syn::{Generics, Ident, Type, TypeParamBound, WherePredicate, parse_quote};

use crate::ast::{Field, Layout};
use crate::expr::mentions;
use crate::shape::bare_type;

/// Traits that have no associated types, of which another layout could hold one.
const PLAIN_TRAITS: &[&str] = &[
    "BitLayout",
    "BitLayoutWith",
    "Layout",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Display",
    "Eq",
    "Hash",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Send",
    "Sized",
    "Sync",
];

/// Bounds the innermost type of each field that uses a type parameter. Bounding the parameters
/// themselves would refuse one that is only a marker.
///
/// A type whose parameters are all layouts already needs no bound, and must get none: two types that
/// hold each other would each wait for the other's proof.
pub fn generics(layout: &Layout) -> Generics {
    let mut generics = layout.generics.clone();
    let is_parameter = |name: &Ident| layout.has_type_parameter(name);
    let is_unproven = |name: &Ident| is_parameter(name) && !is_layout(layout, name);
    let is_own_name = |name: &Ident| name == layout.name || name == "Self";
    for field in layout.all_fields().filter(|field| mentions(field.ty.to_token_stream(), &is_parameter)) {
        let (ty, leaf, predicates) = (field.ty, field.shape.leaf(), &mut generics.make_where_clause().predicates);
        if layout.repr.is_packed {
            predicates.push(parse_quote!(#ty: __rt::Copy));
        }
        let is_bare = parameter_of(leaf).is_some_and(is_parameter);
        let needs_bound = is_bare || mentions(leaf.to_token_stream(), &is_unproven);
        if field.attrs.with.is_some() || !needs_bound || mentions(leaf.to_token_stream(), &is_own_name) {
            continue;
        }
        // The types of the arguments are not written anywhere, so that bound is the user's to give.
        predicates.push(if field.attrs.args.is_some() {
            parse_quote!(#leaf: __bitlayout::Layout)
        } else {
            parse_quote!(#leaf: __bitlayout::BitLayout)
        });
    }
    generics
}

fn parameter_of(ty: &Type) -> Option<&Ident> {
    if let Type::Path(path) = bare_type(ty) { path.path.get_ident().filter(|_| path.qself.is_none()) } else { None }
}

/// Whether a field or a bound makes `parameter` a layout, and nothing more.
fn is_layout(layout: &Layout, parameter: &Ident) -> bool {
    let inline = layout.generics.type_params().filter(|each| each.ident == *parameter).flat_map(|each| &each.bounds);
    let clauses = layout.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let in_clauses = clauses.filter_map(|predicate| match predicate {
        WherePredicate::Type(bound) if parameter_of(&bound.bounded_ty) == Some(parameter) => Some(&bound.bounds),
        _ => None,
    });
    let traits: Vec<_> = inline
        .chain(in_clauses.flatten())
        .filter_map(|bound| if let TypeParamBound::Trait(bound) = bound { bound.path.segments.last() } else { None })
        .map(|segment| segment.ident.to_string())
        .collect();
    let is_stored = |field: &Field| {
        parameter_of(field.shape.leaf()) == Some(parameter) && field.attrs.with.is_none() && field.attrs.args.is_none()
    };
    traits.iter().all(|name| PLAIN_TRAITS.contains(&name.as_str()))
        && (traits.iter().any(|name| name.starts_with("BitLayout")) || layout.all_fields().any(is_stored))
}
