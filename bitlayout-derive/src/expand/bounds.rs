//! The `where` clause of a generic layout.

use quote::ToTokens;
use syn::{Generics, Ident, parse_quote};

use crate::ast::Layout;
use crate::expr::mentions;

/// Bounds the innermost type of each field that uses a type parameter. Bounding the parameters
/// themselves would refuse one that is only a marker.
pub fn generics(layout: &Layout) -> Generics {
    let mut generics = layout.generics.clone();
    let is_parameter = |name: &Ident| layout.generics.type_params().any(|parameter| parameter.ident == *name);
    let is_own_name = |name: &Ident| name == layout.name || name == "Self";
    for field in layout.all_fields().filter(|field| field.attrs.with.is_none()) {
        let leaf = field.shape.leaf();
        if !mentions(leaf.to_token_stream(), &is_parameter) || mentions(leaf.to_token_stream(), &is_own_name) {
            continue;
        }
        let predicates = &mut generics.make_where_clause().predicates;
        // The types of the arguments are not written anywhere, so that bound is the user's to give.
        predicates.push(if field.attrs.args.is_some() {
            parse_quote!(#leaf: __bitlayout::Layout)
        } else {
            parse_quote!(#leaf: __bitlayout::BitLayout)
        });
        if field.is_integer() || field.range_of_numbers().is_some() {
            predicates.push(parse_quote!(#leaf: __rt::Integer));
        }
    }
    generics
}
