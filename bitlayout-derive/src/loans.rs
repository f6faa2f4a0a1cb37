//! Which fields may borrow from the input, and so what each is given to borrow from.
//!
//! A macro cannot tell `Packet<'a>` from a type that only has a `PhantomData<&'a T>`, nor what a type parameter will be.
//! So this only decides how to ask the compiler.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Expr, Ident, Lifetime, Type, TypeParamBound, WherePredicate};

use crate::ast::Layout;
use crate::attr::value;
use crate::expr::syntax::bare;
use crate::expr::{mentions, names, names_beyond_lengths};
use crate::field::Field;
use crate::ranges::Formula;
use crate::shape::{bare_type, name_of};

#[derive(Clone, Copy, PartialEq)]
pub enum Loan {
    /// It owns its data.
    None,
    /// It gets the input, which a layout asks for if a constant shows that such a field borrows.
    Input,
    /// It gets whatever the layout got, and a bound says that this will do.
    Passed,
    /// The same with no bound, as it holds the layout itself.
    Recursive,
    /// A generic `List`, whose bound says that the input will do for its elements.
    Listed,
}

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

pub fn assign(layout: &mut Layout) {
    if !layout.is_generic() {
        return;
    }
    let owned = owned_parameters(layout);
    let mut loans: Vec<_> =
        layout.fields_with_siblings().map(|(field, siblings)| loan(layout, field, siblings, &owned)).collect();
    if layout.uses_deku()
        || layout.attrs.accessors.is_some()
        || loans.iter().all(|loan| matches!(loan, Loan::None | Loan::Recursive))
    {
        loans.fill(Loan::None);
    }
    layout.all_fields_mut().zip(loans).for_each(|(field, loan)| field.loan = loan);
}

fn loan(layout: &Layout, field: &Field, siblings: &[Field], owned: &[&Ident]) -> Loan {
    let (leaf, is_direct) = (field.shape.leaf(), field.shape.lifetime().is_some());
    let has_lifetime = !lifetimes(layout, field).is_empty();
    if !field.is_opaque() || is_phantom(leaf) {
        return if is_direct { Loan::Input } else { Loan::None };
    }
    let is_open = mentions(leaf.to_token_stream(), &|name| layout.has_type_parameter(name) && !owned.contains(&name));
    let has_known_args = argument_types(layout, field, siblings).is_some();
    if holds_itself(layout, field) {
        let is_owned = !is_own_type(layout, leaf) && layout.generics.lifetimes().next().is_none();
        if is_direct {
            Loan::Input
        } else if is_owned {
            Loan::None
        } else {
            Loan::Recursive
        }
    } else if !layout.is_parametric(leaf) || !has_known_args {
        if has_lifetime { Loan::Input } else { Loan::None }
    } else if may_close_a_cycle(layout, field)
        && has_lifetime
        && (layout.borrows_directly() || example_of(layout, leaf).is_some())
    {
        Loan::Input
    } else if is_direct {
        let has_own_lifetime = !lifetimes_in(layout, leaf).is_empty();
        if is_open || has_own_lifetime || field.attrs.args.is_some() { Loan::Listed } else { Loan::Input }
    } else if is_open || has_lifetime {
        Loan::Passed
    } else {
        Loan::None
    }
}

/// The type parameters that must be `BitLayout`, as code that the derive cannot see into may rely on that.
fn owned_parameters<'a>(layout: &'a Layout) -> Vec<&'a Ident> {
    let all = || layout.generics.type_params().map(|parameter| &parameter.ident);
    let is_in = |tokens: TokenStream, parameter: &Ident| mentions(tokens, &|name| name == parameter || name == "Self");
    let variants = layout.variants().iter().map(|variant| &variant.attrs);
    let attrs: Vec<_> = layout.all_fields().map(|field| &field.attrs).chain(variants).chain([&layout.attrs]).collect();
    let mut owned: Vec<_> = all()
        .filter(|parameter| {
            layout.attrs.validate.is_some()
                || traits_of(layout, parameter).iter().any(|name| name.starts_with("BitLayout"))
                || attrs.iter().any(|attrs| is_in(attrs.tokens.clone(), parameter))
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

fn needs_owned(layout: &Layout, field: &Field, siblings: &[Field]) -> bool {
    let attrs = &field.attrs;
    let computed = siblings.iter().filter_map(|each| Formula::parse(value(&each.attrs.computed)?, siblings).ok());
    let mut exprs = siblings
        .iter()
        .flat_map(|each| each.run_time_exprs().into_iter().chain(value(&each.attrs.pad_after).cloned()))
        .chain(computed.map(|formula| formula.expr));
    let is_container = field.shape.has_elements() || attrs.when.is_some();
    let looks_at_it = |expr: Expr| {
        if is_container { names_beyond_lengths(&expr) } else { names(&expr) }.iter().any(|name| field.is_called(name))
    };
    let has_code = ["with", "via", "skip", "computed", "checksum", "range", "until", "next"];
    let is_unbounded = if holds_itself(layout, field) {
        !is_own_type(layout, field.shape.leaf()) || field.shape.is_lazy()
    } else {
        may_close_a_cycle(layout, field) || argument_types(layout, field, siblings).is_none()
    };
    is_unbounded || field.has_step() || attrs.first_of(&has_code).is_some() || exprs.any(looks_at_it)
}

/// Whether the field's type is one that gets no bound, lest two types that hold each other wait for each other.
fn may_close_a_cycle(layout: &Layout, field: &Field) -> bool {
    !is_phantom(field.shape.leaf()) && !needs_bound(layout, field.shape.leaf())
}

/// `leaf` with a `u8` for each type parameter and any value for each constant, where that is sure to be a type. It borrows
/// if `leaf` does, since those parameters own their data.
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

/// A type whose parameters are all layouts already needs no bound to be one.
pub fn needs_bound(layout: &Layout, leaf: &Type) -> bool {
    parameter_of(leaf).is_some_and(|name| layout.has_type_parameter(name))
        || mentions(leaf.to_token_stream(), &|name| layout.has_type_parameter(name) && !is_layout(layout, name))
}

pub fn holds_itself(layout: &Layout, field: &Field) -> bool {
    mentions(field.shape.leaf().to_token_stream(), &|name| name == layout.name || name == "Self")
}

fn is_own_type(layout: &Layout, ty: &Type) -> bool {
    name_of(ty).is_some_and(|(name, _)| *layout.name == name || name == "Self")
}

fn is_phantom(ty: &Type) -> bool {
    name_of(ty).is_some_and(|(name, _)| name == "PhantomData")
}

fn parameter_of(ty: &Type) -> Option<&Ident> {
    if let Type::Path(path) = bare_type(ty) { path.path.get_ident().filter(|_| path.qself.is_none()) } else { None }
}

/// The names of the traits that the declaration bounds `parameter` by.
fn traits_of(layout: &Layout, parameter: &Ident) -> Vec<String> {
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

/// Whether a field or a bound makes `parameter` a layout, and nothing more.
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

/// The layout's lifetimes that the stored form of `field` has.
pub fn lifetimes<'a>(layout: &'a Layout, field: &Field) -> Vec<&'a Lifetime> {
    let in_leaf = if field.has_layout() { lifetimes_in(layout, field.shape.leaf()) } else { Vec::new() };
    let all = layout.generics.lifetimes().map(|parameter| &parameter.lifetime);
    all.filter(|each| in_leaf.contains(each) || field.shape.lifetime() == Some(each)).collect()
}

pub fn lifetimes_in<'a>(layout: &'a Layout, ty: &Type) -> Vec<&'a Lifetime> {
    let (tokens, mut found) = (ty.to_token_stream(), Vec::new());
    map_names(tokens.clone(), &mut |name, is_lifetime| {
        found.extend(is_lifetime.then(|| name.clone()));
        TokenStream::new()
    });
    let is_self = mentions(tokens, &|name| name == "Self");
    let all = layout.generics.lifetimes().map(|parameter| &parameter.lifetime);
    all.filter(|each| is_self || found.contains(&each.ident)).collect()
}

/// `tokens` with each of the layout's lifetimes as `'new`.
pub fn rename_lifetimes(layout: &Layout, tokens: TokenStream, new: &str) -> TokenStream {
    map_names(tokens, &mut |name, is_lifetime| {
        let is_own = is_lifetime && layout.generics.lifetimes().any(|parameter| parameter.lifetime.ident == *name);
        if is_own { Ident::new(new, name.span()) } else { name.clone() }.into_token_stream()
    })
}

/// Replaces each identifier. `change` is told whether it is that of a lifetime.
fn map_names(tokens: TokenStream, change: &mut dyn FnMut(&Ident, bool) -> TokenStream) -> TokenStream {
    let mut is_after_tick = false;
    let mapped = tokens.into_iter().map(|token| {
        let is_lifetime = is_after_tick;
        is_after_tick = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match token {
            TokenTree::Ident(name) => change(&name, is_lifetime),
            TokenTree::Group(group) => {
                let mut mapped = Group::new(group.delimiter(), map_names(group.stream(), change));
                mapped.set_span(group.span());
                mapped.into_token_stream()
            }
            token => token.into(),
        }
    });
    mapped.collect()
}

impl Layout<'_> {
    /// Whether a field is `&[u8]`, `&str` or a `List`.
    pub fn borrows_directly(&self) -> bool {
        self.all_fields().any(|field| field.shape.lifetime().is_some())
    }

    pub fn may_borrow(&self) -> bool {
        self.all_fields().any(|field| field.loan != Loan::None)
    }

    /// The lifetimes that the input may have to outlive.
    pub fn borrowed_lifetimes(&self) -> Vec<&Lifetime> {
        let used: Vec<_> = self
            .all_fields()
            .filter(|field| field.loan != Loan::None)
            .flat_map(|field| lifetimes(self, field))
            .collect();
        self.generics.lifetimes().map(|parameter| &parameter.lifetime).filter(|each| used.contains(each)).collect()
    }
}
