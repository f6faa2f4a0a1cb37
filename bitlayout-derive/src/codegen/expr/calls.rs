//! Rewrites what can panic without being an operator: indexing, method calls, and the closures passed to them.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;
use syn::{Expr, ExprMethodCall, Ident, UnOp};

use super::rewriter::{Rewriter, closure_label, failure, on};
use crate::syntax::{bare, generated, is_guarded_method};

impl Rewriter {
    /// Rewrites `list[index]` so that an index out of bounds is a failure and not a panic.
    pub(super) fn index(&mut self, indexing: &syn::ExprIndex) -> TokenStream {
        let (list, index, span) = (self.typed(&indexing.expr), self.typed(&indexing.index), generated(indexing.span()));
        if self.closure_exits.is_none() {
            let element = self.step(quote_spanned!(span=> (#list).get(#index)));
            return quote!((*#element));
        }
        let [list_local, index_local] = ["__list", "__index"].map(|name| Ident::new(name, span));
        let check = self.step_or_exit(quote!(__rt::Operand((#list_local, &#index_local)).in_bounds()));
        quote_spanned!(span=> (*match (&(#list), #index) { (#list_local, #index_local) => { #check; &#list_local[#index_local] } }))
    }

    /// The checked form of a method call, if the method is one that can panic.
    pub(super) fn method(&mut self, call: &ExprMethodCall) -> Option<TokenStream> {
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

    /// Rewrites a call that may overflow if its receiver is an integer or an iterator. The caller unwraps the result.
    pub(super) fn guarded_arithmetic(&mut self, call: &ExprMethodCall) -> Option<TokenStream> {
        match call.method.to_string().as_str() {
            "sum" | "product" => Some(self.guarded(call, "iterator")),
            "add" | "sub" | "mul" | "div" | "rem" | "shl" | "shr" | "neg" => Some(self.guarded(call, "integer")),
            _ => is_guarded_method(&call.method).then(|| self.guarded(call, "integer")),
        }
    }

    /// Makes `call` on the wrapper that the method `guard` puts around its receiver. The wrapper has checked methods.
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

    /// Rewrites an argument or the value of a `let`, including the body of a closure. A closure anywhere else may have
    /// to coerce to a `fn`, and is left alone.
    pub(super) fn argument(&mut self, argument: &mut Expr) {
        let Expr::Closure(closure) = argument else { return self.visit_expr_mut(argument) };
        let outer = self.closure_exits.replace(false);
        let body = self.typed(&closure.body);
        let (label, failure) = (closure_label(), failure());
        *closure.body = match std::mem::replace(&mut self.closure_exits, outer) {
            Some(true) => Expr::Verbatim(quote!({ __rt::Operand(#label: { __rt::Some(#body) }).or_report(#failure) })),
            _ if matches!(*closure.body, Expr::Block(_)) => Expr::Verbatim(body),
            _ => Expr::Verbatim(quote!({ #body })),
        };
    }
}
