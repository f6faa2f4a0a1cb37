//! Generates the `where` clause of a generic layout.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Generics, Ident, Type, parse_quote};

use crate::analysis::{argument_types, holds_itself, needs_bound};
use crate::attr::value;
use crate::model::{Field, Layout, Query, TypeShape};
use crate::syntax::mentions;

/// Bounds the innermost type of each field that uses a type parameter. Bounding the parameters
/// themselves would refuse one that is only a marker.
///
/// A type whose parameters are all layouts already needs no bound, and must get none: the bounds of two types that
/// contain each other would form a cycle.
pub fn generics(layout: &Layout) -> Generics {
    let mut generics = layout.generics.clone();
    if !layout.is_generic() {
        return generics;
    }
    let is_parameter = |name: &Ident| layout.has_type_parameter(name);
    let is_generic = |ty: &Type| mentions(ty.to_token_stream(), &is_parameter);
    let predicates = &mut generics.make_where_clause().predicates;
    for (field, siblings) in layout.fields_with_siblings() {
        for (ty, bound) in structural_needs(field, siblings) {
            if is_generic(ty) || mentions(bound.clone(), &is_parameter) {
                predicates.push(parse_quote!(#ty: #bound));
            }
        }
        let (ty, leaf) = (field.ty, field.shape.leaf());
        if layout.repr.is_packed && is_generic(ty) {
            predicates.push(parse_quote!(#ty: __rt::Copy));
        }
        let is_bounded = field.borrowing.is_bounded();
        if field.attrs.with.is_some()
            || field.attrs.skip.is_some()
            || !is_bounded && !needs_bound(layout, leaf)
            || holds_itself(layout, field)
        {
            continue;
        }
        predicates.push(match argument_types(layout, field, siblings).filter(|_| !is_bounded) {
            Some(types) if types.is_empty() => parse_quote!(#leaf: __bitlayout::BitLayout),
            Some(types) => parse_quote!(#leaf: __bitlayout::BitLayoutWith<(#(#types,)*)>),
            // `with_input` adds the rest of this bound, or else the user must.
            None => parse_quote!(#leaf: __bitlayout::Layout),
        });
    }
    generics
}

/// Adds to `generics` the bounds that are needed to read and write the fields, given an `input` of that type.
pub fn with_input(layout: &Layout, generics: &Generics, input: &TokenStream) -> Generics {
    let mut generics = generics.clone();
    for (field, siblings) in layout.fields_with_siblings().filter(|(field, _)| field.borrowing.is_bounded()) {
        let (leaf, types) = (field.shape.leaf(), argument_types(layout, field, siblings).unwrap_or_default());
        let predicates = &mut generics.make_where_clause().predicates;
        match field.shape.lifetime() {
            None => predicates.push(parse_quote!(#leaf: __rt::Wire<#input, (#(#types,)*)>)),
            Some(life) => {
                predicates.push(parse_quote!(#leaf: __rt::Wire<&#life [__rt::u8], (#(#types,)*)>));
                predicates.extend(
                    (!types.is_empty()).then(|| -> syn::WherePredicate { parse_quote!(#leaf: __rt::Listable<#life>) }),
                );
            }
        }
    }
    generics
}

/// The bounds that a field's attributes need, other than that of being a layout, each with the type that it is on.
fn structural_needs<'a>(field: &'a Field, fields: &'a [Field]) -> Vec<(&'a Type, TokenStream)> {
    let (attrs, mut needs) = (&field.attrs, Vec::new());
    let converted =
        field.shape.layers().find_map(|layer| if let TypeShape::Via(ty, _) = layer { Some(ty) } else { None });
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
    let queries = field.formula(fields).map_or(Vec::new(), |formula| formula.queries);
    let is_size = queries.iter().any(|(_, query)| matches!(query, Query::SizeOf(_)));
    needs.extend((is_size || attrs.checksum.is_some()).then(|| (field.present_type(), quote!(__rt::Numeric))));
    for (_, query) in queries {
        if let Query::TagOf(index, _) = query {
            needs.push((fields[index].ty, quote!(__rt::Tagged)));
        }
    }
    needs
}
