//! Describes a field by what its type and its attributes say about it together.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Expr, ExprRange, Ident, Member, RangeLimits, Type, Visibility};

use super::ranges::Formula;
use super::shape::TypeShape;
use super::span;
use crate::attr::{Attr, AttrPlace, AttrProperty, Attrs, key, value};
use crate::syntax::{
    BuiltInInt, Errors, any_operand, bare, evaluate, has_integer_literal, is_float, name_of, names, primitive,
};

/// A field of a struct or of a variant.
pub struct Field<'a> {
    pub member: Member,
    pub ty: &'a Type,
    pub visibility: &'a Visibility,
    pub attrs: Attrs,
    pub shape: TypeShape,
    /// Whether `bits` depends on earlier fields, the context or the state.
    pub has_run_time_width: bool,
    /// Whether `bytes` depends on earlier fields or the context.
    pub has_run_time_region: bool,
    /// Whether `pad_before` and `pad_after`, in that order, depend on other fields or the context.
    pub has_run_time_padding: [bool; 2],
    /// Whether the field has `skip`, or keeps a tag that comes from the context.
    pub takes_no_bits: bool,
    /// The first and the last bit of each piece of the field's `span`.
    pub pieces: Vec<[Expr; 2]>,
    pub borrowing: Borrowing,
    primitive: Option<BuiltInInt>,
}

/// What a field is given to borrow from when it is decoded. `analysis` decides it for each field.
#[derive(Clone, Copy, PartialEq)]
pub enum Borrowing {
    /// Nothing, as the field owns its data.
    None,
    /// The input slice. The layout demands one from its caller if a constant shows that the field does borrow.
    Input,
    /// Whatever the layout itself was given. A `where` clause says that the field can be decoded from that.
    Forwarded,
    /// Whatever the layout itself was given, with no `where` clause, because the field contains the layout.
    Recursive,
    /// The input slice, for a generic `List`. A `where` clause says that its elements can be decoded from that.
    GenericList,
}

impl Borrowing {
    /// Whether a `where` clause says what the field can be decoded from.
    pub fn is_bounded(self) -> bool {
        matches!(self, Self::Forwarded | Self::GenericList)
    }
}

/// The name by which expressions see a field: `field_0` for the first of a tuple.
pub fn variable_name(member: &Member) -> String {
    match member {
        Member::Named(name) => name.unraw().to_string(),
        Member::Unnamed(index) => format!("field_{}", index.index),
    }
}

impl<'a> Field<'a> {
    /// Describes `field`. `root` is the name of the `bitlayout` crate, and `is_variable` tells whether a name is that
    /// of a field or of a value in the context.
    pub fn new(
        field: &'a syn::Field,
        member: Member,
        keeps_ctx_tag: bool,
        root: &str,
        is_variable: &dyn Fn(&Ident) -> bool,
        errors: &mut Errors,
    ) -> Self {
        let mut attrs = Attrs::parse(&field.attrs, AttrPlace::Field, errors);
        let (before, takes_no_bits) = (errors.count(), keeps_ctx_tag || attrs.skip.is_some());
        let shape = if attrs.broken || takes_no_bits {
            TypeShape::Leaf(field.ty.clone())
        } else {
            TypeShape::of(&field.ty, &attrs, root, errors)
        };
        let pieces = value(&attrs.span).and_then(|span| errors.record(span::pieces(span))).unwrap_or_default();
        if let Some(Attr { key, value }) = attrs.span.as_ref().filter(|_| !pieces.is_empty() && attrs.bits.is_none())
            && !shape.has_elements()
            && !is_float(shape.leaf())
        {
            attrs.bits = Some(Attr { key: key.clone(), value: span::width(&pieces, value) });
        }
        attrs.broken |= errors.count() > before;
        let is_variable =
            |name: &Ident| is_variable(name) || attrs.state().is_some_and(|state| state.parameter.name == *name);
        let varies = |attr: &Option<Attr<Expr>>| value(attr).is_some_and(|expr| names(expr).iter().any(is_variable));
        Self {
            has_run_time_width: varies(&attrs.bits),
            has_run_time_region: varies(&attrs.bytes),
            has_run_time_padding: [varies(&attrs.pad_before), varies(&attrs.pad_after)],
            primitive: primitive(shape.leaf()).filter(|_| attrs.with.is_none() && !takes_no_bits),
            member,
            ty: &field.ty,
            visibility: &field.vis,
            attrs,
            shape,
            takes_no_bits,
            pieces,
            borrowing: Borrowing::None,
        }
    }

    /// The name in errors and dumps, which for a tuple's field is its index.
    pub fn name(&self) -> String {
        match &self.member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        }
    }

    /// Whether expressions see the field as `name`.
    pub fn is_called(&self, name: &Ident) -> bool {
        name.unraw() == variable_name(&self.member)
    }

    /// What an error about the whole field points at.
    pub fn tokens(&self) -> TokenStream {
        match &self.member {
            Member::Named(name) => name.to_token_stream(),
            Member::Unnamed(_) => self.ty.to_token_stream(),
        }
    }

    /// Whether the innermost type must implement `Layout`: it has no `with` codec, and is not skipped.
    pub fn has_layout(&self) -> bool {
        self.attrs.with.is_none() && !self.takes_no_bits
    }

    /// The type without the `Option` that `when` needs.
    pub fn present_type(&self) -> &Type {
        let inner = name_of(self.ty).and_then(|(_, inner)| inner);
        inner.filter(|_| matches!(self.shape, TypeShape::Conditional(_))).unwrap_or(self.ty)
    }

    pub fn is_scaled(&self) -> bool {
        self.attrs.scale.is_some() || self.attrs.bias.is_some()
    }

    /// Whether the encoder may write another value than the field holds.
    pub fn is_rewritten(&self) -> bool {
        self.attrs.any(AttrProperty::Rewrites)
    }

    /// Whether `name` is that of the field's `state`.
    pub fn is_state(&self, name: &Ident) -> bool {
        self.attrs.state().is_some_and(|state| state.parameter.name == *name)
    }

    /// `pad_before` and `pad_after`, as sides 0 and 1.
    pub fn padding(&self) -> [&Option<Attr<Expr>>; 2] {
        [&self.attrs.pad_before, &self.attrs.pad_after]
    }

    /// `align_before` and `align_after`, as sides 0 and 1.
    pub fn alignment(&self) -> [&Option<Attr<Expr>>; 2] {
        [&self.attrs.align_before, &self.attrs.align_after]
    }

    /// Whether the field has padding, alignment or a magic.
    pub fn has_padding_or_magic(&self) -> bool {
        self.attrs.pad_before.is_some()
            || self.attrs.pad_after.is_some()
            || self.attrs.magic.is_some()
            || self.is_aligned()
    }

    pub fn is_aligned(&self) -> bool {
        self.attrs.align_before.is_some() || self.attrs.align_after.is_some()
    }

    /// Whether the field can be decoded without the value of any other.
    pub fn is_independent(&self, siblings: &[Field]) -> bool {
        let is_field = |name: &Ident| siblings.iter().any(|field| field.is_called(name));
        !self.exprs_before_value().iter().flat_map(names).any(|name| is_field(&name))
    }

    /// Whether the field is a `List` whose elements have attributes besides `args`, so that their type alone cannot
    /// decode them.
    pub fn has_element_attrs(&self) -> bool {
        self.shape.is_lazy() && self.attrs.any(AttrProperty::PerElement)
    }

    /// Whether the field has a list that ends only where the input or its region does.
    pub fn runs_to_the_end(&self) -> bool {
        self.shape.has_list() && (self.attrs.rest.is_some() || self.attrs.endings().is_empty())
    }

    /// The innermost type, if it is spelt as a built-in integer or `bool` and is stored as one.
    pub fn primitive(&self) -> Option<BuiltInInt> {
        self.primitive
    }

    /// Whether the innermost type must be an integer, or an alias of an integer or of an array of them.
    pub fn is_integer(&self) -> bool {
        self.primitive().is_some() || self.attrs.any(AttrProperty::IntegerOnly) || self.has_run_time_width
    }

    /// The field's `range`, if its literals show it to be of integers, so that it is evaluated with exact arithmetic.
    pub fn range_of_numbers(&self) -> Option<&ExprRange> {
        let Expr::Range(range) = bare(value(&self.attrs.range)?) else { return None };
        let bounds = || range.start.iter().chain(&range.end);
        // Only on a built-in integer must the bounds be constants.
        let is_call = |part: &Expr| matches!(part, Expr::Call(_) | Expr::MethodCall(_) | Expr::Cast(_));
        let is_constant = self.primitive().is_some() || !bounds().any(|bound| any_operand(bound, &is_call));
        (bounds().any(|bound| has_integer_literal(bound)) && is_constant && self.attrs.with.is_none()).then_some(range)
    }

    /// Whether only the compiler can tell what the innermost type is: a layout, or an alias of an integer or an array.
    pub fn is_opaque(&self) -> bool {
        self.primitive().is_none() && self.has_layout()
    }

    /// Whether the innermost type may be another layout, as no attribute makes it an integer or gives it a codec.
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

    /// The attribute that makes the innermost type vary in size, if one does.
    pub fn varying_leaf(&self) -> Option<&Ident> {
        let attrs = &self.attrs;
        let bits = key(&attrs.bits).filter(|_| self.has_run_time_width);
        bits.or(key(&attrs.varint)).or(key(&attrs.with).filter(|_| attrs.bits.is_none()))
    }

    /// The attribute or the type that makes the field vary in size, if the macro can tell that it does.
    pub fn varying(&self) -> Option<TokenStream> {
        let attrs = &self.attrs;
        let region = key(&attrs.bytes).filter(|_| self.has_run_time_region).or(key(&attrs.byte_prefix));
        if attrs.region().is_some() || attrs.when.is_some() {
            return key(&attrs.when).or(region).map(ToTokens::to_token_stream);
        }
        let attribute = attrs.endings().first().copied().or(self.varying_leaf());
        attribute.map(ToTokens::to_token_stream).or_else(|| self.shape.is_indirect().then(|| self.ty.to_token_stream()))
    }

    /// What makes the field or its padding vary in size, if the macro can tell that either does.
    pub fn varying_with_padding(&self) -> Option<TokenStream> {
        let gap = self
            .padding()
            .into_iter()
            .zip(self.has_run_time_padding)
            .find_map(|(attr, varies)| key(attr).filter(|_| varies));
        self.varying().or_else(|| gap.map(ToTokens::to_token_stream))
    }

    /// Whether the macro can tell that the field has a fixed size.
    pub fn is_known_to_be_fixed(&self) -> bool {
        self.attrs.when.is_none() && self.is_fixed_if_present()
    }

    fn is_fixed_if_present(&self) -> bool {
        match self.shape.present() {
            TypeShape::Region(_) => self.attrs.bytes.is_some() && !self.has_run_time_region,
            shape => !shape.is_indirect() && self.varying_leaf().is_none() && !self.is_nested(),
        }
    }

    /// Whether the encoder computes the field, and only its `when` affects its size.
    pub fn is_sized_by_condition(&self) -> bool {
        self.attrs.checksum.is_some() || self.attrs.computed.is_some() && self.is_fixed_if_present()
    }

    /// The expressions that are evaluated for each element, and so may use the state.
    fn element_exprs(&self) -> Vec<Expr> {
        let Attrs { bits, args, until, next, .. } = &self.attrs;
        let closures = [until, next].into_iter().filter_map(value).cloned().map(Expr::Closure);
        value(bits).into_iter().chain(value(args).into_iter().flatten()).cloned().chain(closures).collect()
    }

    /// The expressions that a decoder evaluates before it has the field's value, which is all but `pad_after`. They may
    /// use earlier fields and the context.
    pub fn exprs_before_value(&self) -> Vec<Expr> {
        let Attrs { count, when, bytes, pad_before, skip, .. } = &self.attrs;
        let plain = [value(count), value(when), value(bytes), self.attrs.chosen_order(), value(pad_before)]
            .into_iter()
            .flatten();
        let others = value(skip).into_iter().flatten().chain(self.attrs.state().map(|state| &state.first));
        let checksum = value(&self.attrs.checksum).filter(|function| matches!(bare(function), Expr::Closure(_)));
        plain.chain(others).chain(checksum).cloned().chain(self.element_exprs()).collect()
    }

    /// Every expression that a decoder evaluates for the field.
    pub fn decoder_exprs(&self) -> Vec<Expr> {
        self.exprs_before_value().into_iter().chain(value(&self.attrs.pad_after).cloned()).collect()
    }

    /// The field's `computed` expression, if it has one and that is valid.
    pub fn formula(&self, siblings: &[Field]) -> Option<Formula> {
        Formula::parse(value(&self.attrs.computed)?, siblings).ok()
    }
}

/// The bounds that are written in a `range`, each with what to add to it to get a value inside the range.
pub fn range_bounds(range: &Expr) -> Vec<(&Expr, i128)> {
    let Expr::Range(range) = bare(range) else { return Vec::new() };
    let end_offset = if matches!(range.limits, RangeLimits::HalfOpen(_)) { -1 } else { 0 };
    [(&range.start, 0), (&range.end, end_offset)]
        .into_iter()
        .filter_map(|(bound, offset)| Some((bound.as_deref()?, offset)))
        .collect()
}
