//! Evaluates expressions made of integer literals. The compiler evaluates all others, in generated constants.

use syn::{BinOp, Expr, Lit, UnOp};

use super::expr::{bare, is_untyped};

/// The value of `expr`. `None` if it is not made of literals, if an `i128` does not hold it, or if it has a `!`, whose
/// result depends on a width.
pub fn evaluate(expr: &Expr) -> Option<i128> {
    match bare(expr) {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(int) if !int.suffix().starts_with('f') => int.base10_parse().ok(),
            Lit::Byte(byte) => Some(byte.value().into()),
            _ => None,
        },
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => evaluate(&unary.expr)?.checked_neg(),
        // With a typed operand, a shift inside these operators drops bits, so the compiler must evaluate it.
        Expr::Binary(binary) if is_on_bits(binary.op) && !is_untyped(expr) => None,
        Expr::Binary(binary) => apply(binary.op, evaluate(&binary.left)?, evaluate(&binary.right)?),
        _ => None,
    }
}

fn is_on_bits(operator: BinOp) -> bool {
    matches!(operator, BinOp::BitAnd(_) | BinOp::BitOr(_) | BinOp::BitXor(_) | BinOp::Shr(_) | BinOp::Rem(_))
}

/// Applies a binary operator. `None` if it overflows, or gives no integer.
pub fn apply(operator: BinOp, left: i128, right: i128) -> Option<i128> {
    match operator {
        BinOp::Add(_) => left.checked_add(right),
        BinOp::Sub(_) => left.checked_sub(right),
        BinOp::Mul(_) => left.checked_mul(right),
        BinOp::Div(_) => left.checked_div(right),
        BinOp::Rem(_) => left.checked_rem(right),
        BinOp::Shl(_) => left.checked_mul(2i128.checked_pow(right.try_into().ok()?)?),
        BinOp::Shr(_) => left.checked_shr(right.try_into().ok()?),
        BinOp::BitAnd(_) => Some(left & right),
        BinOp::BitOr(_) => Some(left | right),
        BinOp::BitXor(_) => Some(left ^ right),
        _ => None,
    }
}

/// The minimum and the maximum of an integer of `bits`, clamped to what an `i128` holds.
pub fn int_range(bits: i128, signed: bool) -> (i128, i128) {
    let max = i128::MAX >> (127 - (bits - i128::from(signed)).clamp(0, 127));
    (if signed { -max - 1 } else { 0 }, max)
}
