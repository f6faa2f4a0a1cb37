//! The items that a derive expands to.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::parse_quote;
use syn::spanned::Spanned;

use super::tokens::root;
use super::{body, bounds, checks, constant_form, deku, enums, extent, extras, lending, packed, schema};
use crate::ast::Layout;

pub fn layout(layout: &Layout) -> TokenStream {
    let generics = bounds::generics(layout);
    let (name, ctx) = (layout.name, ctx_type(layout));
    let (parameters, arguments, predicates) = generics.split_for_impl();
    let (schema, element) = (schema::expand(layout), schema::wrapper_element(layout));
    let (measured, measure) = extent::expand(layout, &generics);
    let (associated_checks, free_checks) = checks::expand(layout);
    let uses_deku = layout.uses_deku().then(|| {
        quote!(
            const __DEKU: __rt::bool = true;
        )
    });
    let functions = body::expand(layout, &ctx);
    let (conversions, accessors) = (extras::conversions(layout, &generics), extras::accessors(layout, &generics));
    let (deku, filler) = (deku::expand(layout, &generics), extras::filler(layout));
    let (numeric, tagged) = (extras::numeric(layout), enums::tagged(layout, &generics));
    let ((constant, constant_items), packed) = (constant_form::expand(layout), packed::impls(layout));
    let lent = lending::generics(layout, &generics);
    let (lent_parameters, _, lent_predicates) = lent.split_for_impl();
    let (methods, listable) = (lending::methods(layout, &generics, &ctx), lending::listable(layout, &generics, &ctx));
    let mut items = quote! {
        #[automatically_derived]
        impl #parameters __bitlayout::Layout for #name #arguments #predicates {
            const __SCHEMA: &'static __rt::Schema = &#schema;
            type __Measured<__D: __rt::Depth> = #measured;
            type __Constant = #constant;
            #element
            #associated_checks
            #uses_deku
            #filler
        }

        #[automatically_derived]
        impl #lent_parameters __rt::Wire<__L, #ctx> for #name #arguments #lent_predicates {
            #functions
        }

        #measure #free_checks #conversions #numeric #tagged #accessors #deku #methods #listable #constant_items #packed
    };
    if let Some(field) = layout.all_fields().find(|field| field.shape.needs_allocator()) {
        let error = quote_spanned! {field.ty.span()=>
            __rt::compile_error!("this type needs an allocator; turn on bitlayout's `alloc` feature, or use an array, `&[u8]`, `&str` or `List`");
        };
        let placeholder = placeholder_items(layout);
        items = quote!(__rt::if_alloc!({ #items } else { #error #placeholder }););
    }
    scoped(layout, items)
}

/// The errors, with impls that do nothing, so that the type's users report nothing more.
pub fn placeholder(layout: &Layout, errors: TokenStream) -> TokenStream {
    let items = scoped(layout, placeholder_items(layout));
    quote!(#errors #items)
}

fn placeholder_items(layout: &Layout) -> TokenStream {
    let name = layout.name;
    let (parameters, arguments, predicates) = layout.generics.split_for_impl();
    let mut with_ctx = layout.generics.clone();
    with_ctx.params.push(parse_quote!(__L: __rt::Copy));
    with_ctx.params.push(parse_quote!(__Ctx: __rt::Copy));
    let (parameters_with_ctx, ..) = with_ctx.split_for_impl();
    let (conversions, numeric) = (extras::conversions(layout, layout.generics), extras::numeric(layout));
    quote! {
        impl #parameters __bitlayout::Layout for #name #arguments #predicates {
            const __SCHEMA: &'static __rt::Schema = &__rt::BROKEN;
            type __Measured<__D: __rt::Depth> = __rt::BySize<Self>;
            type __Constant = __rt::NoConstant<Self>;
        }

        impl #parameters_with_ctx __rt::Wire<__L, __Ctx> for #name #arguments #predicates {
            fn __read<__S: __rt::Source>(_: &mut __S, _: (__L, __Ctx)) -> __rt::Outcome<Self> {
                __rt::unreachable!()
            }

            fn __write<__S: __rt::Sink>(&self, _: &mut __S, _: (__L, __Ctx)) -> __rt::Outcome<()> {
                __rt::unreachable!()
            }
        }

        impl #parameters __rt::Tagged for #name #arguments #predicates {
            fn tag(&self, _: __rt::Order) -> (__rt::Number, __rt::Order) {
                __rt::unreachable!()
            }
        }

        #conversions #numeric
    }
}

fn scoped(layout: &Layout, items: TokenStream) -> TokenStream {
    let (root, packed) = (root(layout), packed::declaration(layout));
    quote! {
        #packed

        const _: () = {
            use #root as __bitlayout;
            use __bitlayout::__private as __rt;
            use __rt::{Mute as _, NoForm as _, NoLayout as _, Unchecked as _};
            #items
        };
    }
}

fn ctx_type(layout: &Layout) -> TokenStream {
    let types = layout.ctx().iter().map(|parameter| &parameter.ty);
    quote!((#(#types,)*))
}
