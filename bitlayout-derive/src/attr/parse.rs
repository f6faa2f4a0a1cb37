//! Parses the `#[layout(...)]` attributes and the doc comment of one item. A bad attribute is reported and skipped, so
//! that the rest are still read.

use proc_macro2::{TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::parse::discouraged::Speculative;
use syn::{Attribute, Expr, Ident, Lit, Meta, Token};

use super::place::AttrPlace;
use super::table::Attrs;
use super::value::ValueParser;
use crate::syntax::{Errors, bare, refuse};

impl Attrs {
    /// Parses the `attributes` of an item of the kind `place`.
    pub fn parse(attributes: &[Attribute], place: AttrPlace, errors: &mut Errors) -> Self {
        let mut attrs = Self { doc: doc(attributes), ..Self::default() };
        let before = errors.count();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("layout")) {
            if !matches!(attribute.meta, Meta::List(_)) {
                errors.at(attribute, "write the attributes in parentheses: `#[layout(bits = 4)]`");
            } else if let Err(error) =
                attribute.parse_args_with(|input: ParseStream| attrs.parse_list(input, place, errors))
            {
                errors.push(error);
            }
        }
        attrs.broken = errors.count() > before;
        attrs
    }

    fn parse_list(&mut self, input: ParseStream, place: AttrPlace, errors: &mut Errors) -> syn::Result<()> {
        while !input.is_empty() {
            let attempt = input.fork();
            match self.parse_one(&attempt, place) {
                Ok(()) => input.advance_to(&attempt),
                Err(error) => {
                    errors.push(error);
                    while !input.is_empty() && !input.peek(Token![,]) {
                        input.parse::<TokenTree>()?;
                    }
                }
            }
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(())
    }

    fn parse_one(&mut self, input: ParseStream, place: AttrPlace) -> syn::Result<()> {
        let start = input.cursor();
        let name = Ident::parse_any(input)
            .map_err(|error| syn::Error::new(error.span(), "expected the name of an attribute, such as `bits`"))?;
        let key = place.look_up(&name.to_string()).or_else(|message| refuse(&name, message))?;
        self.written.push((key, name.clone()));
        self.parse_value(ValueParser { key, name, input })?;
        let (mut cursor, mut tokens) = (start, TokenStream::new());
        while let Some((token, next)) = cursor.token_tree().filter(|_| cursor < input.cursor()) {
            tokens.extend([token]);
            cursor = next;
        }
        self.tokens.push(tokens);
        Ok(())
    }
}

fn doc(attributes: &[Attribute]) -> String {
    let lines =
        attributes.iter().filter(|attribute| attribute.path().is_ident("doc")).filter_map(|attribute| {
            match bare(&attribute.meta.require_name_value().ok()?.value) {
                Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) => Some(text.value().trim().to_owned()),
                _ => None,
            }
        });
    lines.collect::<Vec<_>>().join("\n").trim().to_owned()
}
