//! Expressions over fields and context. Each becomes an `Option`, which is `None` if a step fails.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, ExprMethodCall, Ident, Lifetime, UnOp, parse_quote};

use super::literal::evaluate;
use super::names::{Scope, mentions, resolve};
use super::syntax::{
    Part, any_operand, arithmetic_operator, bare, diverges, ends, generated, has_branches, has_operator, is_arithmetic,
    is_comparison, is_exact_method, is_guarded_method, is_only_literals, map_branches, needs_inference,
    numeric_operator, untyped_literal,
};

/// A count or a width, as an `Option<i128>`.
pub fn quantity(expr: &Expr, scope: Scope) -> TokenStream {
    if let Some(value) = evaluate(expr) {
        return quote!(__rt::Some(#value));
    }
    let (mut rewriter, resolved) = (Rewriter::default(), resolve(expr, scope));
    let span = generated(expr.span());
    if let Expr::Verbatim(variable) = bare(&resolved)
        && !is_generic_integer(variable)
    {
        return quote_spanned!(span=> __rt::Exact::quantity(#variable));
    }
    let number = rewriter.exact(&resolved);
    let quantity = rewriter.step(quote_spanned!(span=> __rt::Exact::quantity(#number)));
    rewriter.finish(quantity, span)
}

/// A `when`, as an `Option<bool>`.
pub fn condition(expr: &Expr, scope: Scope) -> TokenStream {
    let mut rewriter = Rewriter { is_condition: true, ..Rewriter::default() };
    let (holds, span) = (rewriter.typed(&resolve(expr, scope)), generated(expr.span()));
    let name = Ident::new("__holds", span);
    rewriter.finish(quote_spanned!(span=> { let #name: __rt::bool = #holds; #name }), span)
}

/// What `build` makes of the comma-terminated `args`, as an `Option`. A context `is_copied`.
pub fn with_arguments(
    args: &[Expr],
    is_copied: bool,
    scope: Scope,
    build: impl FnOnce(TokenStream) -> TokenStream,
) -> TokenStream {
    let (mut rewriter, failure) = (Rewriter::default(), failure());
    let args = args.iter().map(|arg| {
        let resolved = resolve(arg, scope);
        let mut value = rewriter.typed(&resolved);
        // A number of the wrong type is then blamed once, and as a whole.
        if is_copied && (is_arithmetic(arg) && !needs_inference(arg) || matches!(bare(&resolved), Expr::Verbatim(_))) {
            let [first, last] = ends(arg).map(generated);
            value = quote_spanned!(first=> *&).into_iter().chain(quote_spanned!(last=> (#value))).collect();
        }
        if rewriter.has_failure { quote!(#failure.or(#value)?) } else { value }
    });
    let built = build(quote!(#(#args,)*));
    rewriter.finish(built, Span::mixed_site())
}

/// Marks a field of a type parameter that its attributes show to be an integer, though no bound does.
pub fn generic_integer(variable: &TokenStream) -> TokenStream {
    quote!((*__rt::generic_integer(&#variable)))
}

fn is_generic_integer(variable: &TokenStream) -> bool {
    mentions(variable.clone(), &|name| name == "generic_integer")
}

/// The flag by which a closure says that it failed.
fn failure() -> Ident {
    Ident::new("__failure", Span::mixed_site())
}

fn closure_label() -> Lifetime {
    Lifetime::new("'__closure", Span::mixed_site())
}

/// `__rt::Operand(value).method`, which the compiler resolves by the value's type.
fn on(value: &TokenStream, method: &str, at: &dyn Spanned) -> TokenStream {
    let (span, method) = (generated(at.span()), Ident::new(method, generated(at.span())));
    quote_spanned!(span=> __rt::Operand(#value).#method)
}

#[derive(Default)]
struct Rewriter {
    /// A step outside all closures can fail.
    is_fallible: bool,
    /// One inside a closure can.
    has_failure: bool,
    /// Inside a closure, whether it has a step that must leave it.
    closure_exits: Option<bool>,
    is_condition: bool,
}

impl Rewriter {
    fn finish(self, body: TokenStream, span: Span) -> TokenStream {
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

    /// The value in an `Option` of a number. In a closure, a failure goes on with a stand-in.
    fn step(&mut self, option: TokenStream) -> TokenStream {
        if self.closure_exits.is_none() {
            self.is_fallible = true;
            return quote!(#option?);
        }
        self.has_failure = true;
        let failure = failure();
        quote!(__rt::Operand(#option).or_report(#failure))
    }

    /// Like `step`, for a value of any type. It may have no stand-in, so a failure leaves the closure.
    fn step_or_exit(&mut self, option: TokenStream) -> TokenStream {
        let Some(exits) = &mut self.closure_exits else { return self.step(option) };
        (*exits, self.has_failure) = (true, true);
        let (label, value) = (closure_label(), Ident::new("__value", Span::mixed_site()));
        quote!((match #option { __rt::Some(#value) => #value, __rt::None => break #label __rt::None }))
    }

    /// `expr` as a `Number`, or as it is if it is no integer.
    fn exact(&mut self, expr: &Expr) -> TokenStream {
        let (expr, span) = (bare(expr), generated(expr.span()));
        match expr {
            _ if let Some(value) = untyped_literal(expr) => quote!(__rt::Number::unsigned(#value)),
            Expr::Verbatim(variable) if is_generic_integer(variable) => {
                quote!(__bitlayout::Layout::__number(&#variable))
            }
            _ if diverges(expr) => self.typed(expr),
            Expr::Binary(binary) if numeric_operator(binary.op).is_some() && !self.is_bounded_shift(binary) => {
                let (left, operator, right) = (self.exact(&binary.left), binary.op, self.exact(&binary.right));
                quote_spanned!(span=> ((#left) #operator #right))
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
                    Part::Branch(branch) => *branch = Expr::Verbatim(self.exact(branch)),
                    Part::Condition(condition) => self.visit_expr_mut(condition),
                    Part::Statement(statement) => self.visit_stmt_mut(statement),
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

    /// In a `when`, a shift by a field must fit the type that is shifted.
    fn is_bounded_shift(&self, binary: &syn::ExprBinary) -> bool {
        self.is_condition
            && matches!(binary.op, BinOp::Shl(_))
            && !is_only_literals(&binary.left)
            && any_operand(&binary.right, &|part| matches!(part, Expr::Verbatim(_)))
    }

    /// `expr` with the type that Rust gives it.
    fn typed(&mut self, expr: &Expr) -> TokenStream {
        let mut expr = bare(expr).clone();
        self.visit_expr_mut(&mut expr);
        expr.into_token_stream()
    }

    /// Like `typed`, but a reference to a number becomes the number.
    fn operand(&mut self, expr: &Expr) -> TokenStream {
        let operand = self.typed(expr);
        if is_arithmetic(expr) || needs_inference(expr) || matches!(bare(expr), Expr::Lit(_)) {
            return operand;
        }
        let value = on(&operand, "value", expr);
        quote!(#value())
    }

    /// The checked form of `expr`, if it is one of the steps that can fail.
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
                let (beside, right) = (on(&self.exact(left), "beside", binary), self.exact(right));
                let (sides, both) = (Ident::new("__sides", Span::mixed_site()), self.step(quote!(#beside(#right))));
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

    fn index(&mut self, indexing: &syn::ExprIndex) -> TokenStream {
        let (list, index, span) = (self.typed(&indexing.expr), self.typed(&indexing.index), generated(indexing.span()));
        if self.closure_exits.is_none() {
            let element = self.step(quote_spanned!(span=> (#list).get(#index)));
            return quote!((*#element));
        }
        let [list_local, index_local] = ["__list", "__index"].map(|name| Ident::new(name, span));
        let check = self.step_or_exit(quote!(__rt::Operand((#list_local, &#index_local)).in_bounds()));
        quote_spanned!(span=> (*match (&(#list), #index) { (#list_local, #index_local) => { #check; &#list_local[#index_local] } }))
    }

    fn method(&mut self, call: &ExprMethodCall) -> Option<TokenStream> {
        let name = call.method.to_string();
        if let Some(pending) = self.guarded_arithmetic(call) {
            let result = on(&pending, "result", &call.method);
            return Some(self.step(quote!(#result())));
        }
        if name == "unwrap" || name == "expect" {
            let result = on(&self.guarded(call, "optional"), "result", &call.method);
            return Some(self.step_or_exit(quote!(#result())));
        }
        let (family, operation) = name.split_once('_')?;
        let divides = operation.starts_with("div") || operation.starts_with("rem");
        if family != "strict" && !(divides && ["wrapping", "saturating", "overflowing"].contains(&family)) {
            return None;
        }
        let (receiver, arguments) = (self.typed(&call.receiver), self.arguments(call));
        let span = generated(call.method.span());
        Some(if family == "strict" {
            let method = Ident::new(&format!("checked_{operation}"), span);
            self.step(quote_spanned!(span=> (#receiver).#method(#arguments)))
        } else {
            let (method, divisor) = (&call.method, on(&arguments, "divisor", &call.args));
            let divisor = self.step_or_exit(quote!(#divisor()));
            quote_spanned!(span=> (#receiver).#method(#divisor))
        })
    }

    /// A call that may overflow if it is an integer's or an iterator's, with its result still pending.
    fn guarded_arithmetic(&mut self, call: &ExprMethodCall) -> Option<TokenStream> {
        match call.method.to_string().as_str() {
            "sum" | "product" => Some(self.guarded(call, "iterator")),
            "add" | "sub" | "mul" | "div" | "rem" | "shl" | "shr" | "neg" => Some(self.guarded(call, "integer")),
            _ => is_guarded_method(&call.method).then(|| self.guarded(call, "integer")),
        }
    }

    /// `call`, on the stand-in that `guard` makes of its receiver.
    fn guarded(&mut self, call: &ExprMethodCall, guard: &str) -> TokenStream {
        // A method of the user's own may borrow its receiver, which must then not be moved.
        let is_place = match bare(&call.receiver) {
            Expr::Verbatim(_) | Expr::Field(_) | Expr::Index(_) => true,
            Expr::Unary(unary) => matches!(unary.op, UnOp::Deref(_)),
            Expr::Path(path) => {
                path.path.get_ident().is_none_or(|name| name.to_string().starts_with(char::is_uppercase))
            }
            _ => false,
        };
        let receiver = if is_place {
            let place = self.typed(&call.receiver);
            let value = on(&quote!(&#place), "value", &call.receiver);
            quote!(#value())
        } else {
            self.operand(&call.receiver)
        };
        let (guarded, arguments) = (on(&receiver, guard, &call.method), self.arguments(call));
        let (method, turbofish) = (&call.method, &call.turbofish);
        quote!(#guarded().#method #turbofish(#arguments))
    }

    fn arguments(&mut self, call: &ExprMethodCall) -> TokenStream {
        let mut arguments = call.args.clone();
        arguments.iter_mut().for_each(|argument| self.argument(argument));
        arguments.into_token_stream()
    }

    /// A closure here is part of the expression. Elsewhere it may have to be a `fn`, and is left alone.
    fn argument(&mut self, argument: &mut Expr) {
        let Expr::Closure(closure) = argument else { return self.visit_expr_mut(argument) };
        let outer = self.closure_exits.replace(false);
        let body = self.typed(&closure.body);
        let (label, failure) = (closure_label(), failure());
        *closure.body = match std::mem::replace(&mut self.closure_exits, outer) {
            Some(true) => Expr::Verbatim(quote!({ __rt::Operand(#label: { __rt::Some(#body) }).or_report(#failure) })),
            _ if matches!(*closure.body, Expr::Block(_)) => Expr::Verbatim(body),
            _ => parse_quote!({ #body }),
        };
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
