//! The local variables of the generated functions.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Ident;
use syn::ext::IdentExt;

use crate::model::Layout;
use crate::syntax::generated;

/// A local variable that the user's expressions cannot see, nor hide.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// A local of which there is one for each field, or for each of some other list.
pub fn numbered(name: &str, index: usize) -> Ident {
    local(&format!("{name}{index}"))
}

/// The local that holds field `index`: the value when reading, and a reference to it when writing.
pub fn field_local(index: usize) -> Ident {
    numbered("field", index)
}

/// The local that holds value `index` of the context.
pub fn ctx_local(index: usize) -> Ident {
    numbered("ctx", index)
}

/// The tuple of all the context's locals, as an expression or as a pattern.
pub fn ctx_tuple(layout: &Layout) -> TokenStream {
    let locals = (0..layout.ctx().len()).map(ctx_local);
    quote!((#(#locals,)*))
}

/// Gives `local` the location of `name`, so that a type error points at the user's expression.
pub fn located(mut local: Ident, name: &Ident) -> Ident {
    local.set_span(generated(name.span()));
    local
}

/// The local that `name` stands for, if it is a value of the context.
pub fn ctx_variable(layout: &Layout, name: &Ident) -> Option<TokenStream> {
    let index = layout.ctx().iter().position(|parameter| parameter.name.unraw() == name.unraw())?;
    Some(located(ctx_local(index), name).into_token_stream())
}
