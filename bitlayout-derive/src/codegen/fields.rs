//! Generates the statements that read or write the fields of a struct or of one variant.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

use super::codec::{CodecBuilder, CodecUse};
use super::expr::run_time;
use super::locals::{ctx_variable, field_local, local, located, numbered};
use super::{schema, tags};
use crate::analysis::{EncodeStep, FieldGroup};
use crate::model::TypeShape;
use crate::syntax::mentions;

/// Whether the code reads or writes, which decides the values that the names in an expression stand for.
#[derive(Clone, Copy)]
pub enum Direction<'a> {
    /// A name stands for the value that has been read.
    Reading,
    /// A name stands for the value that one of these steps has computed, or else for what its field holds.
    Writing(&'a [EncodeStep]),
}

impl FieldGroup<'_> {
    /// The `FieldList` through which each field is read or written, so that an error gets the field's name.
    pub(super) fn list(&self) -> TokenStream {
        let variant = self.variant.map_or(0, |(index, _)| index);
        quote!(__rt::FieldList(<Self as __bitlayout::Layout>::__SCHEMA, #variant))
    }

    /// The slice of the `Schema` that describes these fields.
    pub(super) fn in_schema(&self) -> TokenStream {
        let variant = self.variant.iter().map(|(index, _)| index);
        quote!(<Self as __bitlayout::Layout>::__SCHEMA #(.variants[#variant])* .fields)
    }

    /// The value made of the field locals, which is also the pattern that binds them.
    pub(super) fn construct(&self) -> TokenStream {
        let variant = self.variant.map(|(_, variant)| variant.name).into_iter();
        let (members, locals) =
            (self.fields.iter().map(|field| &field.member), (0..self.fields.len()).map(field_local));
        quote!(Self #(::#variant)* { #(#members: #locals),* })
    }

    /// Binds the field locals to a struct's fields. Under `#[repr(packed)]` the fields are copied first.
    pub(super) fn borrow(&self) -> TokenStream {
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

    /// An expression that reads the fields and gives the value.
    pub(super) fn read(&self) -> TokenStream {
        let (cursor, list) = (local("cursor"), self.list());
        let chosen = self.variant.map(|_| quote!(#list.chosen(#cursor);));
        let (steps, value) = (self.steps(Direction::Reading), self.construct());
        let end = self.layout.ctx_tag().map(|_| quote!(__rt::Source::end_variant(#cursor)?;));
        quote!({ #chosen #steps #end #value })
    }

    /// The statements that write the fields, whose locals must be bound.
    pub(super) fn write(&self) -> TokenStream {
        self.steps(Direction::Writing(&self.schedule.steps))
    }

    fn steps(&self, direction: Direction) -> TokenStream {
        let (list, list_local) = (self.list(), local("list"));
        let mut steps = if self.fields.is_empty() { TokenStream::new() } else { quote!(let #list_local = #list;) };
        if let Direction::Writing(_) = direction {
            steps.extend(self.scheduled_steps());
        }
        let (cursor, word) = (local("cursor"), local("word"));
        let first_spanned = self.fields.iter().position(|field| field.attrs.span.is_some());
        let (head, head_len) = (local("head"), if let Direction::Writing(_) = direction { self.head_len() } else { 0 });
        if head_len > 0 {
            steps.extend(quote!(let #head = __rt::Head::empty();));
        }
        for index in 0..self.fields.len() {
            if head_len > 0 && index == head_len {
                steps.extend(quote!(#head.put(#cursor)?;));
            }
            if Some(index) == first_spanned {
                let (start, fields) =
                    (schema::start_of_fields(self.layout, self.variant.map(|(_, variant)| variant)), self.in_schema());
                let total = quote!(<Self as __bitlayout::Layout>::__SCHEMA.size.min_bits() as __rt::u32);
                let sizes = quote!(const { (__rt::head_bits(#start, #fields), #total) });
                steps.extend(match direction {
                    Direction::Reading => quote!(let #word = __rt::SpanWord::take(#cursor, #sizes)?;),
                    Direction::Writing(_) => quote!(let #word = __rt::SpanWord::empty(#cursor, #sizes);),
                });
            }
            let (require, own) = match direction {
                Direction::Reading => (self.require(index), self.read_field(index)),
                Direction::Writing(_) => (None, self.write_field(index, direction)),
            };
            if !self.fields[index].has_padding_or_magic() && self.schedule.checksums.is_empty() {
                steps.extend(require.into_iter().chain([own]));
                continue;
            }
            let [mark_start, mark_end] = self.marks(index);
            let (before, magic, after) =
                (self.padding(index, 0, direction), self.magic(index, direction), self.padding(index, 1, direction));
            let checksums = self.checksums_after(index, direction);
            steps.extend(quote!(#require #before #magic #mark_start #own #mark_end #checksums #after));
        }
        if let (Some(_), Direction::Writing(_)) = (first_spanned, direction) {
            steps.extend(quote!(#word.put(#cursor)?;));
        }
        steps
    }

    /// A single bounds check for the run of fixed-size fields that starts at `index`.
    fn require(&self, index: usize) -> Option<TokenStream> {
        let (end, cursor, fields) = (self.bounds_check_end(index)?, local("cursor"), self.in_schema());
        Some(quote!(__rt::Source::require(#cursor, const { __rt::span(#fields, #index, #end).min_bits() })?;))
    }

    /// The generic arguments of a call that reads or writes field `index`: its type, and `_` for its codec and its
    /// cursor.
    pub(super) fn types(&self, index: usize) -> TokenStream {
        // With the type's span on the codec, the compiler reports a type that is no layout only once.
        let (ty, inferred) = (self.fields[index].ty, quote_spanned!(self.fields[index].shape.leaf().span()=> _));
        quote!(#ty, #inferred, _)
    }

    pub(super) fn codec(&self, index: usize, direction: Direction, purpose: CodecUse) -> TokenStream {
        let (layout, siblings, is_writing) = (self.layout, self.fields, matches!(direction, Direction::Writing(_)));
        let scope = &self.scope(index, direction);
        CodecBuilder { layout, siblings, field: &siblings[index], scope, is_writing }.whole(purpose)
    }

    /// The codec of field `index`, directed at the word of its `span` or at the merged first fields if it is in either.
    fn placed_codec(&self, index: usize, direction: Direction, purpose: CodecUse) -> TokenStream {
        let (codec, word, fields) = (self.codec(index, direction, purpose), local("word"), self.in_schema());
        if self.fields[index].attrs.span.is_some() {
            quote!(__rt::InSpan(&#word, const { #fields[#index].span() }, #codec))
        } else if matches!(direction, Direction::Writing(_)) && index < self.head_len() {
            let head = local("head");
            quote!(__rt::InHead(&#head, #codec))
        } else {
            codec
        }
    }

    fn read_field(&self, index: usize) -> TokenStream {
        let (cursor, list, tag, name) = (local("cursor"), local("list"), local("tag"), field_local(index));
        let (field, ty) = (&self.fields[index], self.fields[index].ty);
        let value = match &field.shape {
            _ if field.attrs.skip.is_some() => {
                let value = self.skipped(index, Direction::Reading);
                quote!(#list.skipped(#cursor, #index, #value)?)
            }
            _ if field.takes_no_bits => quote!(#tag.keep(#cursor, #list)?),
            TypeShape::Array(..) if self.keeps_tag(index) => quote!(#tag.keep_letters(#cursor, #list.0)),
            _ if self.keeps_tag(index) => quote!(#tag.keep(#cursor)?),
            _ => {
                let (types, codec) = (self.types(index), self.placed_codec(index, Direction::Reading, CodecUse::Whole));
                return quote!(let #name = #list.read::<#types>(#cursor, #index, #codec)?;);
            }
        };
        quote!(let #name: #ty = #value;)
    }

    fn write_field(&self, index: usize, direction: Direction) -> TokenStream {
        let (cursor, list, name, field) = (local("cursor"), local("list"), field_local(index), &self.fields[index]);
        match &field.shape {
            _ if field.takes_no_bits => return TokenStream::new(),
            _ if let Some((_, variant)) = self.variant.filter(|_| self.keeps_tag(index)) => {
                let (own, is_own, bits) = (local("own"), tags::is_own(self.layout, variant), variant.tag_width());
                let write = match field.shape {
                    TypeShape::Array(..) => quote!(write_kept_letters(#cursor, #name, #own)),
                    _ => quote!(write_kept_tag(#cursor, #name, #bits, #own)),
                };
                return quote!(let #own = #is_own; #list.#write?;);
            }
            _ if field.attrs.checksum.is_some() => return self.write_checksum(index, direction),
            _ => {}
        }
        let measured = self.schedule.steps.contains(&EncodeStep::Size(index)).then(|| numbered("measured", index));
        let (types, codec) = (
            self.types(index),
            self.placed_codec(index, direction, measured.as_ref().map_or(CodecUse::Whole, CodecUse::AsMeasured)),
        );
        if field.attrs.computed.is_none() {
            return quote!(#list.write::<#types>(#cursor, #index, #codec, #name)?;);
        }
        let computed = numbered("computed", index);
        quote!(#list.write_computed::<#types>(#cursor, #index, #codec, &#computed, "computed")?;)
    }

    /// The local that holds field `index`, or when writing a reference to it.
    pub(super) fn value_local(&self, index: usize, direction: Direction) -> Ident {
        match direction {
            Direction::Writing(done) if done.contains(&EncodeStep::Value(index)) => numbered("seen", index),
            _ => field_local(index),
        }
    }

    /// The scope of an expression that can see the context and the fields up to `before`.
    pub(super) fn scope(&self, before: usize, direction: Direction) -> impl Fn(&Ident) -> Option<TokenStream> {
        move |name| self.resolve(name, before, direction)
    }

    /// The value that `name` stands for in the scope of the fields up to `before`.
    pub(super) fn resolve(&self, name: &Ident, before: usize, direction: Direction) -> Option<TokenStream> {
        let Some(index) = self.fields[..before].iter().position(|field| field.is_called(name)) else {
            return ctx_variable(self.layout, name);
        };
        let (field, local) = (&self.fields[index], located(self.value_local(index, direction), name));
        let value =
            if let Direction::Reading = direction { quote!(#local) } else { quote_spanned!(local.span()=> (*#local)) };
        let is_parameter = |name: &Ident| self.layout.has_type_parameter(name);
        let is_generic = matches!(&field.shape, TypeShape::Leaf(ty) if mentions(ty.to_token_stream(), &is_parameter));
        let is_integer = field.is_integer() || field.range_of_numbers().is_some();
        Some(if is_generic && is_integer { run_time::generic_integer(&value) } else { value })
    }
}
