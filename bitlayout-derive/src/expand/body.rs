//! `__read` and `__write`.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Expr, Ident};

use super::codec;
use super::tokens::{self, byte_slice, ctx_local, local};
use crate::ast::{Field, Layout, Variant};
use crate::attr::{Attr, value};
use crate::expr::literal::evaluate;
use crate::expr::syntax::{bare, generated};
use crate::expr::{constant, mentions, run_time};
use crate::shape::Shape;

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Read,
    Write,
}

pub fn expand(layout: &Layout, ctx_type: &TokenStream) -> TokenStream {
    let (cursor, item, start) = (local("cursor"), local("item"), local("start"));
    let ctx = (0..layout.ctx().len()).map(ctx_local);
    let ctx = quote!((#(#ctx,)*): #ctx_type);
    let checks = layout.is_generic().then(|| quote!(let () = <Self as __bitlayout::Layout>::__CHECKS;));
    let magic = value(&layout.attrs.magic).map(byte_slice);
    let read_magic = magic.as_ref().map(|magic| quote!(__rt::read_magic(#cursor, #magic)?;));
    let write_magic = magic.map(|magic| quote!(__rt::Sink::put_bytes(#cursor, #magic)?;));
    let (mark, validate) = match value(&layout.attrs.validate).map(bare) {
        Some(function) => (
            quote!(let #start = __rt::offset(#cursor);),
            quote_spanned!(generated(function.span())=> __rt::validate::<Self, _, _>(#cursor, #start, || (#function)(&#item))?;),
        ),
        None => Default::default(),
    };
    let validate_self = value(&layout.attrs.validate).map(bare).map(
        |function| quote_spanned!(generated(function.span())=> __rt::validate_to_write::<Self, _, _>(#cursor, || (#function)(#item))?;),
    );
    let (read, write) = match &layout.variants {
        None => {
            let body = Body::new(layout, &layout.fields, None);
            let (borrow, write) = (body.borrow(), body.steps(Direction::Write));
            (body.read(), quote!(#borrow #write))
        }
        Some(variants) => (read_enum(layout, variants), write_enum(layout, variants)),
    };
    // Forcing it inline is what makes offsets constants, but a type on the heap may be recursive.
    let inline = if layout.all_fields().any(|field| field.shape.is_on_heap()) {
        quote!(#[inline])
    } else {
        crate::inlined::attribute()
    };
    quote! {
        #inline
        fn __read<__S: __rt::Source>(#cursor: &mut __S, #ctx) -> __rt::Outcome<Self> {
            #checks #mark #read_magic
            let #item = #read;
            #validate
            __rt::Ok(#item)
        }

        #inline
        fn __write<__S: __rt::Sink>(&self, #cursor: &mut __S, #ctx) -> __rt::Outcome<()> {
            let #item = self;
            #checks #validate_self #write_magic #write
            __rt::Ok(())
        }
    }
}

fn field_local(index: usize) -> Ident {
    local(&format!("field{index}"))
}

/// Reads the shortest tag, and then more of it, until a variant matches.
fn read_enum(layout: &Layout, variants: &[Variant]) -> TokenStream {
    let (cursor, tag, code) = (local("cursor"), local("tag"), local("code"));
    let read = |index: usize| Body::new(layout, &variants[index].fields, Some((index, &variants[index]))).read();
    let mut otherwise = match variants.iter().position(|variant| variant.attrs.other.is_some()) {
        Some(index) => read(index),
        None => quote!(return __rt::Err(#tag.unknown(#cursor, <Self as __bitlayout::Layout>::__SCHEMA))),
    };
    let lengths: BTreeSet<_> = variants.iter().map(|variant| variant.tag_bits).collect();
    let (has_catch_all, longest) = (variants.iter().any(|variant| variant.tag.is_none()), lengths.last().copied());
    for bits in lengths.into_iter().rev() {
        if !has_catch_all && Some(bits) != longest {
            otherwise = quote!({
                let mut #tag = #tag.check_start(#cursor, <Self as __bitlayout::Layout>::__SCHEMA)?;
                #otherwise
            });
        }
        let arms = variants.iter().enumerate().filter(|(_, variant)| variant.tag_bits == bits).filter_map(
            |(index, variant)| {
                let (written, body) = (variant.tag.as_ref()?, read(index));
                let wanted = tokens::tag(variant);
                Some(if evaluate(written).is_some() {
                    quote!(#wanted => #body)
                } else {
                    quote!(#code if #code == const { #wanted } => #body)
                })
            },
        );
        otherwise = quote!(match #tag.extend(#cursor, #bits)? { #(#arms,)* _ => #otherwise });
    }
    quote!({
        let mut #tag = __rt::Tag::new(#cursor);
        #otherwise
    })
}

fn write_enum(layout: &Layout, variants: &[Variant]) -> TokenStream {
    let (cursor, item) = (local("cursor"), local("item"));
    let arms = variants.iter().enumerate().map(|(index, variant)| {
        let body = Body::new(layout, &variant.fields, Some((index, variant)));
        let (pattern, steps, bits) = (body.construct(), body.steps(Direction::Write), variant.tag_bits);
        let tag = tokens::tag(variant).map(|tag| quote!(__rt::write_tag(#cursor, #tag, #bits)?;));
        quote!(#pattern => { #tag #steps })
    });
    quote!(match #item { #(#arms)* })
}

/// The fields of a struct or of one variant.
struct Body<'a> {
    layout: &'a Layout<'a>,
    fields: &'a [Field<'a>],
    variant: Option<(usize, &'a Variant<'a>)>,
}

impl<'a> Body<'a> {
    fn new(layout: &'a Layout, fields: &'a [Field], variant: Option<(usize, &'a Variant)>) -> Self {
        Self { layout, fields, variant }
    }

    fn list(&self) -> TokenStream {
        let variant = self.variant.map_or(0, |(index, _)| index);
        quote!(__rt::FieldList(<Self as __bitlayout::Layout>::__SCHEMA, #variant))
    }

    /// The value made of the field locals, which is also the pattern that binds them.
    fn construct(&self) -> TokenStream {
        let variant = self.variant.map(|(_, variant)| variant.name).into_iter();
        let (members, locals) =
            (self.fields.iter().map(|field| &field.member), (0..self.fields.len()).map(field_local));
        quote!(Self #(::#variant)* { #(#members: #locals),* })
    }

    /// Binds the field locals to a struct's fields. Those of a packed one can only be copied.
    fn borrow(&self) -> TokenStream {
        let (item, pattern) = (local("item"), self.construct());
        if !self.layout.repr.is_packed {
            return quote!(let #pattern = #item;);
        }
        let copies = self.fields.iter().enumerate().map(|(index, field)| {
            let (name, member, ty) = (field_local(index), &field.member, field.ty);
            let copy = quote_spanned!(ty.span()=> __rt::packed_field::<#ty>);
            quote!(let #name = &#copy(#item.#member);)
        });
        quote!(#(#copies)*)
    }

    fn read(&self) -> TokenStream {
        let (cursor, list) = (local("cursor"), self.list());
        let chosen = self.variant.map(|_| quote!(#list.chosen(#cursor);));
        let (steps, value) = (self.steps(Direction::Read), self.construct());
        quote!({ #chosen #steps #value })
    }

    fn steps(&self, direction: Direction) -> TokenStream {
        let (cursor, list, list_local) = (local("cursor"), self.list(), local("list"));
        let mut steps = if self.fields.is_empty() { TokenStream::new() } else { quote!(let #list_local = #list;) };
        let padding = |bits: &Option<Attr<Expr>>| {
            let bits = constant::size(value(bits)?, "usize");
            Some(if direction == Direction::Read {
                quote!(__rt::skip_padding(#cursor, #bits)?;)
            } else {
                quote!(__rt::write_padding(#cursor, #bits)?;)
            })
        };
        for (index, field) in self.fields.iter().enumerate() {
            steps.extend(self.require(index, direction));
            steps.extend(padding(&field.attrs.pad_before));
            steps.extend(self.step(index, direction));
            steps.extend(padding(&field.attrs.pad_after));
        }
        steps
    }

    /// One bounds check for a run of fields after a variable one. The first run's is made before
    /// `__read` is called.
    fn require(&self, index: usize, direction: Direction) -> Option<TokenStream> {
        self.fields[index.checked_sub(1)?].varying()?;
        let end = index + self.fields[index..].iter().take_while(|field| field.varying().is_none()).count();
        let (cursor, variant) = (local("cursor"), self.variant.iter().map(|(index, _)| index));
        let fields = quote!(<Self as __bitlayout::Layout>::__SCHEMA #(.variants[#variant])* .fields);
        (direction == Direction::Read && end - index > 1)
            .then(|| quote!(__rt::Source::require(#cursor, const { __rt::span(#fields, #index, #end).min_bits() })?;))
    }

    fn step(&self, index: usize, direction: Direction) -> TokenStream {
        let (cursor, list, tag, name) = (local("cursor"), local("list"), local("tag"), field_local(index));
        let ty = self.fields[index].ty;
        // An error about the codec then has the span of the one about the type, and is not repeated.
        let inferred = quote_spanned!(self.fields[index].shape.leaf().span()=> _);
        let is_tag = index == 0 && self.variant.is_some_and(|(_, variant)| variant.tag.is_none());
        let codec = codec::expand(&self.fields[index], &|name| self.resolve(name, index, direction));
        match direction {
            Direction::Read if is_tag => quote!(let #name: #ty = #tag.keep(#cursor)?;),
            Direction::Write if is_tag => quote!(#list.write_other_tag(#cursor, #name)?;),
            Direction::Read => quote!(let #name = #list.read::<#ty, #inferred, _>(#cursor, #index, #codec)?;),
            Direction::Write => quote!(#list.write::<#ty, #inferred, _>(#cursor, #index, #codec, #name)?;),
        }
    }

    /// Fields are values when reading and references when writing; an expression sees a value.
    fn resolve(&self, name: &Ident, before: usize, direction: Direction) -> Option<TokenStream> {
        let located = |mut local: Ident| {
            local.set_span(generated(name.span()));
            local
        };
        if let Some(index) = self.fields[..before].iter().position(|field| field.is_called(name)) {
            let local = located(field_local(index));
            let value =
                if direction == Direction::Read { quote!(#local) } else { quote_spanned!(local.span()=> (*#local)) };
            let field = &self.fields[index];
            let is_parameter = |name: &Ident| self.layout.has_type_parameter(name);
            let is_generic = matches!(&field.shape, Shape::Leaf(ty) if mentions(ty.to_token_stream(), &is_parameter));
            let is_integer = field.is_integer() || field.range_of_numbers().is_some();
            return Some(if is_generic && is_integer { run_time::generic_integer(&value) } else { value });
        }
        let local =
            located(ctx_local(self.layout.ctx().iter().position(|parameter| parameter.name.unraw() == name.unraw())?));
        Some(quote!(#local))
    }
}
