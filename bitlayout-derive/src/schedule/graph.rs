//! Which value or size needs which other, and an order that follows from that.

use syn::{Expr, Ident};

use super::{Step, uses};
use crate::attr::value;
use crate::expr::names;
use crate::expr::syntax::bare;
use crate::field::Field;
use crate::ranges::{FieldRange, Formula, Query};
use crate::shape::Shape;

/// The steps in order, and the computed fields that are measured before they are known.
pub fn sort(fields: &[Field], formulas: &[Option<Formula>]) -> syn::Result<(Vec<Step>, Vec<usize>)> {
    let mut graph = Graph { fields, formulas, edges: Vec::new(), values: Vec::new() };
    graph.connect();
    let must_be_fixed = graph.break_cycles();
    let mut steps = Vec::new();
    for &index in &graph.values {
        graph.visit(Step::Value(index), &mut Vec::new(), &mut steps)?;
    }
    Ok((steps, must_be_fixed))
}

/// How much one step needs another. One that would close a cycle is given up if it can be, the weakest first.
#[derive(Clone, Copy, PartialEq)]
enum Need {
    /// It would see the nested layout as it is stored.
    ReadBack,
    /// A computed field is measured with its stored value, and so must have a fixed size.
    OwnValue,
    /// An argument is passed as it is stored. The encoder checks that this made no difference to the size.
    Argument,
    /// A region with `fill` counts for its content.
    RegionSize,
    Firm,
}

struct Graph<'a> {
    fields: &'a [Field<'a>],
    formulas: &'a [Option<Formula>],
    /// The fields that have a `Step::Value`.
    values: Vec<usize>,
    edges: Vec<(Step, Step, Need)>,
}

impl Graph<'_> {
    fn connect(&mut self) {
        let (fields, formulas) = (self.fields, self.formulas);
        let named: Vec<Ident> = fields
            .iter()
            .flat_map(|field| field.run_time_exprs().into_iter().chain(value(&field.attrs.pad_after).cloned()))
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
            let (step, field) = (Step::Value(index), &fields[index]);
            let Some(formula) = &formulas[index] else {
                field.run_time_exprs().iter().for_each(|expr| self.need_names(step, expr, Need::Firm));
                continue;
            };
            let is_seen_as_stored =
                |name: &Ident| fields.iter().any(|field| field.is_called(name) && field.attrs.skip.is_some());
            names(&formula.expr)
                .iter()
                .filter(|name| !is_seen_as_stored(name))
                .for_each(|name| self.need(step, name, Need::Firm));
            value(&field.attrs.when).into_iter().for_each(|when| self.need_names(step, when, Need::Firm));
            for (_, query) in &formula.queries {
                if let Query::TagOf(tagged, _) = query {
                    value(&fields[*tagged].attrs.chosen_order)
                        .into_iter()
                        .for_each(|order| self.need_names(step, order, Need::Firm));
                }
            }
            formula.ranges().for_each(|range| self.need_range(step, range));
        }
    }

    fn need(&mut self, step: Step, name: &Ident, need: Need) {
        let Some(&index) = self.values.iter().find(|&&index| self.fields[index].is_called(name)) else { return };
        let is_read_back = self.formulas[index].is_none() && self.fields[index].attrs.skip.is_none();
        self.edges.push((step, Step::Value(index), if is_read_back { Need::ReadBack } else { need }));
    }

    fn need_names(&mut self, step: Step, expr: &Expr, need: Need) {
        names(expr).iter().for_each(|name| self.need(step, name, need));
    }

    fn need_range(&mut self, step: Step, range: &FieldRange) {
        let first = range.first.filter(|_| !range.depends_on_offset(self.fields));
        for index in first.unwrap_or(0)..=range.last {
            let attrs = &self.fields[index].attrs;
            let before = value(&attrs.pad_before).filter(|_| Some(index) != first);
            let after = value(&attrs.pad_after).filter(|_| index != range.last);
            let when = value(&attrs.when).filter(|_| self.fields[index].is_sized_by_condition());
            [before, after, when].into_iter().flatten().for_each(|expr| self.need_names(step, expr, Need::Firm));
            if let Some(bytes) = value(&attrs.bytes).filter(|_| attrs.fill.is_some()) {
                self.need_names(step, bytes, Need::RegionSize);
            }
            if !self.fields[index].is_known_to_be_fixed() && !self.fields[index].is_sized_by_condition() {
                self.need_size(step, index);
            }
        }
    }

    /// `count`, `when` and `bytes` only check a value, and so have no say in its size.
    fn need_size(&mut self, step: Step, index: usize) {
        let (size, attrs) = (Step::Size(index), &self.fields[index].attrs);
        self.edges.push((step, size, Need::Firm));
        let is_sized_by_others =
            self.fields[index].has_run_time_width && matches!(self.fields[index].shape, Shape::Leaf(_));
        if self.formulas[index].is_some() && !is_sized_by_others {
            self.edges.push((size, Step::Value(index), Need::OwnValue));
        }
        for arg in value(&attrs.args).into_iter().flatten() {
            self.need_names(size, arg, if matches!(bare(arg), Expr::Path(_)) { Need::Argument } else { Need::Firm });
        }
        let next = value(&attrs.next).cloned().map(Expr::Closure);
        let others =
            [value(&attrs.bits), value(&attrs.chosen_order), attrs.state().map(|state| &state.first), next.as_ref()];
        others.into_iter().flatten().for_each(|expr| self.need_names(size, expr, Need::Firm));
    }

    fn leads(&self, from: Step, to: Step) -> bool {
        let (mut reached, mut index) = (vec![from], 0);
        while let Some(&step) = reached.get(index) {
            for (_, next, _) in self.edges.iter().filter(|(start, ..)| *start == step) {
                reached.extend(Some(*next).filter(|next| !reached.contains(next)));
            }
            index += 1;
        }
        reached.contains(&to)
    }

    /// Returns the computed fields that will be measured with their stored values.
    fn break_cycles(&mut self) -> Vec<usize> {
        let mut must_be_fixed = Vec::new();
        for weakest in [Need::ReadBack, Need::OwnValue, Need::Argument, Need::RegionSize] {
            let is_given_up = |&(from, to, need): &(Step, Step, Need)| need == weakest && self.leads(to, from);
            let (given_up, kept): (Vec<_>, _) = self.edges.iter().copied().partition(is_given_up);
            for (from, ..) in given_up.into_iter().filter(|_| weakest == Need::OwnValue) {
                let (Step::Size(index) | Step::Value(index)) = from;
                must_be_fixed.extend(Some(index).filter(|index| !must_be_fixed.contains(index)));
            }
            self.edges = kept;
        }
        must_be_fixed
    }

    fn visit(&self, step: Step, path: &mut Vec<Step>, done: &mut Vec<Step>) -> syn::Result<()> {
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

    fn cycle(&self, steps: &[Step]) -> syn::Error {
        let describe = |step: &Step| match *step {
            Step::Value(index) => format!("`{}`", self.fields[index].name()),
            Step::Size(index) => format!("the size of `{}`", self.fields[index].name()),
        };
        let chain: Vec<_> = steps[1..].iter().chain(&steps[..1]).map(describe).collect();
        let fix = if steps.iter().any(|step| matches!(step, Step::Size(_))) {
            "keep it out of that field's `bits`, `order` and `args`; a region (`bytes`, with `rest` inside) may use it"
        } else {
            "compute each from fields that are stored, or remove one `computed`"
        };
        let computed = steps.iter().find_map(|step| match *step {
            Step::Value(index) => value(&self.fields[index].attrs.computed),
            Step::Size(_) => None,
        });
        let message = format!(
            "{} needs {}, so it can never be worked out; {fix}",
            describe(&steps[0]),
            chain.join(", which needs ")
        );
        syn::Error::new_spanned(computed, message)
    }
}
