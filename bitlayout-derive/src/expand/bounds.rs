//! The `where` clause of a generic layout.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Expr, Generics, Ident, Type, TypeParamBound, WherePredicate, parse_quote};

use crate::ast::Layout;
use crate::attr::value;
use crate::expr::mentions;
use crate::expr::syntax::bare;
use crate::field::Field;
use crate::ranges::{Formula, Query};
use crate::shape::{Shape, bare_type};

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
    if !layout.is_generic() {
        return generics;
    }
    let is_parameter = |name: &Ident| layout.has_type_parameter(name);
    let is_unproven = |name: &Ident| is_parameter(name) && !is_layout(layout, name);
    let is_own_name = |name: &Ident| name == layout.name || name == "Self";
    let is_generic = |ty: &Type| mentions(ty.to_token_stream(), &is_parameter);
    for fields in layout.field_lists() {
        let needs = fields
            .iter()
            .flat_map(|field| structural_needs(field, fields))
            .filter(|(ty, bound)| is_generic(ty) || mentions(bound.clone(), &is_parameter));
        for (ty, bound) in needs {
            generics.make_where_clause().predicates.push(parse_quote!(#ty: #bound));
        }
    }
    let fields = layout.field_lists().into_iter().flat_map(|fields| fields.iter().map(move |field| (field, fields)));
    for (field, siblings) in fields.filter(|(field, _)| is_generic(field.ty) || is_generic(field.shape.leaf())) {
        let (ty, leaf, predicates) = (field.ty, field.shape.leaf(), &mut generics.make_where_clause().predicates);
        if layout.repr.is_packed && is_generic(ty) {
            predicates.push(parse_quote!(#ty: __rt::Copy));
        }
        let is_bare = parameter_of(leaf).is_some_and(is_parameter);
        let needs_bound = is_bare || mentions(leaf.to_token_stream(), &is_unproven);
        if field.attrs.with.is_some()
            || field.attrs.skip.is_some()
            || !needs_bound
            || mentions(leaf.to_token_stream(), &is_own_name)
        {
            continue;
        }
        predicates.push(match value(&field.attrs.args).map(|args| argument_types(layout, field, siblings, args)) {
            None => parse_quote!(#leaf: __bitlayout::BitLayout),
            Some(Some(types)) => parse_quote!(#leaf: __bitlayout::BitLayoutWith<(#(#types,)*)>),
            // That bound is then the user's to give.
            Some(None) => parse_quote!(#leaf: __bitlayout::Layout),
        });
    }
    generics
}

/// The type of each argument, if all are variables or casts.
fn argument_types<'a>(
    layout: &'a Layout,
    field: &'a Field,
    siblings: &'a [Field],
    args: &'a [Expr],
) -> Option<Vec<&'a Type>> {
    let of_variable = |name: &Ident| {
        let mut parameters = field.attrs.state().map(|state| &state.parameter).into_iter().chain(layout.ctx());
        let earlier = siblings
            .iter()
            .take_while(|sibling| !std::ptr::eq(*sibling, field))
            .find(|sibling| sibling.is_called(name));
        earlier.map(|sibling| sibling.ty).or_else(|| parameters.find(|each| each.name == *name).map(|each| &each.ty))
    };
    let of = |arg: &'a Expr| match bare(arg) {
        Expr::Path(path) => of_variable(path.path.get_ident()?),
        Expr::Cast(cast) => Some(&*cast.ty),
        _ => None,
    };
    // A reference would need a lifetime, and may be coerced.
    args.iter().map(|arg| of(arg).filter(|ty| matches!(bare_type(ty), Type::Path(_) | Type::Array(_)))).collect()
}

/// The types that a field's attributes ask something of, other than to be a layout.
fn structural_needs<'a>(field: &'a Field, fields: &'a [Field]) -> Vec<(&'a Type, TokenStream)> {
    let (attrs, mut needs) = (&field.attrs, Vec::new());
    let converted = field.shape.layers().find_map(|layer| if let Shape::Via(ty, _) = layer { Some(ty) } else { None });
    match converted.zip(value(&attrs.via)) {
        Some((ty, stored)) if field.is_scaled() => {
            needs.extend([(ty, quote!(__rt::Float)), (stored, quote!(__rt::Integer))]);
        }
        Some((ty, stored)) => {
            needs.extend([(ty, quote!(__rt::Clone + __rt::TryFrom<#stored>)), (stored, quote!(__rt::TryFrom<#ty>))])
        }
        None => {}
    }
    let prefixes = [&attrs.prefix, &attrs.byte_prefix].into_iter().filter_map(value);
    needs.extend(prefixes.map(|ty| (ty, quote!(__rt::Numeric + __bitlayout::BitLayout))));
    needs.extend(matches!(value(&attrs.skip), Some(None)).then(|| (field.ty, quote!(__rt::Default))));
    let queries = value(&attrs.computed)
        .and_then(|expr| Formula::parse(expr, fields).ok())
        .map_or(Vec::new(), |formula| formula.queries);
    let is_size = queries.iter().any(|(_, query)| matches!(query, Query::SizeOf(_)));
    needs.extend((is_size || attrs.checksum.is_some()).then(|| (field.present_type(), quote!(__rt::Numeric))));
    for (_, query) in queries {
        if let Query::TagOf(index, _) = query {
            needs.push((fields[index].ty, quote!(__rt::Tagged)));
        }
    }
    needs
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
        parameter_of(field.shape.leaf()) == Some(parameter) && field.has_layout() && field.attrs.args.is_none()
    };
    traits.iter().all(|name| PLAIN_TRAITS.contains(&name.as_str()))
        && (traits.iter().any(|name| name.starts_with("BitLayout")) || layout.all_fields().any(is_stored))
}
