//! Generates the type that `packed` asks for: a struct's integer, with a getter and two setters for each field.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Ident, Member};

use super::codec::CodecBuilder;
use super::const_field;
use super::const_field::ConstConversion;
use super::locals::local;
use super::tokens::{root, word_type};
use crate::analysis::{is_const_field, is_unchecked_getter};
use crate::attr::{Endian, Order, value};
use crate::model::{Field, Layout, variable_name};
use crate::syntax::replace_self;

/// Declares the packed type beside the struct. The type derives its layout as any newtype would.
pub fn declaration(layout: &Layout) -> Option<TokenStream> {
    let packed = value(&layout.attrs.packed).filter(|packed| *packed != layout.name)?;
    let (attrs, visibility, root) = (&layout.attrs, layout.visibility, root(layout));
    let bits = layout.literal_bits().filter(|bits| (1..=128).contains(bits))?;
    let (word, bits) = (word_type(bits), proc_macro2::Literal::i128_unsuffixed(bits));
    let order =
        layout.order().map(|order| if order == Order::Lsb { quote!(order = lsb,) } else { quote!(order = msb,) });
    let endian = layout
        .word_endian()
        .map(|endian| if endian.value == Endian::Little { quote!(endian = little,) } else { quote!(endian = big,) });
    let backend = layout.uses_deku().then(|| quote!(backend = deku,));
    let doc = format!("{}\n\nThis is [`{}`] as its integer, with every bit kept.", attrs.doc, layout.name);
    let doc = doc.trim_start();
    Some(quote! {
        #[doc = #doc]
        #[derive(#root::BitLayout, ::core::clone::Clone, ::core::marker::Copy, ::core::hash::Hash)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord)]
        #[layout(bits = #bits, #order #endian #backend crate = #root)]
        #[allow(clippy::len_without_is_empty)]
        #[repr(transparent)]
        #visibility struct #packed(#[layout(bits = #bits)] ::core::primitive::#word);
    })
}

/// The methods and the trait impls of the packed type.
pub fn impls(layout: &Layout) -> Option<TokenStream> {
    let (packed, word) = (value(&layout.attrs.packed)?, word_type(layout.literal_bits()?));
    let (name, visibility, [bits, value, formatter, reserved]) =
        (layout.name, layout.visibility, ["bits", "value", "formatter", "reserved"].map(local));
    let stored = layout.fields.iter().enumerate().filter(|(_, field)| !field.takes_no_bits);
    let accessors: Vec<_> = stored.map(|(index, field)| Accessor { layout, index, field, word: &word }).collect();
    let (functions, shown) = (accessors.iter().map(Accessor::functions), accessors.iter().map(Accessor::debug_field));
    let (slots, order, title) = (accessors.iter().map(Accessor::slot), local("order"), packed.to_string());
    let bind_order = bind_order(layout);
    Some(quote! {
        #[automatically_derived]
        #[allow(dead_code)]
        impl #packed {
            /// Takes any integer, whether or not its fields are valid.
            #[inline]
            #visibility const fn from_bits(#bits: __rt::#word) -> Self {
                Self(#bits)
            }

            /// The integer.
            #[inline]
            #visibility const fn to_bits(self) -> __rt::#word {
                self.0
            }

            #(#functions)*
        }

        #[automatically_derived]
        impl __rt::fmt::Debug for #packed {
            fn fmt(&self, #formatter: &mut __rt::fmt::Formatter<'_>) -> __rt::fmt::Result {
                use __rt::NotDebug as _;
                #bind_order
                let #reserved = self.0 as __rt::u128;
                #(let #reserved = #slots.set(#reserved, 0, #order);)*
                __rt::finish_packed(&mut #formatter.debug_struct(#title) #(#shown)*, #reserved)
            }
        }

        #[automatically_derived]
        impl __rt::TryFrom<#name> for #packed {
            type Error = __bitlayout::Error;

            #[inline]
            fn try_from(#value: #name) -> __rt::Result<Self, __bitlayout::Error> {
                __bitlayout::WordLayout::to_bits(&#value).map(Self)
            }
        }

        #[automatically_derived]
        impl __rt::TryFrom<#packed> for #name {
            type Error = __bitlayout::Error;

            #[inline]
            fn try_from(#value: #packed) -> __rt::Result<Self, __bitlayout::Error> {
                __bitlayout::WordLayout::from_bits(#value.0)
            }
        }

        #[automatically_derived]
        impl __rt::From<__rt::#word> for #packed {
            #[inline]
            fn from(#bits: __rt::#word) -> Self {
                Self(#bits)
            }
        }

        #[automatically_derived]
        impl __rt::From<#packed> for __rt::#word {
            #[inline]
            fn from(#value: #packed) -> Self {
                #value.0
            }
        }
    })
}

fn bind_order(layout: &Layout) -> TokenStream {
    let (name, order) = (layout.name, local("order"));
    quote!(let #order = const { __rt::own_order(<#name as __bitlayout::Layout>::__SCHEMA) };)
}

/// Builds the getter and the setters of one field of a packed type.
struct Accessor<'a> {
    layout: &'a Layout<'a>,
    index: usize,
    field: &'a Field<'a>,
    word: &'a Ident,
}

impl Accessor<'_> {
    fn slot(&self) -> TokenStream {
        let (name, index) = (self.layout.name, self.index);
        let schema = quote!(<#name as __bitlayout::Layout>::__SCHEMA);
        quote!((const { __rt::BitField::of(#schema, &#schema.fields[#index]) }))
    }

    fn codec(&self) -> TokenStream {
        replace_self(CodecBuilder::independent(self.layout, self.field, true), self.layout.name)
    }

    /// The field's `const` conversion. `None` if the field needs its codec, which is not `const`.
    fn conversion(&self) -> Option<ConstConversion> {
        let ConstConversion { is_valid, value, code } =
            is_const_field(self.field).then(|| const_field::conversion(self.field))?;
        let is_known = local("is_valid");
        let value = quote!({ let #is_known = true; #value });
        let [is_valid, value, code] = [is_valid, value, code].map(|part| replace_self(part, self.layout.name));
        Some(ConstConversion { is_valid, value, code })
    }

    /// The value of the local `code`, as an `Option`.
    fn checked(&self) -> TokenStream {
        let (name, ty, code) = (self.layout.name, self.field.ty, local("code"));
        match self.conversion() {
            Some(ConstConversion { is_valid, value, .. }) => {
                quote!(if #is_valid { __rt::Some(#value) } else { __rt::None })
            }
            None => {
                let codec = self.codec();
                quote!(__rt::field_value::<#name, #ty, _>(#code, #codec))
            }
        }
    }

    fn bind_code(&self) -> TokenStream {
        let (slot, code, order) = (self.slot(), local("code"), local("order"));
        quote!(let #code = #slot.get(self.0 as __rt::u128, #order);)
    }

    /// The call that adds the field to the `Debug` output.
    fn debug_field(&self) -> TokenStream {
        let (name, bind_code, checked, code) = (self.field.name(), self.bind_code(), self.checked(), local("code"));
        quote!(.field(#name, &{ #bind_code __rt::DebugField(#checked, #code).debug() }))
    }

    /// The getter's type, its value, and what its doc comment should add.
    fn getter(&self) -> (TokenStream, TokenStream, &'static str) {
        let (field, ty, checked) = (self.field, self.field.ty, self.checked());
        match self.conversion().filter(|_| is_unchecked_getter(field)) {
            Some(ConstConversion { value, .. }) if field.primitive().is_some() => (quote!(#ty), value, ""),
            // Only the compiler can tell an alias of an integer from a layout.
            Some(_) => (
                quote!(__rt::GetterOutput<#ty>),
                quote!(<<<#ty as __bitlayout::Layout>::__ConstCodec as __rt::ConstCodec>::Getter>::wrap(#checked)),
                "Unless it is an integer, it comes as an `Option`, which is `None` if its bits are no valid value.",
            ),
            None => (quote!(__rt::Option<#ty>), checked, "`None` if its bits are no valid value."),
        }
    }

    fn functions(&self) -> TokenStream {
        let (Self { layout, index, field, word }, slot, codec) = (self, self.slot(), self.codec());
        let (owner, ty, visibility, name) = (layout.name, field.ty, field.visibility, variable_name(&field.member));
        let get = match &field.member {
            // A span of the macro's own keeps lints on the field's name from being repeated.
            Member::Named(name) => {
                let mut name = name.clone();
                name.set_span(Span::call_site().located_at(name.span()));
                name
            }
            Member::Unnamed(_) => Ident::new(&name, Span::call_site()),
        };
        let (with, try_with) = (format_ident!("with_{name}"), format_ident!("try_with_{name}"));
        let ([code, value, order, error], bind_order, bind_code) =
            (["code", "value", "order", "error"].map(local), bind_order(layout), self.bind_code());
        let (got, getter, remark) = self.getter();
        let changed = quote!(Self(#slot.set(self.0 as __rt::u128, #code, #order) as __rt::#word));
        let (constness, setter) = match self.conversion() {
            Some(ConstConversion { code: to_code, .. }) => {
                let message = format!("the value does not fit `{name}`");
                let to_code = quote!({ let #value = &#value; #to_code });
                (
                    Some(quote!(const)),
                    quote!(#bind_order match #to_code { __rt::Some(#code) => #changed, __rt::None => __rt::panic!(#message) }),
                )
            }
            None => (
                None,
                quote!(match self.#try_with(#value) { __rt::Ok(#value) => #value, __rt::Err(#error) => __rt::panic!("{}", #error) }),
            ),
        };
        let own_doc = if field.attrs.doc.is_empty() { format!("The field `{name}`.") } else { field.attrs.doc.clone() };
        let get_doc = format!("{own_doc}\n\n{remark}");
        let with_doc = format!(
            "Returns a copy with another [`{name}`](Self::{name}).\n\n# Panics\n\nIf the value does not fit, which in a constant is a compile error."
        );
        let try_doc = format!("Returns a copy with another [`{name}`](Self::{name}), or why that does not fit.");
        quote! {
            #[doc = #get_doc]
            #[inline]
            #visibility #constness fn #get(self) -> #got {
                #bind_order #bind_code #getter
            }

            #[doc = #with_doc]
            #[inline]
            #[must_use]
            #[track_caller]
            #visibility #constness fn #with(self, #value: #ty) -> Self {
                #setter
            }

            #[doc = #try_doc]
            #[inline]
            #visibility fn #try_with(self, #value: #ty) -> __rt::Result<Self, __bitlayout::Error> {
                #bind_order
                __rt::field_code::<#owner, #ty, _>(#index, #codec, &#value).map(|#code| #changed)
            }
        }
    }
}
