//! Assembles all the items that a derive expands to.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::parse_quote;
use syn::spanned::Spanned;

use super::tokens::root;
use super::{
    accessors, borrows, bounds, checks, const_layout, conversions, deku, enums, extent, packed, read_write, schema,
};
use crate::analysis::{FieldGroup, has_initial_value};
use crate::model::Layout;

/// The items for a valid layout, whose checked fields are `groups`.
pub fn expand(layout: &Layout, groups: &[FieldGroup]) -> TokenStream {
    let generics = bounds::generics(layout);
    let (name, ctx) = (layout.name, ctx_type(layout));
    let (parameters, arguments, predicates) = generics.split_for_impl();
    let (schema, element) = (schema::expand(layout), schema::wrapper_element(layout));
    let (measured, measure) = extent::expand(layout, &generics);
    let (associated_checks, free_checks) = checks::expand(layout, groups);
    let uses_deku = layout.uses_deku().then(|| {
        quote!(
            const __DEKU: __rt::bool = true;
        )
    });
    let functions = read_write::expand(layout, groups, &ctx);
    let (conversions, accessors) = (conversions::fixed_size(layout, &generics), accessors::expand(layout, &generics));
    let (deku, initial_value) =
        (deku::expand(layout, &generics), has_initial_value(layout).then(|| initial_value(layout)));
    let (numeric, tagged) = (conversions::numeric(layout), enums::tagged(layout, &generics));
    let ((constant, constant_items), packed) = (const_layout::expand(layout, groups), packed::impls(layout));
    let wire_generics = borrows::generics(layout, &generics);
    let (wire_parameters, _, wire_predicates) = wire_generics.split_for_impl();
    let (methods, listable) = (borrows::methods(layout, &generics, &ctx), borrows::listable(layout, &generics, &ctx));
    let mut items = quote! {
        #[automatically_derived]
        impl #parameters __bitlayout::Layout for #name #arguments #predicates {
            const __SCHEMA: &'static __rt::Schema = &#schema;
            type __Extents<__D: __rt::Depth> = #measured;
            type __ConstCodec = #constant;
            #element
            #associated_checks
            #uses_deku
            #initial_value
        }

        #[automatically_derived]
        impl #wire_parameters __rt::Wire<__L, #ctx> for #name #arguments #wire_predicates {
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

/// The items for an invalid layout: its `errors`, and impls that do nothing, so that its users report no more errors.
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
    let (conversions, numeric) = (conversions::fixed_size(layout, layout.generics), conversions::numeric(layout));
    quote! {
        impl #parameters __bitlayout::Layout for #name #arguments #predicates {
            const __SCHEMA: &'static __rt::Schema = &__rt::BROKEN;
            type __Extents<__D: __rt::Depth> = __rt::BySize<Self>;
            type __ConstCodec = __rt::NoConstCodec<Self>;
        }

        impl #parameters_with_ctx __rt::Wire<__L, __Ctx> for #name #arguments #predicates {
            fn __read<__S: __rt::Source>(_: &mut __S, _: (__L, __Ctx)) -> __rt::CursorResult<Self> {
                __rt::unreachable!()
            }

            fn __write<__S: __rt::Sink>(&self, _: &mut __S, _: (__L, __Ctx)) -> __rt::CursorResult<()> {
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

/// Puts `items` in an anonymous constant, so that their imports stay out of the user's module.
fn scoped(layout: &Layout, items: TokenStream) -> TokenStream {
    let (root, packed) = (root(layout), packed::declaration(layout));
    quote! {
        #packed

        const _: () = {
            use #root as __bitlayout;
            use __bitlayout::__private as __rt;
            use __rt::{NotDisplay as _, NoConstCodecFor as _, NoLayout as _, Unchecked as _};
            #items
        };
    }
}

fn ctx_type(layout: &Layout) -> TokenStream {
    let types = layout.ctx().iter().map(|parameter| &parameter.ty);
    quote!((#(#types,)*))
}

/// `Layout::__initial_value`, which makes some value of the type, unless dropping that would have an effect.
fn initial_value(layout: &Layout) -> TokenStream {
    let members = layout.fields.iter().map(|field| &field.member);
    let value = match layout.variants().first().map(|variant| variant.name) {
        Some(name) => quote!(Self::#name {}),
        None => quote!(Self { #(#members: __bitlayout::Layout::__initial_value()?),* }),
    };
    quote! {
        #[inline]
        fn __initial_value() -> __rt::Option<Self> {
            if __rt::needs_drop::<Self>() { __rt::None } else { __rt::Some(#value) }
        }
    }
}
