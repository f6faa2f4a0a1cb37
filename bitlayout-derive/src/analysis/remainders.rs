//! The remainders that a count or a width can have when divided by 8, which tell whether a field is whole bytes.

use syn::{BinOp, Expr, Ident};

use crate::syntax::{apply, bare, evaluate};

/// The remainders that a number can have when divided by 8.
pub struct Remainders {
    /// A set with bit `n` for the remainder `n`.
    pub possible: u8,
    /// Whether each of those remainders does occur for some input.
    pub is_certain: bool,
}

/// The remainders of `expr`. `is_free` tells whether a variable may have any value.
pub fn remainders(expr: &Expr, is_free: &dyn Fn(&Ident) -> bool) -> Remainders {
    let unknown = Remainders { possible: u8::MAX, is_certain: false };
    if let Some(value) = evaluate(expr) {
        return Remainders { possible: 1 << value.rem_euclid(8), is_certain: true };
    }
    match bare(expr) {
        Expr::Path(path) => Remainders { is_certain: path.path.get_ident().is_some_and(is_free), ..unknown },
        Expr::Binary(binary) => {
            let (left, right) = (remainders(&binary.left, is_free), remainders(&binary.right, is_free));
            let right_values = match (binary.op, evaluate(&binary.right)) {
                (BinOp::Shl(_), Some(by @ 0..)) => vec![by.min(3)],
                (BinOp::Shl(_) | BinOp::Shr(_) | BinOp::Div(_) | BinOp::Rem(_), _) => return unknown,
                _ => in_set(right.possible).collect(),
            };
            let pairs = in_set(left.possible).flat_map(|left| right_values.iter().map(move |&right| (left, right)));
            let possible = pairs
                .map(|(left, right)| apply(binary.op, left, right).map_or(u8::MAX, |value| 1 << value.rem_euclid(8)));
            // Two operands that both vary may be correlated, so that some pairs never occur.
            let is_one_fixed = left.possible.count_ones() == 1 || right.possible.count_ones() == 1;
            Remainders {
                possible: possible.fold(0, |all, one| all | one),
                is_certain: left.is_certain && right.is_certain && is_one_fixed,
            }
        }
        _ => unknown,
    }
}

fn in_set(set: u8) -> impl Iterator<Item = i128> {
    (0..8).filter(move |remainder| set >> remainder & 1 == 1)
}
