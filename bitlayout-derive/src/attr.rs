//! Parses `#[layout(...)]` and doc comments. What the values mean together is for `valid`.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{
    Attribute, Expr, ExprClosure, Ident, Lit, LitStr, Meta, Path, Token, Type, parenthesized, parse_quote_spanned,
};

use crate::errors::Errors;
use crate::expr::syntax::bare;
use crate::keys::{self, Place};

/// One attribute, with its key for error spans.
pub struct Attr<T> {
    pub key: Ident,
    pub value: T,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Lsb,
    Msb,
}

/// A name and a type in `ctx(...)`.
pub struct Parameter {
    pub name: Ident,
    pub ty: Type,
}

impl Parse for Parameter {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let name = input.parse()?;
        input.parse::<Token![:]>()?;
        Ok(Self { name, ty: input.parse()? })
    }
}

/// What is in `state(...)`.
pub struct State {
    pub parameter: Parameter,
    pub first: Expr,
}

impl Parse for State {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let parameter = input.parse()?;
        input.parse::<Token![=]>()?;
        Ok(Self { parameter, first: input.parse()? })
    }
}

/// The attributes of a type, a variant or a field. Only those that suit the place are set.
#[derive(Default)]
pub struct Attrs {
    pub doc: String,
    /// What the schema shows of a field's attributes.
    pub text: Vec<String>,
    /// One of them did not parse, so the others may be misleading.
    pub broken: bool,
    pub bits: Option<Attr<Expr>>,
    pub bytes: Option<Attr<Expr>>,
    pub order: Option<Attr<Order>>,
    /// `order = inherit`.
    pub inherit: Option<Attr<()>>,
    /// `order = expr`.
    pub chosen_order: Option<Attr<Expr>>,
    /// As the order that implies it: `Lsb` for `little`.
    pub endian: Option<Attr<Order>>,
    pub magic: Option<Attr<Expr>>,
    pub validate: Option<Attr<Expr>>,
    pub ctx: Option<Attr<Vec<Parameter>>>,
    /// Whether it is deku.
    pub backend: Option<Attr<bool>>,
    pub crate_path: Option<Attr<Path>>,
    pub accessors: Option<Attr<()>>,
    pub packed: Option<Attr<Ident>>,
    pub span: Option<Attr<Expr>>,
    pub tag: Option<Attr<Expr>>,
    pub tag_bits: Option<Attr<Expr>>,
    pub other: Option<Attr<()>>,
    pub pad_before: Option<Attr<Expr>>,
    pub pad_after: Option<Attr<Expr>>,
    pub at: Option<Attr<Expr>>,
    pub range: Option<Attr<Expr>>,
    pub none: Option<Attr<Expr>>,
    pub count: Option<Attr<Expr>>,
    pub prefix: Option<Attr<Type>>,
    pub terminator: Option<Attr<Expr>>,
    pub rest: Option<Attr<()>>,
    pub when: Option<Attr<Expr>>,
    pub planes: Option<Attr<()>>,
    pub varint: Option<Attr<Expr>>,
    pub zigzag: Option<Attr<()>>,
    pub with: Option<Attr<Path>>,
    pub args: Option<Attr<Vec<Expr>>>,
    pub byte_prefix: Option<Attr<Type>>,
    pub fill: Option<Attr<Expr>>,
    pub computed: Option<Attr<Expr>>,
    pub checksum: Option<Attr<Expr>>,
    pub over: Option<Attr<Expr>>,
    pub until: Option<Attr<ExprClosure>>,
    pub state: Option<Attr<Vec<State>>>,
    pub next: Option<Attr<ExprClosure>>,
    pub skip: Option<Attr<Option<Expr>>>,
    pub via: Option<Attr<Type>>,
    pub scale: Option<Attr<Expr>>,
    pub bias: Option<Attr<Expr>>,
    pub pad_with: Option<Attr<Expr>>,
    pub align_before: Option<Attr<Expr>>,
    pub align_after: Option<Attr<Expr>>,
    /// Every key, in the order written.
    pub keys: Vec<Ident>,
    /// All of them, as written.
    pub tokens: TokenStream,
}

pub fn key<T>(attr: &Option<Attr<T>>) -> Option<&Ident> {
    attr.as_ref().map(|attr| &attr.key)
}

pub fn value<T>(attr: &Option<Attr<T>>) -> Option<&T> {
    attr.as_ref().map(|attr| &attr.value)
}

impl Attrs {
    /// The first key to be written that is one of `names`.
    pub fn first_of(&self, names: &[&str]) -> Option<&Ident> {
        self.keys.iter().find(|key| names.iter().any(|name| key == name))
    }

    pub fn parse(attributes: &[Attribute], place: Place, errors: &mut Errors) -> Self {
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

    /// The attributes that end a `Vec`, of which there should be one.
    pub fn endings(&self) -> Vec<&Ident> {
        let all = [key(&self.count), key(&self.prefix), key(&self.terminator), key(&self.rest), key(&self.until)];
        all.into_iter().flatten().collect()
    }

    /// On a field, the attribute that gives it a region.
    pub fn region(&self) -> Option<&Ident> {
        key(&self.bytes).or(key(&self.byte_prefix))
    }

    /// `order`, whatever its value.
    pub fn any_order(&self) -> Option<&Ident> {
        key(&self.order).or(key(&self.inherit)).or(key(&self.chosen_order))
    }

    pub fn state(&self) -> Option<&State> {
        value(&self.state)?.first()
    }

    fn parse_order(&mut self, entry: Entry) -> syn::Result<()> {
        let written: Expr = entry.value()?;
        if self.any_order().is_some() {
            return Err(entry.repeated());
        }
        match bare(&written).to_token_stream().to_string().as_str() {
            "lsb" => entry.store(&mut self.order, Order::Lsb),
            "msb" => entry.store(&mut self.order, Order::Msb),
            "inherit" => entry.store(&mut self.inherit, ()),
            _ => entry.store(&mut self.chosen_order, written),
        }
    }

    fn parse_list(&mut self, input: ParseStream, place: Place, errors: &mut Errors) -> syn::Result<()> {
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

    fn parse_one(&mut self, input: ParseStream, place: Place) -> syn::Result<()> {
        let start = input.cursor();
        let key = Ident::parse_any(input)
            .map_err(|error| syn::Error::new(error.span(), "expected the name of an attribute, such as `bits`"))?;
        let name = key.to_string();
        if !place.takes(&name) {
            return Err(syn::Error::new(key.span(), place.refusal(&name)));
        }
        self.keys.push(key.clone());
        let entry = Entry { key, input };
        match name.as_str() {
            "bits" => entry.assigned(&mut self.bits),
            "bytes" => entry.assigned(&mut self.bytes),
            "order" => self.parse_order(entry),
            "endian" => entry.choice(&mut self.endian, [("little", Order::Lsb), ("big", Order::Msb)]),
            "magic" => entry.assigned(&mut self.magic),
            "validate" => entry.assigned(&mut self.validate),
            "ctx" => entry.list(&mut self.ctx),
            "backend" => entry.choice(&mut self.backend, [("native", false), ("deku", true)]),
            "crate" => entry.assigned(&mut self.crate_path),
            "accessors" => entry.flag(&mut self.accessors),
            "packed" => entry.assigned(&mut self.packed),
            "span" => entry.assigned(&mut self.span),
            "tag" => entry.assigned(&mut self.tag),
            "tag_bits" => entry.assigned(&mut self.tag_bits),
            "other" => entry.flag(&mut self.other),
            "pad_before" => entry.assigned(&mut self.pad_before),
            "pad_after" => entry.assigned(&mut self.pad_after),
            "at" => entry.assigned(&mut self.at),
            "range" => entry.assigned(&mut self.range),
            "none" => entry.assigned(&mut self.none),
            "count" => entry.assigned(&mut self.count),
            "prefix" => entry.assigned(&mut self.prefix),
            "terminator" => entry.assigned(&mut self.terminator),
            "rest" => entry.flag(&mut self.rest),
            "when" => entry.assigned(&mut self.when),
            "planes" => entry.flag(&mut self.planes),
            "varint" => entry.assigned(&mut self.varint),
            "zigzag" => entry.flag(&mut self.zigzag),
            "with" => entry.assigned(&mut self.with),
            "byte_prefix" => entry.assigned(&mut self.byte_prefix),
            "fill" => entry.assigned(&mut self.fill),
            "computed" => entry.assigned(&mut self.computed),
            "checksum" => entry.assigned(&mut self.checksum),
            "over" => entry.assigned(&mut self.over),
            "until" => entry.closure(&mut self.until),
            "state" => entry.list(&mut self.state),
            "next" => entry.closure(&mut self.next),
            "skip" => entry.optional(&mut self.skip),
            "via" => entry.assigned(&mut self.via),
            "scale" => entry.assigned(&mut self.scale),
            "bias" => entry.assigned(&mut self.bias),
            "pad_with" => entry.assigned(&mut self.pad_with),
            "align_before" => entry.assigned(&mut self.align_before),
            "align_after" => entry.assigned(&mut self.align_after),
            _ => entry.list(&mut self.args),
        }?;
        let (mut cursor, mut tokens) = (start, TokenStream::new());
        while let Some((token, next)) = cursor.token_tree().filter(|_| cursor < input.cursor()) {
            tokens.extend([token]);
            cursor = next;
        }
        self.tokens.extend(tokens.clone());
        self.text.push(crate::source_text::source_text(tokens));
        Ok(())
    }
}

/// A key, and the input after it.
struct Entry<'a> {
    key: Ident,
    input: ParseStream<'a>,
}

impl Entry<'_> {
    fn misuse(&self, span: Span) -> syn::Error {
        syn::Error::new(span, format!("write `{}` like this: `{}`", self.key, keys::example(&self.key.to_string())))
    }

    fn repeated(&self) -> syn::Error {
        syn::Error::new(self.key.span(), format!("`{}` is given twice; remove one", self.key))
    }

    fn store<T>(self, slot: &mut Option<Attr<T>>, value: T) -> syn::Result<()> {
        if !self.input.is_empty() && !self.input.peek(Token![,]) {
            return Err(self.input.error(format!("expected a comma after `{}`", self.key)));
        }
        if slot.is_some() {
            return Err(self.repeated());
        }
        *slot = Some(Attr { key: self.key, value });
        Ok(())
    }

    fn flag(self, slot: &mut Option<Attr<()>>) -> syn::Result<()> {
        if self.input.peek(Token![=]) {
            return Err(syn::Error::new(self.key.span(), format!("`{0}` takes no value; write just `{0}`", self.key)));
        }
        self.store(slot, ())
    }

    fn value<T: Parse>(&self) -> syn::Result<T> {
        self.input.parse::<Token![=]>().map_err(|_| self.misuse(self.key.span()))?;
        if let Ok(text) = self.input.fork().parse::<LitStr>() {
            let (key, written) = (&self.key, text.token());
            let fix = if key == "magic"
                || key == "terminator"
                || key == "tag" && syn::parse_str::<syn::LitInt>(&text.value()).is_err()
            {
                format!("b{written}")
            } else if key == "fill" {
                format!("b'{}'", text.value())
            } else {
                text.value()
            };
            return Err(syn::Error::new(
                text.span(),
                format!("values are Rust tokens, not strings; write `{key} = {fix}`"),
            ));
        }
        let span = if self.input.is_empty() { self.key.span() } else { self.input.span() };
        self.input.parse().map_err(|_| self.misuse(span))
    }

    fn assigned<T: Parse>(self, slot: &mut Option<Attr<T>>) -> syn::Result<()> {
        let value = self.value()?;
        self.store(slot, value)
    }

    fn optional<T: Parse>(self, slot: &mut Option<Attr<Option<T>>>) -> syn::Result<()> {
        let value = self.input.peek(Token![=]).then(|| self.value()).transpose()?;
        self.store(slot, value)
    }

    /// A closure of one element, or the path of such a function.
    fn closure(self, slot: &mut Option<Attr<ExprClosure>>) -> syn::Result<()> {
        let written: Expr = self.value()?;
        let closure = match bare(&written) {
            Expr::Closure(closure) if closure.inputs.len() == 1 => closure.clone(),
            Expr::Path(function) => parse_quote_spanned!(function.span()=> |__element| #function(__element)),
            _ => return Err(self.misuse(written.span())),
        };
        self.store(slot, closure)
    }

    fn choice<T: Copy>(self, slot: &mut Option<Attr<T>>, choices: [(&str, T); 2]) -> syn::Result<()> {
        let written: Expr = self.value()?;
        let word = bare(&written).to_token_stream().to_string();
        if let Some((_, value)) = choices.iter().find(|(name, _)| *name == word) {
            return self.store(slot, *value);
        }
        let names = || choices.iter().map(|(name, _)| *name);
        let hint = keys::closest(&word, names()).map_or_else(String::new, |name| format!("; did you mean `{name}`?"));
        Err(syn::Error::new_spanned(written, format!("`{}` is {}{hint}", self.key, keys::quoted(names(), " or "))))
    }

    fn list<T: Parse>(self, slot: &mut Option<Attr<Vec<T>>>) -> syn::Result<()> {
        let parse = |input: ParseStream| {
            let content;
            parenthesized!(content in input);
            Punctuated::<T, Token![,]>::parse_terminated(&content)
        };
        let items = parse(self.input).map_err(|_| self.misuse(self.key.span()))?;
        self.store(slot, items.into_iter().collect())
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
