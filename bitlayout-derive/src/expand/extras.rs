//! What only some layouts get: fixed-size conversions, the number of a newtype, a filler, and accessors.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{GenericParam, Generics, Ident, parse_quote};

use super::codec::{Builder, Use};
use super::schema;
use super::tokens::{local, word_type};
use crate::ast::Layout;
use crate::expr::mentions;
use crate::field::Field;
use crate::shape::{Shape, is_other_than_integer};

/// `BITS`, `FixedLayout` and `WordLayout`, as far as the declared size allows.
pub fn conversions(layout: &Layout, generics: &Generics) -> TokenStream {
    let Some(bits) = schema::declared_bits(layout).filter(|_| layout.literal_bits().is_none_or(|bits| bits > 0)) else {
        return TokenStream::new();
    };
    let (name, visibility) = (layout.name, layout.visibility);
    let (parameters, arguments, predicates) = generics.split_for_impl();
    let mut items = quote! {
        #[automatically_derived]
        impl #parameters #name #arguments #predicates {
            /// The size of this layout in bits.
            #visibility const BITS: __rt::usize = #bits;
        }
    };
    // Stable Rust cannot compute an array's length from a generic parameter.
    let is_parameter = |name: &Ident| {
        layout.generics.params.iter().any(|parameter| match parameter {
            GenericParam::Type(parameter) => parameter.ident == *name,
            GenericParam::Const(parameter) => parameter.ident == *name,
            GenericParam::Lifetime(_) => false,
        })
    };
    if !layout.ctx().is_empty()
        || mentions(bits.clone(), &|name| is_parameter(name) || layout.is_generic() && name == "Self")
    {
        return items;
    }
    let mut owned = generics.clone();
    if layout.may_borrow() {
        owned.make_where_clause().predicates.push(parse_quote!(Self: __bitlayout::BitLayout));
    }
    let predicates = &owned.where_clause;
    items.extend(quote! {
        #[automatically_derived]
        impl #parameters __bitlayout::FixedLayout for #name #arguments #predicates {
            type Bytes = [__rt::u8; __rt::usize::div_ceil(#bits, 8)];
        }
    });
    if let Some(bits @ ..=128) = layout.literal_bits() {
        let word = word_type(bits);
        items.extend(quote! {
            #[automatically_derived]
            impl #parameters __bitlayout::WordLayout for #name #arguments #predicates {
                type Word = __rt::#word;
            }
        });
    }
    items
}

/// Lets a newtype of an integer be a length or a checksum.
pub fn numeric(layout: &Layout) -> Option<TokenStream> {
    let [field] = &layout.fields[..] else { return None };
    let (name, member, ty, number) = (layout.name, &field.member, field.ty, local("number"));
    let is_whole = matches!(field.shape, Shape::Leaf(_) | Shape::Via(..)) || field.attrs.region().is_some();
    (is_whole && !is_other_than_integer(ty) && !layout.repr.is_packed).then_some(())?;
    let mut generics = layout.generics.clone();
    // With the lifetime, a bound that does not hold is no error, and just leaves the type without the trait.
    generics.make_where_clause().predicates.push(parse_quote!(for<'__any> #ty: __rt::Numeric));
    let (parameters, arguments, predicates) = generics.split_for_impl();
    Some(quote! {
        #[automatically_derived]
        #[diagnostic::do_not_recommend]
        impl #parameters __rt::Numeric for #name #arguments #predicates {
            #[inline]
            fn to_number(&self) -> __rt::Number {
                __rt::Numeric::to_number(&self.#member)
            }

            #[inline]
            fn from_number(#number: __rt::Number) -> __rt::Option<Self> {
                __rt::Some(Self { #member: __rt::Numeric::from_number(#number)? })
            }
        }
    })
}

pub fn accessors(layout: &Layout, generics: &Generics) -> TokenStream {
    if layout.attrs.accessors.is_none() {
        return TokenStream::new();
    }
    let (bytes, value) = (local("bytes"), local("value"));
    let independent = layout
        .fields
        .iter()
        .enumerate()
        .filter(|(_, field)| !field.takes_no_bits && field.is_independent(&layout.fields));
    let functions = independent.map(|(index, field)| {
        let (name, ty, visibility, codec) = (
            field.name(),
            field.ty,
            field.visibility,
            Builder { layout, siblings: &layout.fields, field, scope: &|_| None, is_writing: false }.whole(Use::Whole),
        );
        let [get, set] = ["get", "set"].map(|verb| Ident::new(&format!("{verb}_{name}"), Span::call_site()));
        let get_doc =
            format!("Reads `{name}` from an encoded value at the start of a slice, and checks no other field.");
        let set_doc =
            format!("Changes `{name}` in an encoded value at the start of a slice. An error changes nothing.");
        quote! {
            #[doc = #get_doc]
            #[inline]
            #visibility fn #get(#bytes: &[__rt::u8]) -> __rt::Result<#ty, __bitlayout::Error> {
                __rt::get_field::<Self, #ty, _>(#bytes, #index, #codec)
            }

            #[doc = #set_doc]
            #[inline]
            #visibility fn #set(#bytes: &mut [__rt::u8], #value: #ty) -> __rt::Result<(), __bitlayout::Error> {
                __rt::set_field::<Self, #ty, _>(#bytes, #index, #codec, &#value)
            }
        }
    });
    let (name, (parameters, arguments, predicates)) = (layout.name, generics.split_for_impl());
    quote! {
        #[automatically_derived]
        impl #parameters #name #arguments #predicates { #(#functions)* }
    }
}

/// Some value of a small type that does not mind being dropped. With one, a list of them is a loop that the optimiser can vectorise.
pub fn filler(layout: &Layout) -> Option<TokenStream> {
    let value = match &layout.variants {
        Some(variants) => {
            let name = variants.first().filter(|_| variants.iter().all(|variant| variant.fields.is_empty()))?.name;
            quote!(Self::#name {})
        }
        None => {
            let width = |field: &Field| match (&field.shape, field.primitive()) {
                (Shape::Leaf(_), Some(_)) => field.literal_width(),
                _ => None,
            };
            layout
                .fields
                .iter()
                .map(width)
                .try_fold(0i128, |sum, bits| sum.checked_add(bits?))
                .filter(|bits| *bits <= 64)?;
            let members = layout.fields.iter().map(|field| &field.member);
            quote!(Self { #(#members: __bitlayout::Layout::__filler()?),* })
        }
    };
    Some(quote! {
        #[inline]
        fn __filler() -> __rt::Option<Self> {
            if __rt::needs_drop::<Self>() { __rt::None } else { __rt::Some(#value) }
        }
    })
}
