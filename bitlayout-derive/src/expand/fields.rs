//! The statements that read or write the fields of a struct or of one variant.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Ident;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use super::codec::{Builder, Use};
use super::tokens::{ctx_local, local};
use super::{schema, tags};
use crate::ast::{Layout, Variant};
use crate::expr::syntax::generated;
use crate::expr::{mentions, run_time};
use crate::field::Field;
use crate::schedule::{Schedule, Step};
use crate::shape::Shape;

/// Which values the names in an expression stand for.
#[derive(Clone, Copy)]
pub enum View<'a> {
    /// Those that have been read.
    Reading,
    /// Those that are stored, or that these steps have worked out.
    Writing(&'a [Step]),
}

pub fn field_local(index: usize) -> Ident {
    numbered("field", index)
}

pub fn numbered(name: &str, index: usize) -> Ident {
    local(&format!("{name}{index}"))
}

pub fn located(mut local: Ident, name: &Ident) -> Ident {
    local.set_span(generated(name.span()));
    local
}

/// What `name` stands for, if it is in the context.
pub fn ctx_variable(layout: &Layout, name: &Ident) -> Option<TokenStream> {
    let index = layout.ctx().iter().position(|parameter| parameter.name.unraw() == name.unraw())?;
    Some(located(ctx_local(index), name).into_token_stream())
}

pub struct Body<'a> {
    pub layout: &'a Layout<'a>,
    pub fields: &'a [Field<'a>],
    pub variant: Option<(usize, &'a Variant<'a>)>,
    pub schedule: Schedule,
}

impl<'a> Body<'a> {
    pub fn new(layout: &'a Layout, fields: &'a [Field], variant: Option<(usize, &'a Variant)>) -> Self {
        Self { layout, fields, variant, schedule: Schedule::new(fields).expect("`valid` has made it once") }
    }

    pub fn list(&self) -> TokenStream {
        let variant = self.variant.map_or(0, |(index, _)| index);
        quote!(__rt::FieldList(<Self as __bitlayout::Layout>::__SCHEMA, #variant))
    }

    /// The schema's form of the fields.
    pub fn in_schema(&self) -> TokenStream {
        let variant = self.variant.iter().map(|(index, _)| index);
        quote!(<Self as __bitlayout::Layout>::__SCHEMA #(.variants[#variant])* .fields)
    }

    /// The value made of the field locals, which is also the pattern that binds them.
    pub fn construct(&self) -> TokenStream {
        let variant = self.variant.map(|(_, variant)| variant.name).into_iter();
        let (members, locals) =
            (self.fields.iter().map(|field| &field.member), (0..self.fields.len()).map(field_local));
        quote!(Self #(::#variant)* { #(#members: #locals),* })
    }

    /// Binds the field locals to a struct's fields. Those of a packed one can only be copied.
    pub fn borrow(&self) -> TokenStream {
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

    pub fn read(&self) -> TokenStream {
        let (cursor, list) = (local("cursor"), self.list());
        let chosen = self.variant.map(|_| quote!(#list.chosen(#cursor);));
        let (steps, value) = (self.steps(View::Reading), self.construct());
        let end = self.layout.given_tag().map(|_| quote!(__rt::Source::end_variant(#cursor)?;));
        quote!({ #chosen #steps #end #value })
    }

    pub fn write(&self) -> TokenStream {
        self.steps(View::Writing(&self.schedule.steps))
    }

    fn steps(&self, view: View) -> TokenStream {
        let (list, list_local) = (self.list(), local("list"));
        let mut steps = if self.fields.is_empty() { TokenStream::new() } else { quote!(let #list_local = #list;) };
        if let View::Writing(_) = view {
            steps.extend(self.work_out());
        }
        let (cursor, word) = (local("cursor"), local("word"));
        let first_spanned = self.fields.iter().position(|field| field.attrs.span.is_some());
        let (head, head_len) = (local("head"), if let View::Writing(_) = view { self.head_len() } else { 0 });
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
                steps.extend(match view {
                    View::Reading => quote!(let #word = __rt::Spanned::take(#cursor, #sizes)?;),
                    View::Writing(_) => quote!(let #word = __rt::Spanned::empty(#cursor, #sizes);),
                });
            }
            let (require, own) = match view {
                View::Reading => (self.require(index), self.read_field(index)),
                View::Writing(_) => (None, self.write_field(index, view)),
            };
            if !self.fields[index].has_surroundings() && self.schedule.checksums.is_empty() {
                steps.extend(require.into_iter().chain([own]));
                continue;
            }
            let [mark_start, mark_end] = self.marks(index);
            let (before, magic, after) =
                (self.padding(index, 0, view), self.magic(index, view), self.padding(index, 1, view));
            let checksums = self.checksums_after(index, view);
            steps.extend(quote!(#require #before #magic #mark_start #own #mark_end #checksums #after));
        }
        if let (Some(_), View::Writing(_)) = (first_spanned, view) {
            steps.extend(quote!(#word.put(#cursor)?;));
        }
        steps
    }

    /// How many of the first fields are written as one number. Only plain ones are, if one is `computed` and a
    /// field of variable size follows.
    fn head_len(&self) -> usize {
        let (mut len, mut bits, mut is_computed) = (0, 0, false);
        for field in self.fields {
            let is_plain = matches!(field.shape, Shape::Leaf(_))
                && field.primitive().is_some()
                && field.attrs.keys.iter().all(|key| key == "bits" || key == "computed");
            match field.literal_width() {
                Some(width @ 1..=56) if is_plain && bits + width <= 56 => bits += width,
                _ => break,
            }
            (len, is_computed) = (len + 1, is_computed || field.attrs.computed.is_some());
        }
        let is_head = len > 1 && is_computed && self.fields[len..].iter().any(|field| field.varying().is_some());
        if is_head && self.schedule.checksums.is_empty() && !self.keeps_tag(0) { len } else { 0 }
    }

    /// One bounds check for a run of fields after a variable one. The first run's is made before
    /// `__read` is called.
    fn require(&self, index: usize) -> Option<TokenStream> {
        self.fields[index.checked_sub(1)?].varying()?;
        let end = index + self.fields[index..].iter().take_while(|field| field.varying().is_none()).count();
        let (cursor, fields) = (local("cursor"), self.in_schema());
        (end - index > 1)
            .then(|| quote!(__rt::Source::require(#cursor, const { __rt::span(#fields, #index, #end).min_bits() })?;))
    }

    fn keeps_tag(&self, index: usize) -> bool {
        index == 0 && self.variant.is_some_and(|(_, variant)| variant.tags.are_kept())
    }

    /// The type of field `index` and a place for that of its codec, for a turbofish.
    pub fn types(&self, index: usize) -> TokenStream {
        // An error about the codec then has the span of the one about the type, and is not repeated.
        let (ty, inferred) = (self.fields[index].ty, quote_spanned!(self.fields[index].shape.leaf().span()=> _));
        quote!(#ty, #inferred, _)
    }

    pub fn codec(&self, index: usize, view: View, purpose: Use) -> TokenStream {
        let (layout, siblings, is_writing) = (self.layout, self.fields, matches!(view, View::Writing(_)));
        let scope = &|name: &Ident| self.resolve(name, index, view);
        Builder { layout, siblings, field: &siblings[index], scope, is_writing }.whole(purpose)
    }

    /// That codec, and for a field with a `span` the way to its bits.
    fn placed_codec(&self, index: usize, view: View, purpose: Use) -> TokenStream {
        let (codec, word, fields) = (self.codec(index, view, purpose), local("word"), self.in_schema());
        if self.fields[index].attrs.span.is_some() {
            quote!(__rt::InSpan(&#word, const { #fields[#index].span() }, #codec))
        } else if matches!(view, View::Writing(_)) && index < self.head_len() {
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
                let value = self.skipped(index, View::Reading);
                quote!(#list.skipped(#cursor, #index, #value)?)
            }
            _ if field.takes_no_bits => quote!(#tag.keep(#cursor, #list)?),
            Shape::Array(..) if self.keeps_tag(index) => quote!(#tag.keep_letters(#cursor, #list.0)),
            _ if self.keeps_tag(index) => quote!(#tag.keep(#cursor)?),
            _ => {
                let (types, codec) = (self.types(index), self.placed_codec(index, View::Reading, Use::Whole));
                return quote!(let #name = #list.read::<#types>(#cursor, #index, #codec)?;);
            }
        };
        quote!(let #name: #ty = #value;)
    }

    fn write_field(&self, index: usize, view: View) -> TokenStream {
        let (cursor, list, name, field) = (local("cursor"), local("list"), field_local(index), &self.fields[index]);
        match &field.shape {
            _ if field.takes_no_bits => return TokenStream::new(),
            _ if let Some((_, variant)) = self.variant.filter(|_| self.keeps_tag(index)) => {
                let (own, is_own, bits) = (local("own"), tags::is_own(self.layout, variant), tags::width(variant));
                let write = match field.shape {
                    Shape::Array(..) => quote!(write_kept_letters(#cursor, #name, #own)),
                    _ => quote!(write_kept_tag(#cursor, #name, #bits, #own)),
                };
                return quote!(let #own = #is_own; #list.#write?;);
            }
            _ if field.attrs.checksum.is_some() => return self.write_checksum(index, view),
            _ => {}
        }
        let measured = self.schedule.steps.contains(&Step::Size(index)).then(|| numbered("measured", index));
        let (types, codec) =
            (self.types(index), self.placed_codec(index, view, measured.as_ref().map_or(Use::Whole, Use::AsMeasured)));
        if field.attrs.computed.is_none() {
            return quote!(#list.write::<#types>(#cursor, #index, #codec, #name)?;);
        }
        let worked = numbered("worked", index);
        quote!(#list.write_worked::<#types>(#cursor, #index, #codec, &#worked, "computed")?;)
    }

    /// The local that holds field `index`, or when writing a reference to it.
    pub fn holder(&self, index: usize, view: View) -> Ident {
        match view {
            View::Writing(done) if done.contains(&Step::Value(index)) => numbered("seen", index),
            _ => field_local(index),
        }
    }

    /// What `name` stands for where the fields up to `before` are known. An expression sees a value.
    pub fn resolve(&self, name: &Ident, before: usize, view: View) -> Option<TokenStream> {
        let Some(index) = self.fields[..before].iter().position(|field| field.is_called(name)) else {
            return ctx_variable(self.layout, name);
        };
        let (field, local) = (&self.fields[index], located(self.holder(index, view), name));
        let value = if let View::Reading = view { quote!(#local) } else { quote_spanned!(local.span()=> (*#local)) };
        let is_parameter = |name: &Ident| self.layout.has_type_parameter(name);
        let is_generic = matches!(&field.shape, Shape::Leaf(ty) if mentions(ty.to_token_stream(), &is_parameter));
        let is_integer = field.is_integer() || field.range_of_numbers().is_some();
        Some(if is_generic && is_integer { run_time::generic_integer(&value) } else { value })
    }
}
