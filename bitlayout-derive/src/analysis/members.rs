//! Which members of a nested value an expression can see. The encoder reads a value back only if one of those members
//! may be rewritten.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprClosure, Ident, Pat};

use crate::model::Field;
use crate::syntax::{names, without_repeats};

/// Functions that look into an element only through a closure, whose tokens are searched too.
const TRANSPARENT: &[&str] = &[
    "Some",
    "all",
    "and_then",
    "any",
    "as_ref",
    "count",
    "filter",
    "first",
    "get",
    "is_empty",
    "is_none",
    "is_some",
    "is_some_and",
    "iter",
    "last",
    "len",
    "map",
    "map_or",
    "sum",
    "unwrap",
    "unwrap_or",
];

/// Whether `expr` uses more of `field` than its length or its presence.
pub fn inspects(expr: &Expr, field: &Field) -> bool {
    // On a type of the user's own, `len` and `is_some` may mean anything.
    let is_container = field.shape.has_elements() || field.attrs.when.is_some();
    let used = if is_container { names_beyond_lengths(expr) } else { names(expr) };
    used.iter().any(|name| field.is_called(name))
}

/// The variables of which `expr` uses more than the length or the presence.
fn names_beyond_lengths(expr: &Expr) -> Vec<Ident> {
    struct Eraser;

    impl VisitMut for Eraser {
        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            match expr {
                Expr::MethodCall(call)
                    if matches!(*call.receiver, Expr::Path(_))
                        && ["len", "is_empty", "is_some", "is_none"].iter().any(|name| call.method == name) =>
                {
                    *expr = Expr::Verbatim(TokenStream::new());
                }
                _ => visit_mut::visit_expr_mut(self, expr),
            }
        }
    }

    let mut rest = expr.clone();
    Eraser.visit_expr_mut(&mut rest);
    names(&rest)
}

/// The names in `exprs` that could be fields of a nested layout. `None` if a function call may use any field.
pub fn members<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Option<Vec<String>> {
    let mut names = Vec::new();
    exprs.into_iter().try_for_each(|expr| gather(expr.to_token_stream(), &mut names))?;
    Some(without_repeats(names))
}

/// The fields of a list's element that `closure` may use. If the closure only ever follows the element with a field's
/// name, then no function that it calls sees the other fields.
pub fn members_of_element(closure: &ExprClosure) -> Option<Vec<String>> {
    let mut names = Vec::new();
    match closure.inputs.first() {
        Some(Pat::Ident(element))
            if element.subpat.is_none()
                && gather_fields(closure.body.to_token_stream(), &element.ident, &mut names).is_some() =>
        {
            Some(without_repeats(names))
        }
        _ => members([&Expr::Closure(closure.clone())]),
    }
}

fn gather_fields(tokens: TokenStream, element: &Ident, names: &mut Vec<String>) -> Option<()> {
    let tokens: Vec<_> = tokens.into_iter().collect();
    for (index, token) in tokens.iter().enumerate() {
        match (token, &tokens[index + 1..]) {
            (TokenTree::Group(group), _) => gather_fields(group.stream(), element, names)?,
            // A macro may find the element in a string.
            (TokenTree::Punct(bang), [TokenTree::Group(_), ..]) if bang.as_char() == '!' => return None,
            (TokenTree::Ident(name), after) if name == element => {
                let [TokenTree::Punct(dot), TokenTree::Ident(field), after @ ..] = after else { return None };
                let is_method = match after.first() {
                    Some(TokenTree::Punct(colon)) => colon.as_char() == ':',
                    next => matches!(next, Some(TokenTree::Group(call)) if call.delimiter() == Delimiter::Parenthesis),
                };
                (dot.as_char() == '.' && !is_method).then_some(())?;
                names.push(field.to_string().trim_start_matches("r#").into());
            }
            _ => {}
        }
    }
    Some(())
}

fn gather(tokens: TokenStream, names: &mut Vec<String>) -> Option<()> {
    let (mut function, mut is_member) = (None, false);
    for token in tokens {
        match &token {
            TokenTree::Group(group) => {
                let is_call = group.delimiter() == Delimiter::Parenthesis;
                function
                    .filter(|name: &String| is_call && !TRANSPARENT.contains(&name.as_str()))
                    .is_none()
                    .then_some(())?;
                gather(group.stream(), names)?;
            }
            TokenTree::Ident(name) => names.push(name.to_string().trim_start_matches("r#").into()),
            TokenTree::Literal(index) if is_member => names.extend(index.to_string().split('.').map(String::from)),
            _ => {}
        }
        is_member = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '.');
        function = matches!(token, TokenTree::Ident(_)).then(|| token.to_string());
    }
    Some(())
}
