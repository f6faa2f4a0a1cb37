//! Collects a layout's assertions and warnings, and generates the assertions on the type and its tags.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::Type;

use crate::analysis::{FieldGroup, Lint, has_literal_tags, is_const_field, lints, rename_lifetimes};
use crate::codegen::locals::local;
use crate::codegen::tokens::{element, own_schema};
use crate::codegen::{const_field, schema, tags};
use crate::model::{Layout, TagEntry, TagSet, Variant};
use crate::syntax::{ends, replace_self};

/// Returns the item for the `Layout` impl, and the free items.
///
/// The assertions of a non-generic type are free constants, which `cargo check` evaluates. Those of a generic type are
/// an associated constant, because they must wait for its arguments.
pub fn expand(layout: &Layout, groups: &[FieldGroup]) -> (TokenStream, TokenStream) {
    let mut checks = Checks { layout, statements: Vec::new() };
    checks.of_type();
    checks.of_packed();
    for group in groups {
        let list = group.in_schema();
        (0..group.fields.len()).for_each(|index| checks.of_field(group.fields, &list, index));
        checks.of_ranges(group, &list);
        checks.of_spans(group, &list);
    }
    let (statements, warning): (_, TokenStream) = (checks.statements.into_iter(), lints(layout).map(warning).collect());
    if layout.has_more_than_lifetimes() {
        return (quote!(const __CHECKS: () = { #(#statements)* };), warning);
    }
    let statements = statements.map(|statement| replace_self(statement, layout.name));
    let statements = statements
        .map(|statement| if layout.is_generic() { rename_lifetimes(layout, statement, "_") } else { statement });
    (TokenStream::new(), quote!(#(const _: () = { #statements };)* #warning))
}

/// A warning, in the form of a deprecation, which is the only kind that a macro can give on stable Rust.
fn warning(Lint { subject, note }: Lint) -> TokenStream {
    quote! {
        const _: () = {
            #[deprecated(note = #note)]
            const fn #subject() {}
            #subject();
        };
    }
}

/// The assertions of one layout. The compiler reports one failure at most from each statement.
pub(super) struct Checks<'a> {
    pub layout: &'a Layout<'a>,
    pub statements: Vec<TokenStream>,
}

/// Calls `check`, a function of `__rt::check`, and panics at the span of `tokens` if it returns a message.
pub(super) fn assertion(tokens: impl ToTokens, check: &TokenStream) -> TokenStream {
    let [first, last] = ends(tokens);
    let message = local("message");
    // A macro call spans from its path to its arguments, which is how it can cover several tokens.
    let (name, arguments) = (quote_spanned!(first=> __rt::panic!), quote_spanned!(last=> ("{}", #message.as_str())));
    quote!(if let __rt::Some(#message) = __rt::check::#check { #name #arguments })
}

impl Checks<'_> {
    pub fn add(&mut self, tokens: impl ToTokens, check: TokenStream) {
        self.statements.push(assertion(tokens, &check));
    }

    fn of_type(&mut self) {
        let layout = self.layout;
        let own = own_schema();
        if let Some((size, _)) = layout.declared_size() {
            self.add(&size.value, quote!(total(#own)));
        }
        if let Some(endian) = layout.word_endian() {
            self.add(&endian.key, quote!(word(#own)));
        }
        if let Some(given) = layout.ctx_tag_type() {
            layout.variants().iter().for_each(|variant| self.of_ctx_tags(given, variant));
        }
        let variants = layout.variants();
        let has_one_length = variants.iter().map(|variant| variant.tag_bits).is_sorted_by(|a, b| a == b);
        // `analysis` has compared literal tags already, unless that needs the order of a container.
        if has_literal_tags(variants) && (layout.order().is_some() || has_one_length) {
            return;
        }
        for (index, variant) in variants.iter().enumerate() {
            let runs =
                tags::bounds(variant).into_iter().map(|[first, last]| quote!(tag_run(#own, #index, #first, #last)));
            let all = runs.chain([quote!(distinct_tags(#own, #index))]);
            self.statements.push(all.map(|check| assertion(&variant.tag_tokens, &check)).collect());
        }
    }

    /// Checks that the tags of `variant` are values of `given`, the type of the tag in the context.
    fn of_ctx_tags(&mut self, given: &Type, variant: &Variant) {
        // A range with no end goes as far as any type.
        let is_open = matches!(&variant.tags, TagSet::Several(runs) if runs.iter().any(|run| matches!(run, TagEntry::Numbers(_, None))));
        for [first, last] in tags::bounds(variant) {
            let last = if is_open { &first } else { &last };
            self.add(&variant.tag_tokens, quote!(given_run(<#given as __bitlayout::Layout>::__ELEMENT, #first, #last)));
        }
        for bits in variant.tags.byte_strings().into_iter().map(|bytes| bytes.len() * 8) {
            self.add(&variant.tag_tokens, quote!(given_letters(<#given as __bitlayout::Layout>::__SCHEMA.size, #bits)));
        }
    }

    fn of_packed(&mut self) {
        let layout = self.layout;
        let fields = layout.fields.iter().filter(|_| layout.attrs.packed.is_some());
        for field in fields.filter(|field| field.is_opaque() && is_const_field(field)) {
            let (element, size, exists) = (element(field), schema::leaf_size(field), const_field::exists(field));
            self.add(field.shape.leaf(), quote!(packed(#element, #exists, #size.min_bits())));
        }
    }
}
