//! Works out expressions made of integer literals. The rest are checked by generated constants.

use syn::{BinOp, Expr, Lit, UnOp};

/// Without parentheses, and the invisible groups that `macro_rules!` puts around a fragment.
pub fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(group) => bare(&group.expr),
        Expr::Paren(paren) => bare(&paren.expr),
        _ => expr,
    }
}

pub fn evaluate(expr: &Expr) -> Option<i128> {
    match bare(expr) {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(int) => int.base10_parse().ok(),
            Lit::Byte(byte) => Some(byte.value().into()),
            _ => None,
        },
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => evaluate(&unary.expr)?.checked_neg(),
        Expr::Binary(binary) => {
            let (left, right) = (evaluate(&binary.left)?, evaluate(&binary.right)?);
            match binary.op {
                BinOp::Add(_) => left.checked_add(right),
                BinOp::Sub(_) => left.checked_sub(right),
                BinOp::Mul(_) => left.checked_mul(right),
                BinOp::Div(_) => left.checked_div(right),
                BinOp::Shl(_) => left.checked_mul(2i128.checked_pow(right.try_into().ok()?)?),
                _ => None,
            }
        }
        _ => None,
    }
}

/// The least and the greatest value of an integer of `bits`, where an `i128` can hold them.
pub fn bounds(bits: i128, signed: bool) -> (i128, i128) {
    let most = i128::MAX >> (127 - (bits - i128::from(signed)).clamp(0, 127));
    (if signed { -most - 1 } else { 0 }, most)
}
