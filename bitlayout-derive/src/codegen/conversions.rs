//! Generates the impls that convert a fixed-size layout to bytes or to an integer, and a newtype to a number.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Generics, parse_quote};

use super::locals::local;
use super::schema;
use super::tokens::word_type;
use crate::analysis::{has_concrete_size, numeric_field};
use crate::model::Layout;

/// Generates `BITS`, `FixedLayout` and `WordLayout`, as far as the declared size allows.
pub fn fixed_size(layout: &Layout, generics: &Generics) -> TokenStream {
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
    if !layout.ctx().is_empty() || !has_concrete_size(layout) {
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

/// Implements `Numeric`, which lets a newtype of an integer be a length or a checksum.
pub fn numeric(layout: &Layout) -> Option<TokenStream> {
    let field = numeric_field(layout)?;
    let (name, member, ty, number) = (layout.name, &field.member, field.ty, local("number"));
    let mut generics = layout.generics.clone();
    // A higher-ranked bound that does not hold is no error, and just leaves the type without the trait.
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
