//! One field of the declaration, and what its type and its attributes say of it together.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Expr, ExprRange, Ident, Member, Type, Visibility};

use crate::attr::{Attr, Attrs, key, value};
use crate::errors::Errors;
use crate::expr;
use crate::expr::literal::evaluate;
use crate::expr::syntax::{any_operand, bare, has_integer_literal, is_float};
use crate::keys::Place;
use crate::loans::Loan;
use crate::shape::{Primitive, Shape, name_of, primitive};
use crate::span;

pub struct Field<'a> {
    pub member: Member,
    pub ty: &'a Type,
    pub visibility: &'a Visibility,
    pub attrs: Attrs,
    pub shape: Shape,
    /// `bits` depends on earlier fields, the context or the state.
    pub has_run_time_width: bool,
    /// The same of `bytes`.
    pub has_run_time_region: bool,
    /// The same of `pad_before` and `pad_after`.
    pub has_gap: [bool; 2],
    /// It has `skip`, or it keeps a tag that comes from the context.
    pub takes_no_bits: bool,
    /// The first and the last bit of each piece of its `span`.
    pub pieces: Vec<[Expr; 2]>,
    pub loan: Loan,
    primitive: Option<Primitive>,
}

/// The name by which expressions see a field: `field_0` for the first of a tuple.
pub fn variable_name(member: &Member) -> String {
    match member {
        Member::Named(name) => name.unraw().to_string(),
        Member::Unnamed(index) => format!("field_{}", index.index),
    }
}

impl<'a> Field<'a> {
    /// `is_variable` says whether a name is that of a field or of the context.
    pub fn new(
        field: &'a syn::Field,
        member: Member,
        keeps_given_tag: bool,
        root: &str,
        is_variable: &dyn Fn(&Ident) -> bool,
        errors: &mut Errors,
    ) -> Self {
        let mut attrs = Attrs::parse(&field.attrs, Place::Field, errors);
        let (before, takes_no_bits) = (errors.count(), keeps_given_tag || attrs.skip.is_some());
        let shape = if attrs.broken || takes_no_bits {
            Shape::Leaf(field.ty.clone())
        } else {
            Shape::of(&field.ty, &attrs, root, errors)
        };
        let pieces = value(&attrs.span).map_or(Ok(Vec::new()), span::pieces).map_err(|error| errors.push(error));
        let pieces = pieces.unwrap_or_default();
        if let Some(Attr { key, value }) = attrs.span.as_ref().filter(|_| !pieces.is_empty() && attrs.bits.is_none())
            && !shape.has_elements()
            && !is_float(shape.leaf())
        {
            attrs.bits = Some(Attr { key: key.clone(), value: span::width(&pieces, value) });
        }
        attrs.broken |= errors.count() > before;
        let is_variable =
            |name: &Ident| is_variable(name) || attrs.state().is_some_and(|state| state.parameter.name == *name);
        let varies =
            |attr: &Option<Attr<Expr>>| value(attr).is_some_and(|expr| expr::names(expr).iter().any(is_variable));
        Self {
            has_run_time_width: varies(&attrs.bits),
            has_run_time_region: varies(&attrs.bytes),
            has_gap: [varies(&attrs.pad_before), varies(&attrs.pad_after)],
            primitive: primitive(shape.leaf()).filter(|_| attrs.with.is_none() && !takes_no_bits),
            member,
            ty: &field.ty,
            visibility: &field.vis,
            attrs,
            shape,
            takes_no_bits,
            pieces,
            loan: Loan::None,
        }
    }

    pub fn name(&self) -> String {
        match &self.member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        }
    }

    pub fn is_called(&self, name: &Ident) -> bool {
        name.unraw() == variable_name(&self.member)
    }

    /// Where to point at the field as a whole.
    pub fn tokens(&self) -> TokenStream {
        match &self.member {
            Member::Named(name) => name.to_token_stream(),
            Member::Unnamed(_) => self.ty.to_token_stream(),
        }
    }

    /// Whether it is the innermost type that says how the field is stored.
    pub fn has_layout(&self) -> bool {
        self.attrs.with.is_none() && !self.takes_no_bits
    }

    /// The type without the `Option` that `when` needs.
    pub fn present_type(&self) -> &Type {
        let inner = name_of(self.ty).and_then(|(_, inner)| inner);
        inner.filter(|_| matches!(self.shape, Shape::Conditional(_))).unwrap_or(self.ty)
    }

    pub fn is_scaled(&self) -> bool {
        self.attrs.scale.is_some() || self.attrs.bias.is_some()
    }

    /// Whether the encoder may write another value than the one that it is given.
    pub fn is_rewritten(&self) -> bool {
        self.attrs.checksum.is_some() || self.attrs.computed.is_some() || self.attrs.skip.is_some() || self.is_scaled()
    }

    pub fn is_state(&self, name: &Ident) -> bool {
        self.attrs.state().is_some_and(|state| state.parameter.name == *name)
    }

    /// `pad_before` and `pad_after`.
    pub fn padding(&self) -> [&Option<Attr<Expr>>; 2] {
        [&self.attrs.pad_before, &self.attrs.pad_after]
    }

    /// `align_before` and `align_after`.
    pub fn alignment(&self) -> [&Option<Attr<Expr>>; 2] {
        [&self.attrs.align_before, &self.attrs.align_after]
    }

    /// Whether it has padding, alignment or a magic.
    pub fn has_surroundings(&self) -> bool {
        self.attrs.pad_before.is_some()
            || self.attrs.pad_after.is_some()
            || self.attrs.magic.is_some()
            || self.is_aligned()
    }

    pub fn is_aligned(&self) -> bool {
        self.attrs.align_before.is_some() || self.attrs.align_after.is_some()
    }

    /// Whether it can be read with no other field at hand.
    pub fn is_independent(&self, siblings: &[Field]) -> bool {
        let is_field = |name: &Ident| siblings.iter().any(|field| field.is_called(name));
        !self.run_time_exprs().iter().flat_map(expr::names).any(|name| is_field(&name))
    }

    /// Whether it is a `List` whose elements have attributes besides `args`, which their type alone cannot follow.
    pub fn has_step(&self) -> bool {
        let for_elements = ["bits", "endian", "range", "none", "planes", "varint", "zigzag", "with", "via", "state"];
        self.shape.is_lazy() && self.attrs.first_of(&for_elements).is_some()
    }

    /// Whether a list in it ends only where the input or its region does.
    pub fn runs_to_the_end(&self) -> bool {
        self.shape.has_list() && (self.attrs.rest.is_some() || self.attrs.endings().is_empty())
    }

    pub fn primitive(&self) -> Option<Primitive> {
        self.primitive
    }

    /// Whether the innermost type is known to be an integer.
    pub fn is_integer(&self) -> bool {
        self.primitive().is_some()
            || self.attrs.varint.is_some()
            || self.attrs.zigzag.is_some()
            || self.has_run_time_width
    }

    /// A `range` whose literals show it to be of integers, so that it is worked out exactly.
    pub fn range_of_numbers(&self) -> Option<&ExprRange> {
        let Expr::Range(range) = bare(value(&self.attrs.range)?) else { return None };
        let bounds = || range.start.iter().chain(&range.end);
        // Only on a built-in integer must the bounds be constants.
        let is_call = |part: &Expr| matches!(part, Expr::Call(_) | Expr::MethodCall(_) | Expr::Cast(_));
        let is_constant = self.primitive().is_some() || !bounds().any(|bound| any_operand(bound, &is_call));
        (bounds().any(|bound| has_integer_literal(bound)) && is_constant && self.attrs.with.is_none()).then_some(range)
    }

    /// Whether only the compiler can tell what the innermost type is. It may yet be an array.
    pub fn is_opaque(&self) -> bool {
        self.primitive().is_none() && self.has_layout()
    }

    /// Whether the innermost type brings its own layout.
    pub fn is_nested(&self) -> bool {
        !self.is_integer() && self.has_layout()
    }

    /// The width of the innermost type, if the macro can tell.
    pub fn literal_width(&self) -> Option<i128> {
        match value(&self.attrs.bits) {
            Some(bits) => evaluate(bits),
            None => self.primitive().filter(|_| self.attrs.varint.is_none()).map(|primitive| primitive.bits),
        }
    }

    /// What makes the innermost type vary in size, if an attribute does.
    pub fn varying_leaf(&self) -> Option<&Ident> {
        let attrs = &self.attrs;
        let bits = key(&attrs.bits).filter(|_| self.has_run_time_width);
        bits.or(key(&attrs.varint)).or(key(&attrs.with).filter(|_| attrs.bits.is_none()))
    }

    /// What makes the field itself vary in size, if the macro can tell that it does.
    pub fn varying(&self) -> Option<TokenStream> {
        let attrs = &self.attrs;
        let region = key(&attrs.bytes).filter(|_| self.has_run_time_region).or(key(&attrs.byte_prefix));
        if attrs.region().is_some() || attrs.when.is_some() {
            return key(&attrs.when).or(region).map(ToTokens::to_token_stream);
        }
        let attribute = attrs.endings().first().copied().or(self.varying_leaf());
        attribute.map(ToTokens::to_token_stream).or_else(|| self.shape.is_indirect().then(|| self.ty.to_token_stream()))
    }

    /// The same, with its padding.
    pub fn varying_with_padding(&self) -> Option<TokenStream> {
        let gap = self.padding().into_iter().zip(self.has_gap).find_map(|(attr, varies)| key(attr).filter(|_| varies));
        self.varying().or_else(|| gap.map(ToTokens::to_token_stream))
    }

    /// Whether the macro can tell that it has one size.
    pub fn is_known_to_be_fixed(&self) -> bool {
        self.attrs.when.is_none() && self.is_fixed_if_present()
    }

    fn is_fixed_if_present(&self) -> bool {
        match self.shape.present() {
            Shape::Region(_) => self.attrs.bytes.is_some() && !self.has_run_time_region,
            shape => !shape.is_indirect() && self.varying_leaf().is_none() && !self.is_nested(),
        }
    }

    /// Whether the encoder works it out, and only its `when` has a say in its size.
    pub fn is_sized_by_condition(&self) -> bool {
        self.attrs.checksum.is_some() || self.attrs.computed.is_some() && self.is_fixed_if_present()
    }

    /// The expressions that are worked out for each element, and so may use the state.
    pub fn element_exprs(&self) -> Vec<Expr> {
        let Attrs { bits, args, until, next, .. } = &self.attrs;
        let closures = [until, next].into_iter().filter_map(value).cloned().map(Expr::Closure);
        value(bits).into_iter().chain(value(args).into_iter().flatten()).cloned().chain(closures).collect()
    }

    /// The expressions that a decoder works out, but for `pad_after`. They may use earlier fields and the context.
    pub fn run_time_exprs(&self) -> Vec<Expr> {
        let Attrs { count, when, bytes, chosen_order, pad_before, skip, .. } = &self.attrs;
        let plain = [count, when, bytes, chosen_order, pad_before].into_iter().filter_map(value);
        let others = value(skip).into_iter().flatten().chain(self.attrs.state().map(|state| &state.first));
        let checksum = value(&self.attrs.checksum).filter(|function| matches!(bare(function), Expr::Closure(_)));
        plain.chain(others).chain(checksum).cloned().chain(self.element_exprs()).collect()
    }
}
