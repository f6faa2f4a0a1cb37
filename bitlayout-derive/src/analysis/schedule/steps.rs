//! The steps that an encoder takes before it writes a list of fields.

use syn::Expr;

use super::checksums::ScheduledChecksum;
use super::{checksums, graph};
use crate::analysis::members::{inspects, members};
use crate::attr::value;
use crate::model::{Field, Formula};
use crate::syntax::bare;

/// A value or a size that the encoder computes before it writes. The number is the index of a field.
#[derive(Clone, Copy, PartialEq)]
pub enum EncodeStep {
    /// The value that expressions see for the field: its `computed`, its `skip`, or a nested layout as it reads back.
    Value(usize),
    /// The size of the field, leaving out a region whose size depends on the data.
    Size(usize),
}

/// What the encoder computes for one list of fields, and in which order.
#[derive(Default)]
pub struct Schedule {
    pub steps: Vec<EncodeStep>,
    /// The `computed` expression of each field.
    pub formulas: Vec<Option<Formula>>,
    /// The computed fields that are measured before their values are known, and so must have a fixed size.
    pub must_be_fixed: Vec<usize>,
    /// The checksums, each after those that it covers.
    pub checksums: Vec<ScheduledChecksum>,
}

impl Schedule {
    pub fn new(fields: &[Field]) -> syn::Result<Self> {
        let parse = |field: &Field| value(&field.attrs.computed).map(|expr| Formula::parse(expr, fields)).transpose();
        let formulas: Vec<_> = fields.iter().map(parse).collect::<syn::Result<_>>()?;
        let is_taken_as_it_is = |field: &Field| !field.is_rewritten() && !field.is_nested();
        if fields.iter().all(is_taken_as_it_is) || fields.iter().all(|field| field.attrs.written.is_empty()) {
            return Ok(Self { checksums: checksums::in_order(fields)?, formulas, ..Self::default() });
        }
        let (steps, must_be_fixed) = graph::sort(fields, &formulas)?;
        Ok(Self { steps, must_be_fixed, checksums: checksums::in_order(fields)?, formulas })
    }

    /// The members of field `index` that expressions may use. `None` if they may use any.
    pub fn members_seen(&self, fields: &[Field], index: usize) -> Option<Vec<String>> {
        let is_passed =
            |field: &Field| value(&field.attrs.args).into_iter().flatten().any(|arg| is_just(arg, &fields[index]));
        let uses = uses(fields, &self.formulas, index);
        members(&uses).filter(|_| !fields.iter().any(is_passed))
    }
}

fn is_just(expr: &Expr, field: &Field) -> bool {
    matches!(bare(expr), Expr::Path(path) if path.path.get_ident().is_some_and(|name| field.is_called(name)))
}

/// The expressions that inspect field `index`. A `computed` does not count for a field with `skip`, because it sees the
/// value that the field holds.
pub(super) fn uses(fields: &[Field], formulas: &[Option<Formula>], index: usize) -> Vec<Expr> {
    let field = &fields[index];
    let decoded = fields[index..].iter().flat_map(Field::decoder_exprs);
    let computed = formulas.iter().flatten().filter(|_| field.attrs.skip.is_none()).map(|formula| formula.expr.clone());
    decoded.chain(computed).filter(|expr| inspects(expr, field)).collect()
}
