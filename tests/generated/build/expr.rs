//! Random expressions, as text and as mathematics.

use std::collections::HashMap;
use std::fmt;

use fastrand::Rng;

use crate::layout::Int;

pub type Variables = [(String, Int)];
pub type Values = HashMap<String, i128>;

pub enum Expr {
    Literal(i128),
    Variable(String),
    Negated(Box<Expr>),
    Binary(Box<Expr>, &'static str, Box<Expr>),
    /// A method with no argument, or with a literal.
    Method(Box<Expr>, &'static str, Option<i128>),
    Widened(Box<Expr>),
    If(Box<Condition>, Box<Expr>, Box<Expr>),
    /// The first if the variable is 0.
    Match(String, Box<Expr>, Box<Expr>),
}

pub struct Condition(Expr, &'static str, Expr);

pub enum Failure {
    /// The expression has no value, as after a division by zero.
    Undefined,
    /// The value is too large for the model to know.
    Huge,
}

impl Expr {
    /// A random expression whose value is from 0 to `mask`, or now and then negative.
    pub fn small(rng: &mut Rng, variables: &Variables, mask: i128) -> Self {
        let (operator, operand) = if rng.u8(..6) == 0 { ("%", mask + 1) } else { ("&", mask) };
        Self::Binary(Self::random(rng, variables, 3).into(), operator, Self::Literal(operand).into())
    }

    fn random(rng: &mut Rng, variables: &Variables, depth: u32) -> Self {
        let (name, ty) = &variables[rng.usize(..variables.len())];
        let operand = |rng: &mut Rng| Box::new(Self::random(rng, variables, depth.saturating_sub(1)));
        let literal = |value: i128| Box::new(Self::Literal(value));
        let variable = Self::Variable(name.clone());
        match if depth == 0 { 0 } else { rng.u8(..14) } {
            0 | 1 => variable,
            2 => Self::Negated(operand(rng)),
            3..=5 => Self::Binary(operand(rng), rng.choice(["+", "-", "*", "&", "|", "^"]).unwrap(), operand(rng)),
            6 => Self::Binary(operand(rng), rng.choice(["+", "-", "*", "/", "%"]).unwrap(), literal(rng.i128(1..300))),
            7 => Self::Binary(operand(rng), rng.choice(["<<", ">>"]).unwrap(), literal(rng.i128(..).rem_euclid(12))),
            8 => {
                // Only a number that is not negative is sure to end the bits that `!` sets.
                let masked = Self::Method(Self::arithmetic(rng, variables, depth - 1).into(), "abs", None);
                Self::Binary(masked.into(), rng.choice(["& !", "/", ">>"]).unwrap(), variable.into())
            }
            9 if ty.is_signed => Self::Method(variable.into(), "abs", None),
            9 => Self::Method(
                variable.into(),
                rng.choice(["next_multiple_of", "div_ceil"]).unwrap(),
                Some(rng.i128(1..9)),
            ),
            10 => {
                let (method, argument) = rng.choice([("pow", 2), ("min", 300), ("rem_euclid", 7)]).unwrap();
                Self::Method(Self::arithmetic(rng, variables, depth - 1).into(), method, Some(argument))
            }
            11 => Self::Widened(Self::arithmetic(rng, variables, depth - 1).into()),
            12 => Self::If(Condition::random(rng, variables).into(), operand(rng), operand(rng)),
            _ => Self::Match(name.clone(), operand(rng), operand(rng)),
        }
    }

    fn arithmetic(rng: &mut Rng, variables: &Variables, depth: u32) -> Self {
        let operator = rng.choice(["+", "-", "*"]).unwrap();
        Self::Binary(Self::random(rng, variables, depth).into(), operator, Self::Literal(rng.i128(1..200)).into())
    }

    pub fn value(&self, values: &Values) -> Result<i128, Failure> {
        let result = match self {
            Self::Literal(value) => Some(*value),
            Self::Variable(name) => Some(values[name]),
            Self::Negated(operand) => operand.value(values)?.checked_neg(),
            Self::Widened(operand) => Some(operand.value(values)?),
            Self::If(condition, then, otherwise) => {
                Some(if condition.holds(values)? { then } else { otherwise }.value(values)?)
            }
            Self::Match(name, zero, other) => Some(if values[name] == 0 { zero } else { other }.value(values)?),
            Self::Binary(left, operator, right) => match (left.value(values)?, *operator, right.value(values)?) {
                (_, "/" | "%", 0) | (_, ">>", ..0) => return Err(Failure::Undefined),
                (left, "+", right) => left.checked_add(right),
                (left, "-", right) => left.checked_sub(right),
                (left, "*", right) => left.checked_mul(right),
                (left, "/", right) => left.checked_div(right),
                (left, "%", right) => left.checked_rem(right),
                (left, "<<", right) => left.checked_mul(1 << right),
                (left, ">>", right) => Some(left >> right.min(127)),
                (left, "&", right) => Some(left & right),
                (left, "& !", right) => Some(left & !right),
                (left, "|", right) => Some(left | right),
                (left, _, right) => Some(left ^ right),
            },
            Self::Method(receiver, method, argument) => match (receiver.value(values)?, *method, argument.unwrap_or(0))
            {
                (value, "abs", _) => value.checked_abs(),
                (value, "pow", _) => value.checked_mul(value),
                (value, "min", limit) => Some(value.min(limit)),
                (value, "rem_euclid", divisor) => Some(value.rem_euclid(divisor)),
                (value, "div_ceil", divisor) => Some((value + divisor - 1) / divisor),
                (value, _, step) => Some((value + step - 1) / step * step),
            },
        };
        result.ok_or(Failure::Huge)
    }
}

impl Condition {
    pub fn random(rng: &mut Rng, variables: &Variables) -> Self {
        let comparison = rng.choice(["<", "<=", ">", ">=", "!="]).unwrap();
        Self(Expr::arithmetic(rng, variables, 1), comparison, Expr::random(rng, variables, 1))
    }

    pub fn holds(&self, values: &Values) -> Result<bool, Failure> {
        let (left, right) = (self.0.value(values)?, self.2.value(values)?);
        Ok(match self.1 {
            "<" => left < right,
            "<=" => left <= right,
            ">" => left > right,
            ">=" => left >= right,
            _ => left != right,
        })
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(value) => write!(f, "{value}"),
            Self::Variable(name) => f.write_str(name),
            Self::Negated(operand) => write!(f, "(-{operand})"),
            Self::Binary(left, operator, right) => write!(f, "({left} {operator} {right})"),
            Self::Method(receiver, method, None) => write!(f, "{receiver}.{method}()"),
            Self::Method(receiver, method, Some(argument)) => write!(f, "{receiver}.{method}({argument})"),
            Self::Widened(operand) => write!(f, "({operand} as i128)"),
            Self::If(condition, then, otherwise) => write!(f, "(if {condition} {{ {then} }} else {{ {otherwise} }})"),
            Self::Match(name, zero, other) => write!(f, "(match {name} {{ 0 => {zero}, _ => {other} }})"),
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.0, self.1, self.2)
    }
}
