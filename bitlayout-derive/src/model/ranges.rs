//! The fields that `over`, `size_of` and `tag_of` name.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Expr, Ident, RangeLimits};

use super::field::{Field, variable_name};
use crate::syntax::{bare, closest, names, quoted, refuse};

/// A range of consecutive fields, by their indexes.
#[derive(Clone)]
pub struct FieldRange {
    /// `None` if the range starts where the type does, and so includes its magic and its tag.
    pub first: Option<usize>,
    pub last: usize,
    pub tokens: TokenStream,
}

fn index_of(name: &Expr, fields: &[Field], what: &str) -> syn::Result<usize> {
    let name = match bare(name) {
        Expr::Path(path) if let Some(name) = path.path.get_ident() => name,
        _ => {
            return refuse(name, format!("`{what}` takes the name of a field{}", or_range(what)));
        }
    };
    fields.iter().position(|field| field.is_called(name)).ok_or_else(|| {
        let known: Vec<_> = fields.iter().map(|field| variable_name(&field.member)).collect();
        let known = || known.iter().map(String::as_str);
        let hint = match closest(&name.to_string(), known()) {
            Some(field) => format!("did you mean `{field}`?"),
            None => format!("write one of {}", quoted(known(), ", ")),
        };
        syn::Error::new(name.span(), format!("`{what}` names `{name}`, which is not a field here; {hint}"))
    })
}

fn or_range(what: &str) -> &'static str {
    if what == "tag_of" { "" } else { ", or a range such as `first..=last`" }
}

impl FieldRange {
    /// Parses the name of a field, or a range of names. `what` is the attribute or the function that errors name.
    pub fn parse(written: &Expr, fields: &[Field], what: &str) -> syn::Result<Self> {
        let tokens = written.to_token_stream();
        let Expr::Range(range) = bare(written) else {
            return index_of(written, fields, what).map(|index| Self { first: Some(index), last: index, tokens });
        };
        let [first, end] =
            [&range.start, &range.end].map(|name| name.as_ref().map(|name| index_of(name, fields, what)));
        let is_closed = matches!(range.limits, RangeLimits::Closed(_));
        let (first, end) =
            (first.transpose()?, end.transpose()?.map_or(fields.len(), |end| end + usize::from(is_closed)));
        if end <= first.unwrap_or(0) {
            return refuse(tokens, "this range has no field in it; write `first..=last`, with the earlier field first");
        }
        Ok(Self { first, last: end - 1, tokens })
    }

    pub fn indexes(&self) -> std::ops::RangeInclusive<usize> {
        self.first.unwrap_or(0)..=self.last
    }

    /// The field at which measuring the range must start. `None` for the start of the type, which is also where it
    /// starts if alignment inside the range makes its size depend on its offset.
    pub fn measured_from(&self, fields: &[Field]) -> Option<usize> {
        let depends_on_offset = self.indexes().any(|index| {
            let [before, after] = fields[index].alignment().map(Option::is_some);
            before && Some(index) != self.first || after && index != self.last
        });
        self.first.filter(|_| !depends_on_offset)
    }
}

/// A call of `size_of` or `tag_of` in `computed`.
pub enum Query {
    SizeOf(FieldRange),
    /// The index of the field, and the argument as written.
    TagOf(usize, TokenStream),
}

/// A `computed` expression, with a variable in place of each call of `size_of` and `tag_of`.
pub struct Formula {
    pub expr: Expr,
    pub queries: Vec<(Ident, Query)>,
    /// Whether the whole expression is one call of `tag_of`.
    pub is_only_tag_of: bool,
}

impl Formula {
    pub fn parse(written: &Expr, fields: &[Field]) -> syn::Result<Self> {
        let mut queries = Vec::new();
        let expr = syn::parse2(replace_calls(written.to_token_stream(), fields, &mut queries)?)?;
        let is_only_tag_of = matches!(bare(written), Expr::Call(call) if matches!(&*call.func, Expr::Path(path) if path.path.is_ident("tag_of")));
        if let Some(own) = names(&expr).into_iter().find(|name| name == "self") {
            return refuse(own, "an expression sees fields by their names; remove `self.`");
        }
        Ok(Self { expr, queries, is_only_tag_of })
    }

    pub fn ranges(&self) -> impl Iterator<Item = &FieldRange> {
        self.queries.iter().filter_map(|(_, query)| if let Query::SizeOf(range) = query { Some(range) } else { None })
    }
}

/// Replaces each call with a variable, and adds it to `queries`. Works on tokens, to find calls inside macros too.
fn replace_calls(tokens: TokenStream, fields: &[Field], queries: &mut Vec<(Ident, Query)>) -> syn::Result<TokenStream> {
    let mut replaced: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let TokenTree::Group(group) = token else {
            replaced.push(token);
            continue;
        };
        let function = match &replaced[..] {
            [.., TokenTree::Punct(before), _] if matches!(before.as_char(), '.' | ':') => None,
            [.., TokenTree::Ident(name)] if group.delimiter() == Delimiter::Parenthesis => Some(name),
            _ => None,
        };
        let query = match function {
            Some(name) if name == "size_of" || name == "tag_of" => {
                let what = name.to_string();
                let usage =
                    |_| syn::Error::new(group.span(), format!("`{what}` takes the name of a field{}", or_range(&what)));
                let argument: Expr = syn::parse2(group.stream()).map_err(usage)?;
                if name == "size_of" {
                    Query::SizeOf(FieldRange::parse(&argument, fields, &what)?)
                } else {
                    Query::TagOf(index_of(&argument, fields, &what)?, group.stream())
                }
            }
            _ => {
                let mut inner = Group::new(group.delimiter(), replace_calls(group.stream(), fields, queries)?);
                inner.set_span(group.span());
                replaced.push(inner.into());
                continue;
            }
        };
        let span = replaced.pop().map_or(group.span(), |name| name.span());
        let variable = format_ident!("__query{}", queries.len(), span = span);
        // An `Option` field may have no tag, which matters only in a branch that is taken.
        replaced.extend(if let Query::TagOf(..) = query { quote!(#variable.unwrap()) } else { quote!(#variable) });
        queries.push((variable, query));
    }
    Ok(replaced.into_iter().collect())
}
