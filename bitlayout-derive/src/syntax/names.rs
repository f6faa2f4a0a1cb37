//! Finds the variables that an expression uses, and replaces them. On the way it expands `matches!`, `format!` captures
//! and calls such as `u32::pow(n, 2)`, so that later passes see plain expressions.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Ident, Pat, Token, parse_quote, parse_quote_spanned};

use super::expr::GUARDED_METHODS;
use super::tokens::{generated, without_repeats};

/// Gives the code that a name in an expression stands for, if the name is a field, a context value or a state.
pub type Scope<'a> = &'a dyn Fn(&Ident) -> Option<TokenStream>;

/// The names that `expr` uses as variables.
pub fn names(expr: &Expr) -> Vec<Ident> {
    let found = std::cell::RefCell::new(Vec::new());
    resolve(expr, &|name| {
        found.borrow_mut().push(name.clone());
        None
    });
    found.into_inner()
}

/// Replaces each variable that `scope` knows with an `Expr::Verbatim` of its code.
pub fn resolve(expr: &Expr, scope: Scope) -> Expr {
    let mut expr = expr.clone();
    Resolver { scope, shadowed: Vec::new() }.visit_expr_mut(&mut expr);
    expr
}

struct Resolver<'a> {
    scope: Scope<'a>,
    /// Names that a closure or a pattern in the expression binds.
    shadowed: Vec<Ident>,
}

/// Expands `matches!` to a `match`, so that its arithmetic can be rewritten.
fn as_match(call: &syn::Macro) -> Option<Expr> {
    call.path.segments.last().filter(|last| last.ident == "matches")?;
    let parse = |input: ParseStream| {
        let (value, _, pattern): (Expr, Token![,], _) =
            (input.parse()?, input.parse()?, Pat::parse_multi_with_leading_vert(input)?);
        let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse::<Expr>()).transpose()?.into_iter();
        input.parse::<Option<Token![,]>>()?;
        Ok(
            parse_quote_spanned!(generated(call.span())=> (match (#value) { #pattern #(if #guard)* => true, _ => false })),
        )
    };
    call.parse_body_with(parse).ok()
}

/// The names that the string of a `format!` captures, as in `"{len}"`.
fn captures(call: &syn::Macro) -> Vec<Ident> {
    let first = call
        .tokens
        .clone()
        .into_iter()
        .next()
        .filter(|_| call.path.segments.last().is_some_and(|last| last.ident == "format"));
    let Some(Ok(text)) = first.map(|token| syn::parse2::<syn::LitStr>(token.into())) else { return Vec::new() };
    let places = text.value().replace("{{", "");
    let names = places.split('{').skip(1).filter_map(|place| place.split(['}', ':']).next());
    let names = without_repeats(names.map(String::from).collect());
    let names =
        names.iter().filter(|name| syn::parse_str::<Ident>(name).is_ok()).map(|name| Ident::new(name, text.span()));
    names.filter(|name| !call.tokens.to_string().contains(&format!(", {name} = "))).collect()
}

/// The type and the method of a path such as `u32::pow`, with its number of arguments.
fn integer_method(function: &Expr) -> Option<(&Ident, &Ident, usize)> {
    let Expr::Path(path) = function else { return None };
    let mut segments = path.path.segments.iter().map(|segment| &segment.ident);
    let (ty, method) = (segments.next()?, segments.next_back()?);
    let width = ty.to_string().strip_prefix(['u', 'i'])?.to_owned();
    let (_, count) = GUARDED_METHODS.iter().find(|(name, _)| method == name)?;
    ["8", "16", "32", "64", "128", "size"].contains(&&*width).then_some((ty, method, *count))
}

/// Turns `u32::pow(n, 2)` into a method call, and `u32::pow` into a closure that makes one.
fn as_method_call(expr: &Expr) -> Option<Expr> {
    if let Expr::Call(call) = expr {
        let ((ty, method, _), mut arguments) = (integer_method(&call.func)?, call.args.iter());
        let receiver = arguments.next()?;
        return Some(parse_quote!(__rt::of_type::<#ty>(#receiver).#method(#(#arguments),*)));
    }
    let (_, _, count) = integer_method(expr)?;
    let arguments = (0..=count).map(|index| format_ident!("__argument{index}"));
    let arguments = quote!(#(#arguments),*);
    Some(parse_quote!(|#arguments| #expr(#arguments)))
}

impl Resolver<'_> {
    fn replacement(&self, name: &Ident) -> Option<TokenStream> {
        if self.shadowed.contains(&name.unraw()) { None } else { (self.scope)(name) }
    }

    /// A macro's arguments have no syntax tree, so there a name is any identifier that stands alone.
    fn resolve_tokens(&self, tokens: TokenStream) -> TokenStream {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let punct = |index: usize| {
            if let Some(TokenTree::Punct(punct)) = tokens.get(index) { Some(punct.as_char()) } else { None }
        };
        let mut out = TokenStream::new();
        for (index, token) in tokens.iter().enumerate() {
            let before = |back: usize| index.checked_sub(back).and_then(punct);
            let is_member = before(1) == Some('.') && before(2) != Some('.');
            let in_path = (before(1), before(2)) == (Some(':'), Some(':')) || punct(index + 1) == Some(':');
            let is_call = matches!(tokens.get(index + 1), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis);
            match token {
                TokenTree::Ident(name) if !is_member && !in_path && !is_call => {
                    out.extend(self.replacement(name).unwrap_or_else(|| name.to_token_stream()));
                }
                TokenTree::Group(group) => {
                    let mut rewritten = Group::new(group.delimiter(), self.resolve_tokens(group.stream()));
                    rewritten.set_span(group.span());
                    rewritten.to_tokens(&mut out);
                }
                _ => token.to_tokens(&mut out),
            }
        }
        out
    }
}

impl VisitMut for Resolver<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let spelt_out = match &*expr {
            Expr::Macro(call) => as_match(&call.mac),
            // The compiler does not honour an invisible group in a derive's output.
            Expr::Group(group) => {
                let inner = &group.expr;
                Some(parse_quote_spanned!(generated(inner.span())=> (#inner)))
            }
            _ => as_method_call(expr),
        };
        if let Some(spelt_out) = spelt_out {
            *expr = spelt_out;
        }
        let outer_names = self.shadowed.len();
        match expr {
            Expr::Path(path) => {
                if let Some(tokens) = path.path.get_ident().and_then(|name| self.replacement(name)) {
                    *expr = Expr::Verbatim(tokens);
                }
            }
            // A function may have a field's name.
            Expr::Call(call) if matches!(*call.func, Expr::Path(_)) => {
                call.args.iter_mut().for_each(|arg| self.visit_expr_mut(arg))
            }
            // The value is visited first, because the pattern's names are not in scope in it.
            Expr::Let(binding) => {
                self.visit_expr_mut(&mut binding.expr);
                return self.visit_pat_mut(&mut binding.pat);
            }
            Expr::ForLoop(each) => {
                self.visit_expr_mut(&mut each.expr);
                self.visit_pat_mut(&mut each.pat);
                self.visit_block_mut(&mut each.body);
            }
            Expr::If(choice) => {
                self.visit_expr_mut(&mut choice.cond);
                self.visit_block_mut(&mut choice.then_branch);
                self.shadowed.truncate(outer_names);
                choice.else_branch.iter_mut().for_each(|(_, rest)| self.visit_expr_mut(rest));
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
        // The names of `let a && let b` reach past the `&&`.
        if !matches!(expr, Expr::Binary(_)) {
            self.shadowed.truncate(outer_names);
        }
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        let outer_names = self.shadowed.len();
        visit_mut::visit_arm_mut(self, arm);
        self.shadowed.truncate(outer_names);
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        local.init.iter_mut().for_each(|init| self.visit_local_init_mut(init));
        self.visit_pat_mut(&mut local.pat);
    }

    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        self.shadowed.push(pattern.ident.unraw());
        visit_mut::visit_pat_ident_mut(self, pattern);
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        field.colon_token.get_or_insert_default();
        self.visit_expr_mut(&mut field.expr);
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let captures =
            captures(call).into_iter().filter_map(|name| self.replacement(&name).map(|value| quote!(, #name = #value)));
        let captures: TokenStream = captures.collect();
        let mut tokens: Vec<_> = self.resolve_tokens(std::mem::take(&mut call.tokens)).into_iter().collect();
        tokens.pop_if(|last| !captures.is_empty() && matches!(last, TokenTree::Punct(punct) if punct.as_char() == ','));
        call.tokens = tokens.into_iter().chain(captures).collect();
    }

    fn visit_type_mut(&mut self, _ty: &mut syn::Type) {}
}
