//! Generates a layout's `Extent`: where within a byte it can end. Unlike a `Size`, an extent sees through a `Box` or a
//! `Vec`, as some compile-time checks must.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, Generics, Ident, parse_quote};

use super::tokens::{element, own_schema};
use super::{borrows, schema};
use crate::analysis::{Remainders, needs_extent, remainders};
use crate::attr::value;
use crate::model::{Field, Layout, TypeShape};
use crate::syntax::names;

/// Returns the type for `Layout::__Extents`, and the `ExtentAt` impl that it needs.
pub fn expand(layout: &Layout, generics: &Generics) -> (TokenStream, TokenStream) {
    let (depth, by_size) = (quote!(__D), (quote!(__rt::BySize<Self>), TokenStream::new()));
    let (mut known, is_declared) = (Vec::new(), layout.declared_size().is_some());
    for (variant, fields) in layout.field_lists().into_iter().enumerate().filter(|_| !is_declared) {
        for (index, field) in fields.iter().enumerate().filter(|(_, field)| needs_extent(field)) {
            let extent = ExtentBuilder { layout, fields, field, depth: &depth }.layer(&field.shape);
            known.push(quote!((#variant, #index, #extent)));
        }
    }
    let is_sized = is_declared || known.is_empty() && layout.attrs.validate.is_none();
    if is_sized && !layout.may_borrow() {
        return by_size;
    }
    let mut with_depth = generics.clone();
    with_depth.params.push(parse_quote!(__D: __rt::Depth));
    let (name, (_, arguments, predicates), (parameters, ..)) =
        (layout.name, generics.split_for_impl(), with_depth.split_for_impl());
    let validated = layout.attrs.validate.as_ref().map(|_| quote!(.decided_by(__rt::Basis::Code)));
    let own = own_schema();
    let extent = if is_sized { quote!(of(#own.size)) } else { quote!(of_layout(#own, &[#(#known),*]) #validated) };
    let borrows = layout.may_borrow().then(|| borrows::borrows(layout)).into_iter();
    let measure = quote! {
        #[automatically_derived]
        impl #parameters __rt::ExtentAt<__D> for #name #arguments #predicates {
            const EXTENT: __rt::Extent = __rt::Extent::#extent;
            #(const BORROWS: __rt::bool = #borrows;)*
        }
    };
    (quote!(Self), measure)
}

/// The extent of a field, without its padding.
pub fn of_field(layout: &Layout, fields: &[Field], field: &Field) -> TokenStream {
    let extent = of_layer(layout, fields, field, &field.shape);
    // What is in a `Box` may turn out at run time to be one integer, so the extent is not certain.
    let is_boxed = field.shape.is_indirect() && field.attrs.endings().is_empty();
    if is_boxed || layout.attrs.validate.is_some() { quote!(#extent.decided_by(__rt::Basis::Code)) } else { extent }
}

/// The extent of one layer of a field.
pub fn of_layer(layout: &Layout, fields: &[Field], field: &Field, layer: &TypeShape) -> TokenStream {
    ExtentBuilder { layout, fields, field, depth: &quote!(__rt::Deepest) }.layer(layer)
}

/// Builds the `Extent` expression of one field.
struct ExtentBuilder<'a> {
    layout: &'a Layout<'a>,
    fields: &'a [Field<'a>],
    field: &'a Field<'a>,
    /// The type that limits how deep nested layouts are followed, so that a recursive layout has an extent.
    depth: &'a TokenStream,
}

impl ExtentBuilder<'_> {
    fn layer(&self, shape: &TypeShape) -> TokenStream {
        let attrs = &self.field.attrs;
        match shape {
            TypeShape::Conditional(inner) => {
                let is_given = |when: &Expr| names(when).iter().any(|name| self.layout.has_in_ctx(name));
                let (inner, basis) = (self.layer(inner), basis(!value(&attrs.when).is_some_and(is_given)));
                quote!(#inner.optional(#basis))
            }
            TypeShape::List(_, element) | TypeShape::Text(element) => self.list(&self.layer(element)),
            TypeShape::Array(len, element) => {
                let element = self.layer(element);
                quote!(#element.times(#len))
            }
            TypeShape::Region(_) => match value(&attrs.byte_prefix) {
                Some(prefix) => quote!(__rt::NestedExtent::<#prefix, __rt::Deepest>::EXTENT),
                None => quote!(__rt::Extent::bits(0)),
            },
            TypeShape::Boxed(inner)
            | TypeShape::Sentinel(inner)
            | TypeShape::Via(_, inner)
            | TypeShape::Slice(_, inner)
            | TypeShape::Lazy(_, inner) => self.layer(inner),
            TypeShape::Leaf(_) if let Some(bits) = value(&attrs.bits).filter(|_| self.field.has_run_time_width) => {
                let (width, element) = (self.chosen(bits), element(self.field));
                quote!(#width.times(#element.count))
            }
            TypeShape::Leaf(_) if attrs.with.is_some() && attrs.bits.is_none() => {
                quote!(__rt::Extent::new(255, __rt::Basis::Code))
            }
            TypeShape::Leaf(ty) if self.field.is_nested() && attrs.bits.is_none() => {
                let depth = self.depth;
                quote!(__rt::NestedExtent::<#ty, #depth>::EXTENT)
            }
            TypeShape::Leaf(_) => {
                let size = schema::size(self.field, shape, false);
                quote!(__rt::Extent::of(#size))
            }
        }
    }

    fn list(&self, element: &TokenStream) -> TokenStream {
        let attrs = &self.field.attrs;
        if let Some(count) = value(&attrs.count).map(|count| self.chosen(count)) {
            quote!(#element.counted(#count))
        } else if let Some(prefix) = value(&attrs.prefix) {
            quote!(#element.repeated().then(__rt::NestedExtent::<#prefix, __rt::Deepest>::EXTENT))
        } else if attrs.rest.is_some() {
            quote!(#element.repeated().to_the_end())
        } else {
            quote!(#element.repeated())
        }
    }

    /// The extent of a count or a width that `expr` gives at run time.
    fn chosen(&self, expr: &Expr) -> TokenStream {
        let is_free =
            |name: &Ident| self.fields.iter().any(|field| field.is_called(name) && field.attrs.range.is_none());
        let Remainders { possible, is_certain } = remainders(expr, &is_free);
        let basis = basis(is_certain);
        quote!(__rt::Extent::new(#possible, #basis))
    }
}

/// The `Basis` of an extent. It `is_certain` if each of its sizes modulo 8 can occur, and not if the user's code may
/// rule some out.
fn basis(is_certain: bool) -> TokenStream {
    if is_certain { quote!(__rt::Basis::Field) } else { quote!(__rt::Basis::Code) }
}
