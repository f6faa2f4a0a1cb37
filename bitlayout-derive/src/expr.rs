//! Rewrites attribute expressions: field names become the generated locals, and arithmetic
//! becomes checked.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, Ident, Stmt, UnOp};

use crate::constant::{bare, evaluate};

/// Turns a name into the tokens that replace it, or leaves it alone.
pub type Resolver<'a> = &'a mut dyn FnMut(&Ident) -> Option<TokenStream>;

/// The names that `expr` uses as variables.
pub fn names(expr: &Expr) -> Vec<Ident> {
    let mut found = Vec::new();
    optional(expr, &mut |name| {
        found.push(name.clone());
        None
    });
    found
}

/// `expr` as an `Option` that is `None` if its arithmetic fails.
pub fn optional(expr: &Expr, resolve: Resolver) -> TokenStream {
    optional_with(resolve, |rewrite| rewrite(expr))
}

/// As [`optional`], for what `build` makes of several expressions.
pub fn optional_with(
    resolve: Resolver,
    build: impl FnOnce(&mut dyn FnMut(&Expr) -> TokenStream) -> TokenStream,
) -> TokenStream {
    let mut rewriter = Rewriter::new(resolve);
    let body = build(&mut |expr| rewriter.rewrite(expr));
    if rewriter.fallible { attempt(&body) } else { quote!(__rt::Some(#body)) }
}

/// A count or a width as an `Option<i128>`. Its arithmetic is done in that type, so that
/// `len * 4` does not overflow just because `len` is a `u8`.
pub fn widened(expr: &Expr, resolve: Resolver) -> TokenStream {
    attempt(&Rewriter::new(resolve).widen(expr))
}

/// `Some(body)`, or `None` if a `?` in it fails. Lints object to `Some(x?)` written out.
fn attempt(body: &TokenStream) -> TokenStream {
    quote!(__rt::arithmetic::attempt(|| __rt::arithmetic::succeed(#body)))
}

struct Rewriter<'a> {
    resolve: Resolver<'a>,
    /// Names that a closure or a pattern in the expression binds.
    shadowed: Vec<Ident>,
    /// Inside a closure a `?` would leave only that.
    in_closure: bool,
    fallible: bool,
}

fn checked_operator(op: BinOp) -> Option<Ident> {
    let name = match op {
        BinOp::Add(_) => "add",
        BinOp::Sub(_) => "sub",
        BinOp::Mul(_) => "mul",
        BinOp::Div(_) => "div",
        BinOp::Rem(_) => "rem",
        BinOp::Shl(_) => "shl",
        BinOp::Shr(_) => "shr",
        _ => return None,
    };
    Some(Ident::new(name, generated(op.span())))
}

/// A span that points at the user's code, and that lints know to be a macro's.
pub fn generated(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

impl<'a> Rewriter<'a> {
    fn new(resolve: Resolver<'a>) -> Self {
        Self { resolve, shadowed: Vec::new(), in_closure: false, fallible: false }
    }

    fn rewrite(&mut self, expr: &Expr) -> TokenStream {
        let mut expr = bare(expr).clone();
        self.visit_expr_mut(&mut expr);
        expr.into_token_stream()
    }

    fn widen(&mut self, expr: &Expr) -> TokenStream {
        if let Some(value) = evaluate(expr) {
            return quote!(#value);
        }
        match bare(expr) {
            Expr::Binary(binary) if let Some(operator) = checked_operator(binary.op) => {
                let (left, right) = (self.widen(&binary.left), self.widen(&binary.right));
                return quote!(__rt::arithmetic::Checked::#operator(#left, #right)?);
            }
            Expr::Binary(binary) if matches!(binary.op, BinOp::BitAnd(_) | BinOp::BitOr(_) | BinOp::BitXor(_)) => {
                let (left, operator, right) = (self.widen(&binary.left), binary.op, self.widen(&binary.right));
                return quote!(__rt::arithmetic::succeed(#left #operator #right)?);
            }
            Expr::Block(block) if let [Stmt::Expr(only, None)] = &block.block.stmts[..] => return self.widen(only),
            Expr::If(syn::ExprIf { cond, then_branch, else_branch: Some((_, otherwise)), .. })
                if let [Stmt::Expr(then, None)] = &then_branch.stmts[..]
                    && !mentions(cond.to_token_stream(), &|word| word == "let") =>
            {
                let (condition, then, otherwise) = (self.rewrite(cond), self.widen(then), self.widen(otherwise));
                return quote!(__rt::arithmetic::succeed(if #condition { #then } else { #otherwise })?);
            }
            _ => {}
        }
        let operand = self.rewrite(expr);
        quote_spanned!(generated(expr.span())=> __rt::arithmetic::Count::widen(#operand)?)
    }

    fn replacement(&mut self, name: &Ident) -> Option<TokenStream> {
        if self.shadowed.contains(&name.unraw()) { None } else { (self.resolve)(name) }
    }

    fn checked(&mut self, expr: &Expr) -> Option<TokenStream> {
        if self.in_closure || evaluate(expr).is_some() {
            return None;
        }
        let tokens = match expr {
            Expr::Binary(binary) => {
                let (operator, left, right) = (checked_operator(binary.op)?, bare(&binary.left), bare(&binary.right));
                quote!(__rt::arithmetic::Checked::#operator(#left, #right)?)
            }
            Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr, .. }) if !matches!(bare(expr), Expr::Lit(_)) => {
                let operand = bare(expr);
                quote!(__rt::arithmetic::Checked::neg(#operand)?)
            }
            Expr::Index(syn::ExprIndex { expr, index, .. }) => quote!((*#expr.get(#index)?)),
            _ => return None,
        };
        self.fallible = true;
        Some(tokens)
    }

    /// A macro's arguments have no syntax tree, so there a name is any identifier that stands alone.
    fn rewrite_tokens(&mut self, tokens: TokenStream) -> TokenStream {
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
                    let mut rewritten = Group::new(group.delimiter(), self.rewrite_tokens(group.stream()));
                    rewritten.set_span(group.span());
                    rewritten.to_tokens(&mut out);
                }
                _ => token.to_tokens(&mut out),
            }
        }
        out
    }
}

impl VisitMut for Rewriter<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        let (outer_names, outer_in_closure) = (self.shadowed.len(), self.in_closure);
        self.in_closure |= matches!(expr, Expr::Closure(_));
        match expr {
            Expr::Path(path) => {
                if let Some(tokens) = path.path.get_ident().and_then(|name| self.replacement(name)) {
                    *expr = Expr::Verbatim(tokens);
                }
                return;
            }
            // A function may have a field's name.
            Expr::Call(call) if matches!(*call.func, Expr::Path(_)) => {
                call.args.iter_mut().for_each(|arg| self.visit_expr_mut(arg))
            }
            // The value first, as the pattern's names do not hide anything in it.
            Expr::Let(binding) => {
                self.visit_expr_mut(&mut binding.expr);
                return self.visit_pat_mut(&mut binding.pat);
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
        if !matches!(expr, Expr::Binary(_)) {
            self.shadowed.truncate(outer_names);
        }
        self.in_closure = outer_in_closure;
        if let Some(tokens) = self.checked(expr) {
            *expr = Expr::Verbatim(tokens);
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
        call.tokens = self.rewrite_tokens(std::mem::take(&mut call.tokens));
    }

    fn visit_type_mut(&mut self, _ty: &mut syn::Type) {}
}

/// Whether any identifier in `tokens` is one that `wanted` accepts.
pub fn mentions(tokens: TokenStream, wanted: &dyn Fn(&Ident) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(name) => wanted(&name),
        TokenTree::Group(group) => mentions(group.stream(), wanted),
        _ => false,
    })
}
