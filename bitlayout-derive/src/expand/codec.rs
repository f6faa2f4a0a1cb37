//! The codec of one field: a value that mirrors the layers of its type.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Ident, Type};

use super::{byte_slice, cast, endian_tokens, local, option, order_tokens};
use crate::ast::Field;
use crate::attr::{key, value};
use crate::constant::{bare, evaluate};
use crate::expr::{self, generated};
use crate::shape::Shape;

/// Says what a name in an expression stands for.
pub type Scope<'a> = &'a dyn Fn(&Ident) -> Option<TokenStream>;

pub fn expand(field: &Field, scope: Scope) -> TokenStream {
    let builder = Builder { field, scope };
    match (&field.shape, value(&field.attrs.when)) {
        (Shape::Conditional(inner), Some(condition)) => {
            let (condition, inner) = (expr::optional(condition, &mut |name| scope(name)), builder.reordered(inner));
            quote!(__rt::When(#condition, || #inner))
        }
        (shape, _) => builder.reordered(shape),
    }
}

struct Builder<'a> {
    field: &'a Field<'a>,
    scope: Scope<'a>,
}

impl Builder<'_> {
    fn reordered(&self, shape: &Shape) -> TokenStream {
        let codec = self.layer(shape, self.field.attrs.planes.is_some());
        match value(&self.field.attrs.order).copied().map(order_tokens) {
            Some(order) => quote!(__rt::Reordered(#order, #codec)),
            None => codec,
        }
    }

    fn layer(&self, shape: &Shape, planes: bool) -> TokenStream {
        match shape {
            Shape::Conditional(inner) => self.layer(inner, planes),
            Shape::List(element) => self.list(&self.layer(element, planes)),
            Shape::Text(byte) => {
                let list = self.list(&self.layer(byte, planes));
                quote!(__rt::Utf8(#list))
            }
            Shape::Array(_, element) if !planes && matches!(**element, Shape::Leaf(_)) && self.is_plain_byte() => {
                quote!(__rt::Octets)
            }
            Shape::Array(_, element) => {
                let element = self.layer(element, false);
                if planes { quote!(__rt::InPlanes(#element)) } else { quote!(__rt::Array(#element)) }
            }
            Shape::Boxed(inner) => {
                let inner = self.layer(inner, planes);
                quote!(__rt::Boxed(#inner))
            }
            Shape::Sentinel(inner) => {
                let (code, inner) =
                    (value(&self.field.attrs.none).map(|code| cast(code, "i128")), self.ranged(inner.leaf()));
                self.with_endian(quote!(__rt::Sentinel(#code, #inner)))
            }
            Shape::Leaf(ty) => self.with_endian(self.ranged(ty)),
        }
    }

    fn is_plain_byte(&self) -> bool {
        let attrs = &self.field.attrs;
        let is_byte = self.field.primitive().is_some_and(|primitive| primitive.bits == 8 && !primitive.signed);
        is_byte && [&attrs.bits, &attrs.varint, &attrs.range].iter().all(|attr| attr.is_none()) && attrs.with.is_none()
    }

    fn list(&self, element: &TokenStream) -> TokenStream {
        let attrs = &self.field.attrs;
        if let Some(count) = value(&attrs.count).map(|count| self.widened(count)) {
            quote!(__rt::Counted(#count, #element))
        } else if let Some(prefix) = value(&attrs.prefix) {
            let endian = option(value(&attrs.endian).copied().map(endian_tokens));
            let length = quote_spanned!(prefix.span()=> __rt::Prefix::of::<#prefix>(#endian));
            quote!(__rt::Prefixed(#length, #element))
        } else if let Some(terminator) = value(&attrs.terminator).map(byte_slice) {
            quote!(__rt::Terminated(#terminator, #element))
        } else {
            quote!(__rt::Rest(#element))
        }
    }

    fn with_endian(&self, codec: TokenStream) -> TokenStream {
        match value(&self.field.attrs.endian).copied().map(endian_tokens) {
            Some(endian) => quote!(__rt::WithEndian(#endian, #codec)),
            None => codec,
        }
    }

    fn ranged(&self, ty: &Type) -> TokenStream {
        let codec = self.leaf(ty);
        let Some(range) = value(&self.field.attrs.range).map(bare) else { return codec };
        let allowed = match self.field.range_of_numbers() {
            Some(range) => {
                let [start, end] =
                    [&range.start, &range.end].map(|bound| bound.as_ref().map(|bound| cast(bound, "i128")));
                let limits = range.limits;
                quote_spanned!(ty.span()=> __rt::numbers::<#ty, _>(#start #limits #end))
            }
            None => quote_spanned!(ty.span()=> __rt::values::<#ty, _>(#range)),
        };
        quote!(__rt::Ranged(#codec, || #allowed))
    }

    fn leaf(&self, ty: &Type) -> TokenStream {
        let attrs = &self.field.attrs;
        let bits = |ty| value(&attrs.bits).map(|bits| cast(bits, ty));
        if let Some(module) = value(&attrs.with) {
            let (bits, span) = (option(bits("usize")), generated(module.span()));
            let (cursor, item) = (local("cursor"), local("item"));
            let decode = self.with_args(|args| quote_spanned!(span=> #module::decode(#cursor, #args)));
            let encode = self.with_args(|args| quote_spanned!(span=> #module::encode(#item, #cursor, #args)));
            return quote!(__rt::With::new::<#ty>(#bits, |#cursor| #decode, |#item, #cursor| #encode));
        }
        if self.field.is_integer() {
            return self.integer(ty);
        }
        let span = ty.span();
        let args = self.with_args(|args| quote_spanned!(key(&attrs.args).map_or(span, Ident::span)=> (#args)));
        let ctx = if attrs.args.is_some() { quote_spanned!(span=> _) } else { quote_spanned!(span=> ()) };
        match bits("u32") {
            Some(bits) => quote_spanned!(span=> __rt::CodecFor::<#ty>::of_width::<#ty, #ctx>(#bits, #args)),
            None => quote_spanned!(span=> __rt::CodecFor::<#ty>::nested::<#ty, #ctx>(#args)),
        }
    }

    fn integer(&self, ty: &Type) -> TokenStream {
        let attrs = &self.field.attrs;
        let known_bits = value(&attrs.bits).map_or(self.field.primitive().map(|primitive| primitive.bits), evaluate);
        let storage = match (value(&attrs.varint), value(&attrs.bits), self.field.primitive()) {
            (Some(group), ..) => {
                let group = cast(group, "u32");
                quote!(__rt::Varint(#group))
            }
            _ if let (Some(bits @ 1..=56), None) = (known_bits, &attrs.zigzag) => {
                let bits = bits as u32;
                quote!(__rt::Narrow(#bits))
            }
            (_, Some(bits), _) if self.field.has_run_time_width => {
                let bits = self.widened(bits);
                quote!(__rt::VaryingInt(#bits))
            }
            (_, Some(bits), _) => {
                let bits = cast(bits, "u32");
                quote!(__rt::Int(#bits))
            }
            (.., Some(primitive)) => {
                let bits = primitive.bits as u32;
                quote!(__rt::Int(#bits))
            }
            (.., None) => quote!(__rt::Int(<#ty as __bitlayout::Layout>::__SCHEMA.size.min_bits() as __rt::u32)),
        };
        let codec = if attrs.zigzag.is_some() { quote!(__rt::Zigzag(#storage)) } else { storage };
        if self.field.primitive().is_some() {
            return codec;
        }
        quote_spanned!(ty.span()=> __rt::integer::<#ty, _>(#codec))
    }

    fn widened(&self, expr: &Expr) -> TokenStream {
        expr::widened(expr, &mut |name| (self.scope)(name))
    }

    /// What `build` makes of the comma-terminated `args`, as an `Option`.
    fn with_args(&self, build: impl FnOnce(TokenStream) -> TokenStream) -> TokenStream {
        expr::optional_with(&mut |name| (self.scope)(name), |rewrite| {
            let args = value(&self.field.attrs.args).into_iter().flatten().map(rewrite);
            build(quote!(#(#args,)*))
        })
    }
}
