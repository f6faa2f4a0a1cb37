//! Rewrites operators into checked ones, either on a `Number` or in their own types, and tracks how a failure is
//! reported.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, Ident, Lifetime, UnOp};

use crate::syntax::{
    BranchPart, any_operand, arithmetic_operator, bare, diverges, evaluate, generated, has_branches, has_operator,
    is_arithmetic, is_comparison, is_exact_method, is_untyped, map_branches, mentions, needs_inference,
    numeric_operator, takes_width, takes_width_from, untyped_literal,
};

/// Whether `variable` has the mark of `run_time::generic_integer`.
pub(super) fn is_generic_integer(variable: &TokenStream) -> bool {
    mentions(variable.clone(), &|name| name == "generic_integer")
}

/// The local flag that a closure sets when an operation in it fails.
pub(super) fn failure() -> Ident {
    Ident::new("__failure", Span::mixed_site())
}

/// The local that holds the typed operand, whose width the literals beside it take.
fn typed_side() -> Ident {
    Ident::new("__typed", Span::mixed_site())
}

/// The label of the block that a failure inside a closure breaks out of.
pub(super) fn closure_label() -> Lifetime {
    Lifetime::new("'__closure", Span::mixed_site())
}

/// Generates `__rt::Operand(value).method`, which the compiler resolves by the type of the value.
pub(super) fn on(value: &TokenStream, method: &str, at: &dyn Spanned) -> TokenStream {
    let (span, method) = (generated(at.span()), Ident::new(method, generated(at.span())));
    quote_spanned!(span=> __rt::Operand(#value).#method)
}

/// Rewrites one expression, and records which ways of failing it has, so that `finish` can wrap it.
#[derive(Default)]
pub(super) struct Rewriter {
    /// Whether an operation outside all closures can fail.
    is_fallible: bool,
    /// Whether an operation inside a closure can fail.
    pub(super) has_failure: bool,
    /// `Some` inside a closure, with whether a failure must leave that closure early.
    pub(super) closure_exits: Option<bool>,
    /// Whether the expression is a `when`, and the current part is outside any cast.
    is_condition: bool,
    /// Whether the local [`typed_side`] is in scope.
    has_typed_side: bool,
}

impl Rewriter {
    pub(super) fn for_condition() -> Self {
        Self { is_condition: true, ..Self::default() }
    }

    /// Wraps the rewritten `body` so that it gives an `Option`, which is `None` if an operation failed.
    pub(super) fn finish(self, body: TokenStream, span: Span) -> TokenStream {
        let failure = failure();
        if self.has_failure {
            let flag = quote!(&<__rt::Failure as __rt::Default>::default());
            quote_spanned!(span=> __rt::attempt(|| { let #failure = #flag; #failure.or(#body) }))
        } else if self.is_fallible {
            quote_spanned!(span=> __rt::attempt(|| __rt::succeed(#body)))
        } else {
            quote_spanned!(span=> __rt::Some(#body))
        }
    }

    /// Unwraps an `Option` of a number. In a closure, a failure sets the flag and goes on with a dummy number.
    pub(super) fn step(&mut self, option: TokenStream) -> TokenStream {
        if self.closure_exits.is_none() {
            self.is_fallible = true;
            return quote!(#option?);
        }
        self.has_failure = true;
        let failure = failure();
        quote!(__rt::Operand(#option).or_report(#failure))
    }

    /// Unwraps an `Option` of any type. That type may have no dummy value, so a failure leaves the closure.
    pub(super) fn step_or_exit(&mut self, option: TokenStream) -> TokenStream {
        let Some(exits) = &mut self.closure_exits else { return self.step(option) };
        (*exits, self.has_failure) = (true, true);
        let (label, value) = (closure_label(), Ident::new("__value", Span::mixed_site()));
        quote!((match #option { __rt::Some(#value) => #value, __rt::None => break #label __rt::None }))
    }

    /// Rewrites `expr` to give a `Number`, or its own type if that is no integer.
    pub(super) fn exact(&mut self, expr: &Expr) -> TokenStream {
        let (expr, span) = (bare(expr), generated(expr.span()));
        match expr {
            _ if let Some(value) = untyped_literal(expr) => quote!(__rt::Number::unsigned(#value)),
            Expr::Verbatim(variable) if is_generic_integer(variable) => {
                quote!(__bitlayout::Layout::__number(&#variable))
            }
            _ if diverges(expr) => self.typed(expr),
            Expr::Binary(binary) if numeric_operator(binary.op).is_some() && !self.is_bounded_shift(binary) => {
                let (operator, typed) = (binary.op, typed_side());
                let width = (self.has_typed_side && takes_width(expr)).then(|| quote!(.or_at(#typed.integer_type())));
                self.pair(binary, |left, right| quote_spanned!(span=> ((#left) #width #operator #right)))
            }
            Expr::Unary(syn::ExprUnary { op: op @ (UnOp::Neg(_) | UnOp::Not(_)), expr, .. }) => {
                let operand = self.exact(expr);
                quote_spanned!(span=> (#op #operand))
            }
            Expr::MethodCall(call) if is_exact_method(&call.method) && is_arithmetic(&call.receiver) => {
                let (receiver, method) = (self.exact(&call.receiver), &call.method);
                let arguments = call.args.iter().map(|argument| self.exact(argument));
                quote!(#receiver.#method(#(#arguments),*))
            }
            _ if has_branches(expr) && !needs_inference(expr) => {
                let choice = map_branches(expr, &mut |part| match part {
                    BranchPart::Branch(branch) => *branch = Expr::Verbatim(self.exact(branch)),
                    BranchPart::Condition(condition) => self.visit_expr_mut(condition),
                    BranchPart::Statement(statement) => self.visit_stmt_mut(statement),
                });
                quote_spanned!(span=> (#choice))
            }
            _ => {
                let guarded = if let Expr::MethodCall(call) = expr { self.guarded_arithmetic(call) } else { None };
                let exact = on(&guarded.unwrap_or_else(|| self.typed(expr)), "exact", expr);
                quote!(#exact())
            }
        }
    }

    /// Rewrites `expr` as [`Self::exact`] does, but gives a reference, so that a variable is not moved.
    pub(super) fn borrowed(&mut self, expr: &Expr) -> TokenStream {
        let value = match bare(expr) {
            Expr::Verbatim(variable) if !is_generic_integer(variable) => variable.clone(),
            Expr::Field(_) => self.typed(expr),
            _ => self.exact(expr),
        };
        quote_spanned!(generated(expr.span())=> &(#value))
    }

    /// Rewrites both operands exactly, and passes them to `combine`. An operand such as `!0 >> n` takes its width from
    /// the other.
    fn pair(
        &mut self,
        binary: &syn::ExprBinary,
        combine: impl FnOnce(TokenStream, TokenStream) -> TokenStream,
    ) -> TokenStream {
        let (left, right, name) = (&*binary.left, &*binary.right, typed_side());
        let is_left = takes_width_from(binary.op, left, right);
        if !is_left && !takes_width_from(binary.op, right, left) {
            return combine(self.exact(left), self.exact(right));
        }
        let typed = self.exact(if is_left { right } else { left });
        let had_typed_side = std::mem::replace(&mut self.has_typed_side, true);
        let untyped = self.exact(if is_left { left } else { right });
        self.has_typed_side = had_typed_side;
        let combined = if is_left { combine(untyped, quote!(#name)) } else { combine(quote!(#name), untyped) };
        quote!((match (#typed) { #name => #combined }))
    }

    /// Whether `binary` is a left shift by a variable in a `when`. Such a shift must fit the type that is shifted.
    fn is_bounded_shift(&self, binary: &syn::ExprBinary) -> bool {
        self.is_condition
            && matches!(binary.op, BinOp::Shl(_))
            && !is_untyped(&binary.left)
            && any_operand(&binary.right, &|part| matches!(part, Expr::Verbatim(_)))
    }

    /// Rewrites `expr` to be checked in the types that Rust gives it.
    pub(super) fn typed(&mut self, expr: &Expr) -> TokenStream {
        let mut expr = bare(expr).clone();
        self.visit_expr_mut(&mut expr);
        expr.into_token_stream()
    }

    /// Rewrites `expr` as [`Self::typed`] does, and dereferences a reference to a number.
    pub(super) fn operand(&mut self, expr: &Expr) -> TokenStream {
        let operand = self.typed(expr);
        if is_arithmetic(expr) || needs_inference(expr) || matches!(bare(expr), Expr::Lit(_)) {
            return operand;
        }
        let value = on(&operand, "value", expr);
        quote!(#value())
    }

    /// The checked form of `expr`, if it is an operation that can fail.
    fn checked(&mut self, expr: &Expr) -> Option<TokenStream> {
        let is_exact = |operand: &Expr| has_operator(operand) && !needs_inference(operand);
        Some(match expr {
            Expr::Binary(binary) if let Some(name) = arithmetic_operator(binary.op) => {
                let (operator, right) =
                    (on(&self.operand(&binary.left), name, &binary.op), self.operand(&binary.right));
                self.step(quote!(#operator(#right)))
            }
            Expr::Binary(binary @ syn::ExprBinary { left, op, right, .. })
                if is_comparison(*op)
                    && (is_arithmetic(left) || is_arithmetic(right))
                    && !(needs_inference(left) || needs_inference(right)) =>
            {
                let both = self.pair(binary, |left, right| {
                    let beside = on(&left, "beside", binary);
                    quote!(#beside(#right))
                });
                let (sides, both) = (Ident::new("__sides", Span::mixed_site()), self.step(both));
                quote!((match #both { #sides => #sides.0 #op #sides.1 }))
            }
            Expr::Binary(binary) => {
                let (place, operator, right) = (&binary.left, assigned_operator(binary.op)?, bare(&binary.right));
                matches!(bare(place), Expr::Path(_) | Expr::Unary(_)).then_some(())?;
                let (operator, right) = (on(&place.to_token_stream(), operator, &binary.op), self.operand(right));
                let value = self.step(quote!(#operator(#right)));
                quote!((#place = #value))
            }
            Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_), expr: operand, .. }) if is_arithmetic(expr) => {
                let neg = on(&self.operand(operand), "neg", expr);
                self.step(quote!(#neg()))
            }
            Expr::Cast(cast) if is_exact(&cast.expr) && !needs_inference(expr) => {
                let is_condition = std::mem::take(&mut self.is_condition);
                let (ty, method) = (&cast.ty, on(&self.exact(&cast.expr), "cast", cast));
                self.is_condition = is_condition;
                let value = self.step(quote!(#method::<#ty>()));
                quote_spanned!(generated(cast.span())=> (#value as #ty))
            }
            Expr::Index(indexing) => self.index(indexing),
            Expr::MethodCall(call) => return self.method(call),
            _ => return None,
        })
    }
}

fn assigned_operator(operator: BinOp) -> Option<&'static str> {
    Some(match operator {
        BinOp::AddAssign(_) => "add",
        BinOp::SubAssign(_) => "sub",
        BinOp::MulAssign(_) => "mul",
        BinOp::DivAssign(_) => "div",
        BinOp::RemAssign(_) => "rem",
        BinOp::ShlAssign(_) => "shl",
        BinOp::ShrAssign(_) => "shr",
        _ => return None,
    })
}

impl VisitMut for Rewriter {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if evaluate(expr).is_some() {
            return;
        }
        if let Some(tokens) = self.checked(expr) {
            *expr = Expr::Verbatim(tokens);
            return;
        }
        match expr {
            Expr::MethodCall(call) => {
                self.visit_expr_mut(&mut call.receiver);
                call.args.iter_mut().for_each(|argument| self.argument(argument));
            }
            // What is assigned to, or borrowed to be changed, must stay a place.
            Expr::Assign(assignment) => self.visit_expr_mut(&mut assignment.right),
            Expr::Binary(binary) if assigned_operator(binary.op).is_some() => self.visit_expr_mut(&mut binary.right),
            Expr::Reference(reference) if reference.mutability.is_some() => {}
            Expr::Repeat(repeat) => self.visit_expr_mut(&mut repeat.expr),
            Expr::Closure(_) | Expr::Const(_) => {}
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_local_init_mut(&mut self, init: &mut syn::LocalInit) {
        self.argument(&mut init.expr);
        init.diverge.iter_mut().for_each(|(_, otherwise)| self.visit_expr_mut(otherwise));
    }

    fn visit_generic_argument_mut(&mut self, _argument: &mut syn::GenericArgument) {}

    fn visit_item_mut(&mut self, _item: &mut syn::Item) {}

    fn visit_pat_mut(&mut self, _pattern: &mut syn::Pat) {}

    fn visit_type_mut(&mut self, _ty: &mut syn::Type) {}
}
