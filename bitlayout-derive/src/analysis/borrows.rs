//! Decides which fields may borrow from the input (zero-copy), and so what each is given to borrow from.
//!
//! A macro cannot tell `Packet<'a>` from a type that only has a `PhantomData<&'a T>`, nor what a type parameter will
//! be. So this module only decides how the generated code asks the compiler.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{Ident, Lifetime};

use super::generics::{
    argument_types, example_of, holds_itself, is_own_type, is_phantom, lifetimes, lifetimes_in, needs_bound, traits_of,
};
use super::members::inspects;
use crate::attr::AttrProperty;
use crate::model::{Borrowing, Field, Layout};
use crate::syntax::mentions;

/// Sets the [`Borrowing`] of every field.
pub fn assign_borrowing(layout: &mut Layout) {
    if !layout.is_generic() {
        return;
    }
    let owned = owned_parameters(layout);
    let mut decisions: Vec<_> =
        layout.fields_with_siblings().map(|(field, siblings)| borrowing(layout, field, siblings, &owned)).collect();
    if layout.uses_deku()
        || layout.attrs.accessors.is_some()
        || decisions.iter().all(|borrowing| matches!(borrowing, Borrowing::None | Borrowing::Recursive))
    {
        decisions.fill(Borrowing::None);
    }
    layout.all_fields_mut().zip(decisions).for_each(|(field, borrowing)| field.borrowing = borrowing);
}

/// Decides for one field. `owned` has the type parameters that may not borrow.
fn borrowing(layout: &Layout, field: &Field, siblings: &[Field], owned: &[&Ident]) -> Borrowing {
    let (leaf, is_direct) = (field.shape.leaf(), field.shape.lifetime().is_some());
    let has_lifetime = !lifetimes(layout, field).is_empty();
    if !field.is_opaque() || is_phantom(leaf) {
        return if is_direct { Borrowing::Input } else { Borrowing::None };
    }
    let is_open = mentions(leaf.to_token_stream(), &|name| layout.has_type_parameter(name) && !owned.contains(&name));
    let has_known_args = argument_types(layout, field, siblings).is_some();
    if holds_itself(layout, field) {
        let is_owned = !is_own_type(layout, leaf) && layout.generics.lifetimes().next().is_none();
        if is_direct {
            Borrowing::Input
        } else if is_owned {
            Borrowing::None
        } else {
            Borrowing::Recursive
        }
    } else if !layout.is_parametric(leaf) || !has_known_args {
        if has_lifetime { Borrowing::Input } else { Borrowing::None }
    } else if may_close_a_cycle(layout, field)
        && has_lifetime
        && (layout.borrows_directly() || example_of(layout, leaf).is_some())
    {
        Borrowing::Input
    } else if is_direct {
        let has_own_lifetime = !lifetimes_in(layout, leaf).is_empty();
        if is_open || has_own_lifetime || field.attrs.args.is_some() {
            Borrowing::GenericList
        } else {
            Borrowing::Input
        }
    } else if is_open || has_lifetime {
        Borrowing::Forwarded
    } else {
        Borrowing::None
    }
}

/// The type parameters that must own their data, because the user's code may rely on their being `BitLayout`.
fn owned_parameters<'a>(layout: &'a Layout) -> Vec<&'a Ident> {
    let all = || layout.generics.type_params().map(|parameter| &parameter.ident);
    let is_in = |tokens: TokenStream, parameter: &Ident| mentions(tokens, &|name| name == parameter || name == "Self");
    let variants = layout.variants().iter().map(|variant| &variant.attrs);
    let attrs: Vec<_> = layout.all_fields().map(|field| &field.attrs).chain(variants).chain([&layout.attrs]).collect();
    let mut owned: Vec<_> = all()
        .filter(|parameter| {
            layout.attrs.validate.is_some()
                || traits_of(layout, parameter).iter().any(|name| name.starts_with("BitLayout"))
                || attrs.iter().flat_map(|attrs| &attrs.tokens).any(|tokens| is_in(tokens.clone(), parameter))
        })
        .collect();
    loop {
        let before = owned.len();
        for (field, siblings) in layout.fields_with_siblings() {
            let used: Vec<_> = all().filter(|parameter| is_in(field.ty.to_token_stream(), parameter)).collect();
            if !used.is_empty()
                && (used.iter().any(|each| owned.contains(each)) || needs_owned(layout, field, siblings))
            {
                owned.extend(used.into_iter().filter(|each| !owned.contains(each)).collect::<Vec<_>>());
            }
        }
        if owned.len() == before {
            return owned;
        }
    }
}

/// Whether the type parameters in `field` must own their data: the user's code sees the field, or it can get no bound.
fn needs_owned(layout: &Layout, field: &Field, siblings: &[Field]) -> bool {
    let computed = siblings.iter().filter_map(|each| each.formula(siblings)).map(|formula| formula.expr);
    let mut exprs = siblings.iter().flat_map(Field::decoder_exprs).chain(computed);
    let is_unbounded = if holds_itself(layout, field) {
        !is_own_type(layout, field.shape.leaf()) || field.shape.is_lazy()
    } else {
        may_close_a_cycle(layout, field) || argument_types(layout, field, siblings).is_none()
    };
    is_unbounded
        || field.has_element_attrs()
        || field.attrs.any(AttrProperty::RunsUserCode)
        || exprs.any(|expr| inspects(&expr, field))
}

/// Whether the field's type gets no bound, because the bounds of two types that contain each other would form a cycle.
fn may_close_a_cycle(layout: &Layout, field: &Field) -> bool {
    !is_phantom(field.shape.leaf()) && !needs_bound(layout, field.shape.leaf())
}

/// Whether the generated code needs the input slice itself, and not only something to forward to its fields.
pub fn takes_input(layout: &Layout) -> bool {
    layout.all_fields().any(|field| field.borrowing == Borrowing::Input)
        || layout.borrows_directly() && layout.may_borrow()
}

/// The lifetimes that the input may have to outlive.
pub fn borrowed_lifetimes<'a>(layout: &'a Layout) -> Vec<&'a Lifetime> {
    let borrowing = layout.all_fields().filter(|field| field.borrowing != Borrowing::None);
    let used: Vec<_> = borrowing.flat_map(|field| lifetimes(layout, field)).collect();
    layout.lifetimes().filter(|each| used.contains(each)).collect()
}
