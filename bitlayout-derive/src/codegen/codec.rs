//! Generates the codec of one field: a value that has a wrapper for each layer of the field's shape.
//!
//! [`CodecBuilder::leaf`] applies the attributes of the innermost type, such as `bits`, `zigzag` and `range`. A new
//! attribute for integers adds its wrapper in [`CodecBuilder::storage`].

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{ExprRange, Ident, Path, Type};

use super::expr::{constant, run_time};
use super::locals::{local, located};
use super::tokens::{
    bound, element, endian_tokens, inline_always, none_byte_order, none_code, option, order_tokens, scale_and_bias,
};
use super::{borrows, schema};
use crate::analysis::{IntStorage, int_storage, is_named_as_a_code, is_range_of_own_type, is_raw_byte};
use crate::attr::{key, value};
use crate::model::{Field, Layout, TypeShape};
use crate::syntax::{Scope, bare, generated};

/// What a codec is made for.
#[derive(Clone, Copy)]
pub enum CodecUse<'a> {
    /// To read or write the whole field.
    Whole,
    /// To measure the field, leaving out a region whose size depends on the data.
    Measuring,
    /// To write the field, whose measured size is in the given local.
    AsMeasured(&'a Ident),
}

/// Builds the codec expression of one field.
#[derive(Clone, Copy)]
pub struct CodecBuilder<'a> {
    pub layout: &'a Layout<'a>,
    pub siblings: &'a [Field<'a>],
    pub field: &'a Field<'a>,
    /// What the names in the field's expressions stand for.
    pub scope: Scope<'a>,
    pub is_writing: bool,
}

impl CodecBuilder<'_> {
    /// The codec of a struct's `field` whose expressions use no other field.
    pub fn independent(layout: &Layout, field: &Field, is_writing: bool) -> TokenStream {
        CodecBuilder { layout, siblings: &layout.fields, field, scope: &|_| None, is_writing }.whole(CodecUse::Whole)
    }

    /// The codec of the field, with all its layers.
    pub fn whole(&self, purpose: CodecUse) -> TokenStream {
        let with_state = |name: &Ident| {
            if self.field.is_state(name) {
                Some(located(local("state"), name).into_token_stream())
            } else {
                (self.scope)(name)
            }
        };
        let codec = CodecBuilder { scope: &with_state, ..*self }.present(purpose);
        match value(&self.field.attrs.when).map(|condition| run_time::condition(condition, self.scope)) {
            Some(condition) => quote!(__rt::When(#condition, || #codec)),
            None => codec,
        }
    }

    /// The codec of the field without its `when`.
    fn present(&self, purpose: CodecUse) -> TokenStream {
        let (attrs, shape) = (&self.field.attrs, self.field.shape.present());
        let measured = |codec| {
            if let CodecUse::AsMeasured(size) = purpose { quote!(__rt::AsMeasured(&#size, #codec)) } else { codec }
        };
        let codec = match (shape, purpose) {
            (TypeShape::Region(content), _) if self.field.has_run_time_region => {
                let content = self.layer(content, attrs.planes.is_some());
                if let CodecUse::Measuring = purpose { content } else { self.region(&measured(content)) }
            }
            _ => measured(self.layer(shape, attrs.planes.is_some())),
        };
        match (attrs.fixed_order().map(order_tokens), attrs.chosen_order()) {
            (Some(order), _) => quote!(__rt::Reordered(#order, #codec)),
            (_, Some(order)) => {
                let order = run_time::order(order, self.scope);
                quote!(__rt::InChosenOrder(#order, #codec))
            }
            _ => codec,
        }
    }

    /// The codec of `shape` and the layers inside it. `planes` applies to the outermost array.
    pub fn layer(&self, shape: &TypeShape, planes: bool) -> TokenStream {
        match shape {
            TypeShape::Conditional(inner) => self.layer(inner, planes),
            TypeShape::Region(content) => self.region(&self.layer(content, planes)),
            TypeShape::List(ty, element) => self.list(ty, element, &self.layer(element, planes)),
            TypeShape::Text(byte) => {
                let list = self.list(byte.leaf(), byte, &self.layer(byte, planes));
                quote!(__rt::Utf8(#list))
            }
            TypeShape::Slice(_, list) => {
                let (input, byte) = (local("input"), TypeShape::Leaf(shape.leaf().clone()));
                let bytes = self.list(byte.leaf(), &byte, &self.layer(&byte, planes));
                let bytes = quote!(__rt::BorrowedBytes(#input, #bytes));
                if let TypeShape::Text(_) = **list { quote!(__rt::BorrowedText(#bytes)) } else { bytes }
            }
            TypeShape::Lazy(_, list) => self.lazy(list, planes),
            TypeShape::Array(_, element) if !planes && is_raw_byte(self.field, element) => quote!(__rt::PlainBytes),
            TypeShape::Array(_, element) => {
                let element = self.layer(element, false);
                if planes { quote!(__rt::InPlanes(#element)) } else { quote!(__rt::Array(#element)) }
            }
            TypeShape::Boxed(inner) => {
                let inner = match &**inner {
                    // The type may be an alias of an array, which must be built on the heap.
                    TypeShape::Leaf(ty) => self.leaf(ty, true),
                    _ => self.layer(inner, planes),
                };
                quote!(__rt::Boxed(#inner))
            }
            TypeShape::Sentinel(inner) => self.sentinel(inner),
            TypeShape::Via(ty, stored) => self.via(ty, &self.layer(stored, planes)),
            TypeShape::Leaf(ty) => self.leaf(ty, false),
        }
    }

    fn via(&self, ty: &Type, codec: &TokenStream) -> TokenStream {
        let (attrs, item, error) = (&self.field.attrs, local("item"), local("error"));
        let stored = value(&attrs.via);
        if let Some([scale, bias]) = scale_and_bias(self.field) {
            return quote!(__rt::CodecFor::<(#ty, #stored)>::scaled::<#ty, #stored, _>(#scale, #bias, #codec));
        }
        let (span, shown) = (generated(stored.span()), quote!(map_err(|#error| __rt::ConversionError(#error).shown())));
        let from_stored = quote_spanned!(span=> __rt::converted::<#stored, #ty>(#item));
        let to_stored = quote_spanned!(span=> __rt::converted::<#ty, #stored>(<#ty as __rt::Clone>::clone(#item)));
        quote!(__rt::via::<#ty, #stored, _, _>(#codec, |#item| #from_stored.#shown, |#item| #to_stored.#shown))
    }

    fn sentinel(&self, inner: &TypeShape) -> TokenStream {
        let (field, byte_order) = (self.field, none_byte_order(self.field));
        let (code, codec) = (none_code(field, &schema::size(field, inner, false)), self.layer(inner, false));
        quote!(__rt::Sentinel { code: #code, byte_order: #byte_order, codec: #codec })
    }

    /// The codec of the innermost type `ty`, with its `range` and its `endian`.
    fn leaf(&self, ty: &Type, is_boxed: bool) -> TokenStream {
        let (attrs, numbers) = (&self.field.attrs, self.field.range_of_numbers());
        let stored = if attrs.with.is_some() { self.custom(ty) } else { self.storage() };
        // A range of numbers wraps the integer's own codec, so that an array behind an alias checks each element.
        let stored = match numbers {
            Some(range) => {
                let allowed = self.numbers(ty, range);
                quote!(__rt::Ranged(#stored, || #allowed))
            }
            None => stored,
        };
        let stored = match value(&attrs.endian).copied().map(endian_tokens) {
            Some(endian) => quote!(__rt::WithEndian(__rt::Some(#endian), #stored)),
            None => stored,
        };
        // A type that the macro cannot see into is given `stored` as a `Form`, and picks its own codec from that.
        let has_form = self.field.is_integer() || attrs.bits.is_some() || attrs.endian.is_some() || numbers.is_some();
        let codec =
            if self.field.is_opaque() { self.opaque(ty, (has_form || is_boxed).then_some(stored)) } else { stored };
        // Any other range compares whole values of `ty`, so it goes around the finished codec.
        let Some(range) = value(&attrs.range).filter(|_| numbers.is_none()).map(bare) else { return codec };
        let allowed = quote_spanned!(ty.span()=> __rt::values::<#ty, _>(#range));
        quote!(__rt::Ranged(#codec, || #allowed))
    }

    /// The values that a `range` of integers allows.
    fn numbers(&self, ty: &Type, range: &ExprRange) -> TokenStream {
        let (ends, limits) = ([&range.start, &range.end].map(Option::as_deref), range.limits);
        if is_range_of_own_type(self.field, range) {
            let [start, end] = ends.map(|end| end.map(|end| constant::size(end, "i128")));
            return quote!(__rt::values::<#ty, _>(#start #limits #end));
        }
        let [start, end] = ends.map(|end| end.map(|end| bound(self.field, end)));
        quote!(__rt::Numbers(#start #limits #end))
    }

    /// The codec that calls the `decode` and `encode` of a `with` module.
    fn custom(&self, ty: &Type) -> TokenStream {
        let (module, cursor) = (value(&self.field.attrs.with), local("cursor"));
        let bits = option(value(&self.field.attrs.bits).map(|bits| constant::size(bits, "usize")));
        let span = generated(module.span());
        // With this span, a type that the codec does not take gets only one error.
        let item = Ident::new("__item", span);
        let decode = self.with_args(|args| quote_spanned!(span=> #module::decode(#cursor, #args)));
        let encode = self.with_args(|args| quote_spanned!(span=> #module::encode(#item, #cursor, #args)));
        let min_bits = module.map(min_bits);
        let state = if self.field.attrs.state.is_some() { local("state").into_token_stream() } else { quote!(()) };
        // If a built-in code were not inlined, each of its reads and writes would be a call through a pointer.
        let inline = module.is_some_and(is_named_as_a_code).then(inline_always);
        quote!(__rt::With::<_, _, _, #min_bits>::new::<#ty>(
            #bits, #state, #inline |#cursor, #state| #decode, #inline |#item, #cursor, #state| #encode
        ))
    }

    /// The codec that the compiler picks for a type that the macro does not know. `form` is the codec that the field's
    /// attributes would give an integer.
    fn opaque(&self, ty: &Type, form: Option<TokenStream>) -> TokenStream {
        let span = ty.span();
        let (maker, input, args) =
            (quote_spanned!(span=> __rt::CodecFor::<#ty>), borrows::input_for(self.field), self.args(ty));
        let ctx = if self.field.attrs.args.is_some() { quote_spanned!(span=> _) } else { quote_spanned!(span=> ()) };
        match form {
            None => quote_spanned!(span=> #maker::nested::<#ty, _, #ctx>(#input, #args)),
            Some(form) if self.field.attrs.endian.is_none() => {
                quote_spanned!(span=> #maker::formed::<#ty, _, #ctx, _>(#form, #input, #args))
            }
            Some(form) => {
                quote_spanned!(span=> #maker::formed_with_endian::<#ty, _, #ctx, _>(#form, #input, #args))
            }
        }
    }

    /// The context that `args` passes to `ty`, as an `Option`.
    pub fn args(&self, ty: &Type) -> TokenStream {
        let Some(key) = key(&self.field.attrs.args).map(Ident::span) else { return quote!(__rt::Some(())) };
        let (maker, input) = (quote_spanned!(ty.span()=> __rt::CodecFor::<#ty>), borrows::input_for(self.field));
        self.with_args(|args| quote_spanned!(key=> #maker::args::<#ty, _, _>(#input, (#args))))
    }

    /// The codec that stores an integer, before any `range` or `endian`. Each wrapper here must also implement `Form`,
    /// since the field's type may be an alias or a type parameter.
    fn storage(&self) -> TokenStream {
        let (field, attrs, element) = (self.field, &self.field.attrs, element(self.field));
        let mut codec = match int_storage(field) {
            IntStorage::Varint(group) => {
                let group = constant::size(group, "u32");
                quote!(__rt::Varint(#group))
            }
            IntStorage::RunTimeWidth(bits) => {
                let bits = self.captured_width().unwrap_or_else(|| run_time::quantity(bits, self.scope));
                quote!(__rt::VaryingInt(#bits))
            }
            IntStorage::FullWidth => quote!(__rt::Natural),
            IntStorage::LiteralWidth(bits) => quote!(__rt::Int(#bits)),
            IntStorage::ConstantWidth(bits) => {
                let bits = constant::size(bits, "usize");
                quote!(__rt::Int(const { #element.width(#bits) as __rt::u32 }))
            }
            IntStorage::WidthOfType => quote!(__rt::Int(const { #element.natural_width() as __rt::u32 })),
        };
        if attrs.zigzag.is_some() {
            codec = quote!(__rt::Zigzag(#codec));
        }
        codec
    }

    fn with_args(&self, build: impl FnOnce(TokenStream) -> TokenStream) -> TokenStream {
        let attrs = &self.field.attrs;
        run_time::with_arguments(value(&attrs.args).map_or(&[], Vec::as_slice), attrs.with.is_none(), self.scope, build)
    }
}

/// The length of the shortest number if `module` is a built-in code, and otherwise 0. A glob import finds the module's
/// constant if it has one, because a name alone does not prove that it is built in.
fn min_bits(module: &Path) -> TokenStream {
    if !is_named_as_a_code(module) {
        return quote!(0);
    }
    quote!({
        #[allow(dead_code)]
        const __MIN_BITS: __rt::usize = 0;
        {
            #[allow(unused_imports)]
            use #module::*;
            __MIN_BITS
        }
    })
}
