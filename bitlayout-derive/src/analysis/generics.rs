//! How a layout's fields use its generic parameters, which decides the `where` clauses of its impls.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Expr, Ident, Lifetime, Type, TypeParamBound, WherePredicate};

use crate::attr::value;
use crate::model::{Field, Layout};
use crate::syntax::{bare, bare_type, map_names, mentions, name_of};

/// Traits that are known to have no associated types. Under any other bound, a type that uses the parameter may store
/// an associated type, and so needs a bound of its own.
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

/// A concrete form of `leaf`, with `u8` for each type parameter and some value for each const parameter, if that is
/// sure to be a valid type. The form borrows exactly if `leaf` does, since those parameters own their data.
pub fn example_of(layout: &Layout, leaf: &Type) -> Option<TokenStream> {
    let generics = layout.generics;
    let mut clauses = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let is_particular = clauses
        .any(|each| matches!(each, WherePredicate::Type(bound) if parameter_of(&bound.bounded_ty).is_none()))
        || generics.type_params().any(|each| traits_of(layout, &each.ident).contains(&"BitLayoutWith".into()))
        || layout.all_fields().any(|field| field.attrs.via.is_some() && layout.is_parametric(field.ty));
    if layout.is_parametric(leaf) && (is_particular || needs_bound(layout, leaf)) {
        return None;
    }
    let example = |name: &Ident, is_lifetime| {
        let constant = generics.const_params().find(|each| each.ident == *name).and_then(|each| name_of(&each.ty));
        match constant.as_ref().map(|(ty, _)| ty.as_str()) {
            _ if is_lifetime => quote!(#name),
            Some("bool") => quote!(true),
            Some("char") => quote!('a'),
            Some(_) => quote!(1),
            None if layout.has_type_parameter(name) => quote!(__rt::u8),
            None => quote!(#name),
        }
    };
    Some(rename_lifetimes(layout, map_names(leaf.to_token_stream(), &mut { example }), "static"))
}

/// Whether `leaf` needs a `where` clause to be a layout. A type whose parameters are all layouts already needs none.
pub fn needs_bound(layout: &Layout, leaf: &Type) -> bool {
    parameter_of(leaf).is_some_and(|name| layout.has_type_parameter(name))
        || mentions(leaf.to_token_stream(), &|name| layout.has_type_parameter(name) && !is_layout(layout, name))
}

/// Whether the innermost type of `field` names the layout that the field is in.
pub fn holds_itself(layout: &Layout, field: &Field) -> bool {
    mentions(field.shape.leaf().to_token_stream(), &|name| name == layout.name || name == "Self")
}

pub fn is_own_type(layout: &Layout, ty: &Type) -> bool {
    name_of(ty).is_some_and(|(name, _)| *layout.name == name || name == "Self")
}

pub fn is_phantom(ty: &Type) -> bool {
    name_of(ty).is_some_and(|(name, _)| name == "PhantomData")
}

fn parameter_of(ty: &Type) -> Option<&Ident> {
    if let Type::Path(path) = bare_type(ty) { path.path.get_ident().filter(|_| path.qself.is_none()) } else { None }
}

/// The names of the traits that the declaration bounds `parameter` by.
pub fn traits_of(layout: &Layout, parameter: &Ident) -> Vec<String> {
    let inline = layout.generics.type_params().filter(|each| each.ident == *parameter).flat_map(|each| &each.bounds);
    let clauses = layout.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let in_clauses = clauses.filter_map(|predicate| match predicate {
        WherePredicate::Type(bound) if parameter_of(&bound.bounded_ty) == Some(parameter) => Some(&bound.bounds),
        _ => None,
    });
    inline
        .chain(in_clauses.flatten())
        .filter_map(|bound| if let TypeParamBound::Trait(bound) = bound { bound.path.segments.last() } else { None })
        .map(|segment| segment.ident.to_string())
        .collect()
}

/// Whether a field or a bound makes `parameter` a layout, and no bound gives it associated types.
fn is_layout(layout: &Layout, parameter: &Ident) -> bool {
    let traits = traits_of(layout, parameter);
    let is_stored = |field: &Field| {
        parameter_of(field.shape.leaf()) == Some(parameter) && field.has_layout() && field.attrs.args.is_none()
    };
    traits.iter().all(|name| PLAIN_TRAITS.contains(&name.as_str()))
        && (traits.iter().any(|name| name.starts_with("BitLayout")) || layout.all_fields().any(is_stored))
}

/// The type of each of a field's `args`, if all are variables or casts.
pub fn argument_types<'a>(layout: &'a Layout, field: &'a Field, siblings: &'a [Field]) -> Option<Vec<&'a Type>> {
    let of = |arg: &'a Expr| match bare(arg) {
        Expr::Path(path) => layout.type_of(path.path.get_ident()?, field, siblings),
        Expr::Cast(cast) => Some(&*cast.ty),
        _ => None,
    };
    // A reference would need a lifetime, and may be coerced.
    let args = value(&field.attrs.args).into_iter().flatten();
    args.map(|arg| of(arg).filter(|ty| matches!(bare_type(ty), Type::Path(_) | Type::Array(_)))).collect()
}

/// The layout's lifetimes that appear in the stored form of `field`.
pub fn lifetimes<'a>(layout: &'a Layout, field: &Field) -> Vec<&'a Lifetime> {
    let in_leaf = if field.has_layout() { lifetimes_in(layout, field.shape.leaf()) } else { Vec::new() };
    layout.lifetimes().filter(|each| in_leaf.contains(each) || field.shape.lifetime() == Some(each)).collect()
}

/// The layout's lifetimes that appear in `ty`.
pub fn lifetimes_in<'a>(layout: &'a Layout, ty: &Type) -> Vec<&'a Lifetime> {
    let (tokens, mut found) = (ty.to_token_stream(), Vec::new());
    map_names(tokens.clone(), &mut |name, is_lifetime| {
        found.extend(is_lifetime.then(|| name.clone()));
        TokenStream::new()
    });
    let is_self = mentions(tokens, &|name| name == "Self");
    layout.lifetimes().filter(|each| is_self || found.contains(&each.ident)).collect()
}

/// Renames each of the layout's lifetimes in `tokens` to `new`.
pub fn rename_lifetimes(layout: &Layout, tokens: TokenStream, new: &str) -> TokenStream {
    map_names(tokens, &mut |name, is_lifetime| {
        let is_own = is_lifetime && layout.lifetimes().any(|lifetime| lifetime.ident == *name);
        if is_own { Ident::new(new, name.span()) } else { name.clone() }.into_token_stream()
    })
}
