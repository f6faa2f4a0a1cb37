//! The dependencies between computed values and sizes, and the order that follows from them.

use syn::{Expr, Ident};

use super::steps::{EncodeStep, uses};
use crate::attr::value;
use crate::model::{Field, FieldRange, Formula, Query, TypeShape};
use crate::syntax::{bare, names};

/// Returns the steps in order, and the computed fields that are measured before their values are known.
pub fn sort(fields: &[Field], formulas: &[Option<Formula>]) -> syn::Result<(Vec<EncodeStep>, Vec<usize>)> {
    let mut graph = Graph { fields, formulas, edges: Vec::new(), values: Vec::new() };
    graph.connect();
    let must_be_fixed = graph.break_cycles();
    let mut steps = Vec::new();
    for &index in &graph.values {
        graph.visit(EncodeStep::Value(index), &mut Vec::new(), &mut steps)?;
    }
    Ok((steps, must_be_fixed))
}

/// Why one step depends on another. To break a cycle, dependencies are dropped in this order, and a `Firm` one never.
#[derive(Clone, Copy, PartialEq)]
enum Dependency {
    /// An expression uses a nested layout as it reads back. Without this, it sees the value that the field holds.
    ReadBack,
    /// A computed field's size depends on its value. Without this, the field must have a fixed size.
    OwnValue,
    /// A size depends on an argument. Without this, the argument is passed as its field holds it, and the encoder
    /// checks that the size came out the same.
    Argument,
    /// The size of a region with `fill` depends on its `bytes`. Without this, the region is as large as its content.
    RegionSize,
    Firm,
}

struct Graph<'a> {
    fields: &'a [Field<'a>],
    formulas: &'a [Option<Formula>],
    /// The fields that have an `EncodeStep::Value`.
    values: Vec<usize>,
    edges: Vec<(EncodeStep, EncodeStep, Dependency)>,
}

impl Graph<'_> {
    fn connect(&mut self) {
        let (fields, formulas) = (self.fields, self.formulas);
        let named: Vec<Ident> = fields
            .iter()
            .flat_map(Field::decoder_exprs)
            .chain(formulas.iter().flatten().map(|formula| formula.expr.clone()))
            .flat_map(|expr| names(&expr))
            .collect();
        let is_seen = |index: usize| {
            let field = &fields[index];
            let may_differ = field.attrs.skip.is_some() || field.is_nested() || field.is_scaled();
            may_differ && named.iter().any(|name| field.is_called(name)) && !uses(fields, formulas, index).is_empty()
        };
        self.values = (0..fields.len()).filter(|&index| formulas[index].is_some() || is_seen(index)).collect();
        for index in self.values.clone() {
            let (step, field) = (EncodeStep::Value(index), &fields[index]);
            let Some(formula) = &formulas[index] else {
                field.exprs_before_value().iter().for_each(|expr| self.need_names(step, expr, Dependency::Firm));
                continue;
            };
            let is_seen_as_stored =
                |name: &Ident| fields.iter().any(|field| field.is_called(name) && field.attrs.skip.is_some());
            names(&formula.expr)
                .iter()
                .filter(|name| !is_seen_as_stored(name))
                .for_each(|name| self.need(step, name, Dependency::Firm));
            value(&field.attrs.when).into_iter().for_each(|when| self.need_names(step, when, Dependency::Firm));
            for (_, query) in &formula.queries {
                if let Query::TagOf(tagged, _) = query {
                    fields[*tagged]
                        .attrs
                        .chosen_order()
                        .into_iter()
                        .for_each(|order| self.need_names(step, order, Dependency::Firm));
                }
            }
            formula.ranges().for_each(|range| self.need_range(step, range));
        }
    }

    fn need(&mut self, step: EncodeStep, name: &Ident, need: Dependency) {
        let Some(&index) = self.values.iter().find(|&&index| self.fields[index].is_called(name)) else { return };
        let is_read_back = self.formulas[index].is_none() && self.fields[index].attrs.skip.is_none();
        self.edges.push((step, EncodeStep::Value(index), if is_read_back { Dependency::ReadBack } else { need }));
    }

    fn need_names(&mut self, step: EncodeStep, expr: &Expr, need: Dependency) {
        names(expr).iter().for_each(|name| self.need(step, name, need));
    }

    fn need_range(&mut self, step: EncodeStep, range: &FieldRange) {
        let first = range.measured_from(self.fields);
        for index in first.unwrap_or(0)..=range.last {
            let attrs = &self.fields[index].attrs;
            let before = value(&attrs.pad_before).filter(|_| Some(index) != first);
            let after = value(&attrs.pad_after).filter(|_| index != range.last);
            let when = value(&attrs.when).filter(|_| self.fields[index].is_sized_by_condition());
            [before, after, when].into_iter().flatten().for_each(|expr| self.need_names(step, expr, Dependency::Firm));
            if let Some(bytes) = value(&attrs.bytes).filter(|_| attrs.fill.is_some()) {
                self.need_names(step, bytes, Dependency::RegionSize);
            }
            if !self.fields[index].is_known_to_be_fixed() && !self.fields[index].is_sized_by_condition() {
                self.need_size(step, index);
            }
        }
    }

    /// Makes `step` depend on the size of field `index`. When encoding, `count`, `when` and `bytes` only check a value,
    /// so the size does not depend on them.
    fn need_size(&mut self, step: EncodeStep, index: usize) {
        let (size, attrs) = (EncodeStep::Size(index), &self.fields[index].attrs);
        self.edges.push((step, size, Dependency::Firm));
        let is_sized_by_others =
            self.fields[index].has_run_time_width && matches!(self.fields[index].shape, TypeShape::Leaf(_));
        if self.formulas[index].is_some() && !is_sized_by_others {
            self.edges.push((size, EncodeStep::Value(index), Dependency::OwnValue));
        }
        for arg in value(&attrs.args).into_iter().flatten() {
            self.need_names(
                size,
                arg,
                if matches!(bare(arg), Expr::Path(_)) { Dependency::Argument } else { Dependency::Firm },
            );
        }
        let next = value(&attrs.next).cloned().map(Expr::Closure);
        let others = [value(&attrs.bits), attrs.chosen_order(), attrs.state().map(|state| &state.first), next.as_ref()];
        others.into_iter().flatten().for_each(|expr| self.need_names(size, expr, Dependency::Firm));
    }

    /// Whether a chain of dependencies leads `from` one step `to` another.
    fn leads(&self, from: EncodeStep, to: EncodeStep) -> bool {
        let (mut reached, mut index) = (vec![from], 0);
        while let Some(&step) = reached.get(index) {
            for (_, next, _) in self.edges.iter().filter(|(start, ..)| *start == step) {
                reached.extend(Some(*next).filter(|next| !reached.contains(next)));
            }
            index += 1;
        }
        reached.contains(&to)
    }

    /// Drops the weak dependencies that close a cycle. Returns the computed fields that must then have a fixed size.
    fn break_cycles(&mut self) -> Vec<usize> {
        let mut must_be_fixed = Vec::new();
        for weakest in [Dependency::ReadBack, Dependency::OwnValue, Dependency::Argument, Dependency::RegionSize] {
            let is_given_up =
                |&(from, to, need): &(EncodeStep, EncodeStep, Dependency)| need == weakest && self.leads(to, from);
            let (given_up, kept): (Vec<_>, _) = self.edges.iter().copied().partition(is_given_up);
            for (from, ..) in given_up.into_iter().filter(|_| weakest == Dependency::OwnValue) {
                let (EncodeStep::Size(index) | EncodeStep::Value(index)) = from;
                must_be_fixed.extend(Some(index).filter(|index| !must_be_fixed.contains(index)));
            }
            self.edges = kept;
        }
        must_be_fixed
    }

    /// Adds `step` to `done` after all that it depends on, in a depth-first search along `path`.
    fn visit(&self, step: EncodeStep, path: &mut Vec<EncodeStep>, done: &mut Vec<EncodeStep>) -> syn::Result<()> {
        if let Some(start) = path.iter().position(|earlier| *earlier == step) {
            return Err(self.cycle(&path[start..]));
        } else if !done.contains(&step) {
            path.push(step);
            self.edges
                .iter()
                .filter(|(from, ..)| *from == step)
                .try_for_each(|(_, next, _)| self.visit(*next, path, done))?;
            done.extend(path.pop());
        }
        Ok(())
    }

    fn cycle(&self, steps: &[EncodeStep]) -> syn::Error {
        let describe = |step: &EncodeStep| match *step {
            EncodeStep::Value(index) => format!("`{}`", self.fields[index].name()),
            EncodeStep::Size(index) => format!("the size of `{}`", self.fields[index].name()),
        };
        let chain: Vec<_> = steps[1..].iter().chain(&steps[..1]).map(describe).collect();
        let fix = if steps.iter().any(|step| matches!(step, EncodeStep::Size(_))) {
            "keep it out of that field's `bits`, `order` and `args`; a region (`bytes`, with `rest` inside) may use it"
        } else {
            "compute each from fields that are stored, or remove one `computed`"
        };
        let computed = steps.iter().find_map(|step| match *step {
            EncodeStep::Value(index) => value(&self.fields[index].attrs.computed),
            EncodeStep::Size(_) => None,
        });
        let message = format!(
            "{} needs {}, so it can never be computed; {fix}",
            describe(&steps[0]),
            chain.join(", which needs ")
        );
        syn::Error::new_spanned(computed, message)
    }
}
