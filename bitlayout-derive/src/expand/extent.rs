//! A layout's `Extent`, for the checks that must see through a `Box` or a `Vec`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, Generics, Ident, parse_quote};

use super::tokens::element;
use super::{lending, schema};
use crate::ast::Layout;
use crate::attr::value;
use crate::expr::names;
use crate::expr::residues::{Residues, residues};
use crate::field::Field;
use crate::shape::Shape;

/// The type that measures the layout, and the impl that it needs.
pub fn expand(layout: &Layout, generics: &Generics) -> (TokenStream, TokenStream) {
    let (depth, by_size) = (quote!(__D), (quote!(__rt::BySize<Self>), TokenStream::new()));
    let (mut known, is_declared) = (Vec::new(), layout.declared_size().is_some());
    for (variant, fields) in layout.field_lists().into_iter().enumerate().filter(|_| !is_declared) {
        for (index, field) in fields.iter().enumerate().filter(|(_, field)| says_more_than_size(field)) {
            let extent = Measurer { layout, fields, field, depth: &depth }.whole();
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
    let own = quote!(<Self as __bitlayout::Layout>::__SCHEMA);
    let extent = if is_sized { quote!(of(#own.size)) } else { quote!(of_layout(#own, &[#(#known),*]) #validated) };
    let borrows = layout.may_borrow().then(|| lending::borrows(layout)).into_iter();
    let measure = quote! {
        #[automatically_derived]
        impl #parameters __rt::Measure<__D> for #name #arguments #predicates {
            const EXTENT: __rt::Extent = __rt::Extent::#extent;
            #(const BORROWS: __rt::bool = #borrows;)*
        }
    };
    (quote!(Self), measure)
}

/// The extent of a field, without its padding.
pub fn of_field(layout: &Layout, fields: &[Field], field: &Field) -> TokenStream {
    let extent = of_layer(layout, fields, field, &field.shape);
    // A cursor knows the size of what is in a `Box`, and may find it to be one integer.
    let is_boxed = field.shape.is_indirect() && field.attrs.endings().is_empty();
    if is_boxed || layout.attrs.validate.is_some() { quote!(#extent.decided_by(__rt::Basis::Code)) } else { extent }
}

/// The extent of one layer of a field.
pub fn of_layer(layout: &Layout, fields: &[Field], field: &Field, layer: &Shape) -> TokenStream {
    Measurer { layout, fields, field, depth: &quote!(__rt::Deepest) }.layer(layer)
}

fn says_more_than_size(field: &Field) -> bool {
    let is_whole_bytes = field.primitive().is_some() && field.literal_width().is_some_and(|bits| bits % 8 == 0);
    let is_whole_bytes = is_whole_bytes && field.attrs.region().is_none();
    !is_whole_bytes && (field.varying().is_some() || field.is_nested())
        || field.is_aligned()
        || field.has_gap != [false; 2]
}

struct Measurer<'a> {
    layout: &'a Layout<'a>,
    fields: &'a [Field<'a>],
    field: &'a Field<'a>,
    depth: &'a TokenStream,
}

impl Measurer<'_> {
    fn whole(&self) -> TokenStream {
        self.layer(&self.field.shape)
    }

    fn layer(&self, shape: &Shape) -> TokenStream {
        let attrs = &self.field.attrs;
        match shape {
            Shape::Conditional(inner) => {
                let is_given = |when: &Expr| names(when).iter().any(|name| self.layout.has_in_ctx(name));
                let (inner, basis) = (self.layer(inner), basis(!value(&attrs.when).is_some_and(is_given)));
                quote!(#inner.optional(#basis))
            }
            Shape::List(_, element) | Shape::Text(element) => self.list(&self.layer(element)),
            Shape::Array(len, element) => {
                let element = self.layer(element);
                quote!(#element.times(#len))
            }
            Shape::Region(_) => match value(&attrs.byte_prefix) {
                Some(prefix) => quote!(__rt::Inside::<#prefix, __rt::Deepest>::EXTENT),
                None => quote!(__rt::Extent::bits(0)),
            },
            Shape::Boxed(inner)
            | Shape::Sentinel(inner)
            | Shape::Via(_, inner)
            | Shape::Slice(_, inner)
            | Shape::Lazy(_, inner) => self.layer(inner),
            Shape::Leaf(_) if let Some(bits) = value(&attrs.bits).filter(|_| self.field.has_run_time_width) => {
                let (width, element) = (self.chosen(bits), element(self.field));
                quote!(#width.times(#element.count))
            }
            Shape::Leaf(_) if attrs.with.is_some() && attrs.bits.is_none() => {
                quote!(__rt::Extent::new(255, __rt::Basis::Code))
            }
            Shape::Leaf(ty) if self.field.is_nested() && attrs.bits.is_none() => {
                let depth = self.depth;
                quote!(__rt::Inside::<#ty, #depth>::EXTENT)
            }
            Shape::Leaf(_) => {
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
            quote!(#element.repeated().then(__rt::Inside::<#prefix, __rt::Deepest>::EXTENT))
        } else if attrs.rest.is_some() {
            quote!(#element.repeated().to_the_end())
        } else {
            quote!(#element.repeated())
        }
    }

    /// A number that `expr` decides.
    fn chosen(&self, expr: &Expr) -> TokenStream {
        let is_free =
            |name: &Ident| self.fields.iter().any(|field| field.is_called(name) && field.attrs.range.is_none());
        let Residues { possible, is_certain } = residues(expr, &is_free);
        let basis = basis(is_certain);
        quote!(__rt::Extent::new(#possible, #basis))
    }
}

fn basis(is_certain: bool) -> TokenStream {
    if is_certain { quote!(__rt::Basis::Field) } else { quote!(__rt::Basis::Code) }
}
