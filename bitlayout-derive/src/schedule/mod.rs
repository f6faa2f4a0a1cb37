//! The order in which an encoder works out what it does not take from the value.

mod checksums;
mod graph;

pub use checksums::Checksum;
use syn::Expr;

use crate::attr::value;
use crate::expr::syntax::bare;
use crate::expr::{members, names, names_beyond_lengths};
use crate::field::Field;
use crate::ranges::Formula;

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    /// What expressions see of this field: its `computed`, its `skip`, or a nested layout as it reads back.
    Value(usize),
    /// The size of this field, without a region that depends on the data.
    Size(usize),
}

#[derive(Default)]
pub struct Schedule {
    pub steps: Vec<Step>,
    /// For each field, its `computed`.
    pub formulas: Vec<Option<Formula>>,
    /// The computed fields that are measured before they are known.
    pub must_be_fixed: Vec<usize>,
    /// Each after those that it covers.
    pub checksums: Vec<Checksum>,
}

impl Schedule {
    pub fn new(fields: &[Field]) -> syn::Result<Self> {
        let parse = |field: &Field| value(&field.attrs.computed).map(|expr| Formula::parse(expr, fields)).transpose();
        let formulas: Vec<_> = fields.iter().map(parse).collect::<syn::Result<_>>()?;
        let is_taken_as_it_is = |field: &Field| !field.is_rewritten() && !field.is_nested();
        if fields.iter().all(is_taken_as_it_is) || fields.iter().all(|field| field.attrs.keys.is_empty()) {
            return Ok(Self { checksums: checksums::in_order(fields)?, formulas, ..Self::default() });
        }
        let (steps, must_be_fixed) = graph::sort(fields, &formulas)?;
        Ok(Self { steps, must_be_fixed, checksums: checksums::in_order(fields)?, formulas })
    }

    /// The members of field `index` that expressions may look at. `None` if any.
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

/// The expressions that name field `index`. A `computed` sees a skipped field as it is stored, and does not count.
fn uses(fields: &[Field], formulas: &[Option<Formula>], index: usize) -> Vec<Expr> {
    let field = &fields[index];
    let looks_at = |expr: &Expr| {
        // On a type of the user's own, those methods may mean anything.
        let is_container = field.shape.has_elements() || field.attrs.when.is_some();
        let used = if is_container { names_beyond_lengths(expr) } else { names(expr) };
        used.iter().any(|name| field.is_called(name))
    };
    let decoded = fields[index..]
        .iter()
        .flat_map(|field| field.run_time_exprs().into_iter().chain(value(&field.attrs.pad_after).cloned()));
    let computed = formulas.iter().flatten().filter(|_| field.attrs.skip.is_none()).map(|formula| formula.expr.clone());
    decoded.chain(computed).filter(|expr| looks_at(expr)).collect()
}
