//! The kinds of value that an attribute can take. The type in an attribute's row chooses one of the parsers here.

use proc_macro2::Span;
use quote::ToTokens;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, ExprClosure, Ident, LitInt, LitStr, Path, Token, Type, parenthesized, parse_quote_spanned};

use super::query::Attr;
use super::row::Unquoted;
use super::table::AttrKey;
use crate::syntax::{bare, closest, quoted, refuse};

/// A type that the table can name as the value of an attribute.
pub trait AttrValue {
    /// Parses what follows the attribute's name.
    fn parse(parser: &ValueParser) -> syn::Result<Self>
    where
        Self: Sized;

    /// The value, if it is one expression.
    fn as_expr(&self) -> Option<&Expr> {
        None
    }
}

/// A flag, which is only its name.
impl AttrValue for () {
    fn parse(parser: &ValueParser) -> syn::Result<Self> {
        let name = &parser.name;
        if parser.input.peek(Token![=]) {
            return refuse(name, format!("`{name}` takes no value; write just `{name}`"));
        }
        Ok(())
    }
}

impl AttrValue for Expr {
    fn parse(parser: &ValueParser) -> syn::Result<Self> {
        parser.assigned()
    }

    fn as_expr(&self) -> Option<&Expr> {
        Some(self)
    }
}

/// A flag that may have an expression.
impl AttrValue for Option<Expr> {
    fn parse(parser: &ValueParser) -> syn::Result<Self> {
        parser.input.peek(Token![=]).then(|| parser.assigned()).transpose()
    }
}

impl AttrValue for Type {
    fn parse(parser: &ValueParser) -> syn::Result<Self> {
        parser.assigned()
    }
}

impl AttrValue for Path {
    fn parse(parser: &ValueParser) -> syn::Result<Self> {
        parser.assigned()
    }
}

impl AttrValue for Ident {
    fn parse(parser: &ValueParser) -> syn::Result<Self> {
        parser.assigned()
    }
}

/// A closure of one list element, or the path of such a function.
impl AttrValue for ExprClosure {
    fn parse(parser: &ValueParser) -> syn::Result<Self> {
        let written: Expr = parser.assigned()?;
        match bare(&written) {
            Expr::Closure(closure) if closure.inputs.len() == 1 => Ok(closure.clone()),
            Expr::Path(function) => Ok(parse_quote_spanned!(function.span()=> |__element| #function(__element))),
            _ => Err(parser.misuse(written.span())),
        }
    }
}

/// A list in parentheses.
impl<T: Parse> AttrValue for Vec<T> {
    fn parse(parser: &ValueParser) -> syn::Result<Self> {
        let parse = |input: ParseStream| {
            let content;
            parenthesized!(content in input);
            Punctuated::<T, Token![,]>::parse_terminated(&content)
        };
        Ok(parse(parser.input).map_err(|_| parser.misuse(parser.name.span()))?.into_iter().collect())
    }
}

/// The bit order: whether the first field takes the least or the most significant bits.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Lsb,
    Msb,
}

/// The value of `order`.
pub enum OrderValue {
    Fixed(Order),
    /// The order of the containing layout.
    Inherit,
    /// An expression that gives the order at run time.
    Chosen(Box<Expr>),
}

impl AttrValue for OrderValue {
    fn parse(parser: &ValueParser) -> syn::Result<Self> {
        let written: Expr = parser.assigned()?;
        Ok(match bare(&written).to_token_stream().to_string().as_str() {
            "lsb" => Self::Fixed(Order::Lsb),
            "msb" => Self::Fixed(Order::Msb),
            "inherit" => Self::Inherit,
            _ => Self::Chosen(written.into()),
        })
    }

    fn as_expr(&self) -> Option<&Expr> {
        if let Self::Chosen(expr) = self { Some(expr) } else { None }
    }
}

/// The value of `endian`.
#[derive(Clone, Copy, PartialEq)]
pub enum Endian {
    Little,
    Big,
}

impl Endian {
    /// The bit order whose integers have this byte order.
    pub fn order(self) -> Order {
        if self == Self::Little { Order::Lsb } else { Order::Msb }
    }
}

impl AttrValue for Endian {
    fn parse(parser: &ValueParser) -> syn::Result<Self> {
        parser.choice(&[("little", Self::Little), ("big", Self::Big)])
    }
}

/// The value of `backend`.
#[derive(Clone, Copy, PartialEq)]
pub enum Backend {
    Native,
    Deku,
}

impl AttrValue for Backend {
    fn parse(parser: &ValueParser) -> syn::Result<Self> {
        parser.choice(&[("native", Self::Native), ("deku", Self::Deku)])
    }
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

/// The contents of `state(...)`: a variable that each element of a list passes to the next, and its first value.
pub struct ListState {
    pub parameter: Parameter,
    pub first: Expr,
}

impl Parse for ListState {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let parameter = input.parse()?;
        input.parse::<Token![=]>()?;
        Ok(Self { parameter, first: input.parse()? })
    }
}

/// The input after an attribute's name, with what the errors about its value need.
pub struct ValueParser<'a> {
    pub(super) key: AttrKey,
    pub(super) name: Ident,
    pub(super) input: ParseStream<'a>,
}

impl ValueParser<'_> {
    pub(super) fn parse_into<T: AttrValue>(self, slot: &mut Option<Attr<T>>) -> syn::Result<()> {
        let (value, name) = (T::parse(&self)?, self.name);
        if !self.input.is_empty() && !self.input.peek(Token![,]) {
            return Err(self.input.error(format!("expected a comma after `{name}`")));
        } else if slot.is_some() {
            return refuse(&name, format!("`{name}` is given twice; remove one"));
        }
        *slot = Some(Attr { key: name, value });
        Ok(())
    }

    fn misuse(&self, span: Span) -> syn::Error {
        syn::Error::new(span, format!("write `{}` like this: `{}`", self.name, self.key.row().example))
    }

    /// Parses `= value`.
    fn assigned<T: Parse>(&self) -> syn::Result<T> {
        self.input.parse::<Token![=]>().map_err(|_| self.misuse(self.name.span()))?;
        if let Ok(text) = self.input.fork().parse::<LitStr>() {
            let fix = match self.key.row().unquoted {
                Unquoted::Tokens => text.value(),
                Unquoted::NumberOrByteString if syn::parse_str::<LitInt>(&text.value()).is_ok() => text.value(),
                Unquoted::NumberOrByteString | Unquoted::ByteString => format!("b{}", text.token()),
                Unquoted::Byte => format!("b'{}'", text.value()),
            };
            return refuse(text, format!("values are Rust tokens, not strings; write `{} = {fix}`", self.name));
        }
        let span = if self.input.is_empty() { self.name.span() } else { self.input.span() };
        self.input.parse().map_err(|_| self.misuse(span))
    }

    /// Parses `= word`, for one of the words in `choices`.
    fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> syn::Result<T> {
        let written: Expr = self.assigned()?;
        let word = bare(&written).to_token_stream().to_string();
        if let Some((_, value)) = choices.iter().find(|(name, _)| *name == word) {
            return Ok(*value);
        }
        let names = || choices.iter().map(|(name, _)| *name);
        let hint = closest(&word, names()).map_or_else(String::new, |name| format!("; did you mean `{name}`?"));
        refuse(written, format!("`{}` is {}{hint}", self.name, quoted(names(), " or ")))
    }
}
