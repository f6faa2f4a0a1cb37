//! What a count or a width can leave over when divided by 8, which tells if a field is whole bytes.

use syn::{BinOp, Expr, Ident};

use super::literal::{apply, evaluate};
use super::syntax::bare;

/// A bit for each possible remainder, and whether each of them certainly occurs.
pub struct Residues {
    pub possible: u8,
    pub is_certain: bool,
}

/// `is_free` says whether a variable may have any value.
pub fn residues(expr: &Expr, is_free: &dyn Fn(&Ident) -> bool) -> Residues {
    let unknown = Residues { possible: u8::MAX, is_certain: false };
    if let Some(value) = evaluate(expr) {
        return Residues { possible: 1 << value.rem_euclid(8), is_certain: true };
    }
    match bare(expr) {
        Expr::Path(path) => Residues { is_certain: path.path.get_ident().is_some_and(is_free), ..unknown },
        Expr::Binary(binary) => {
            let (left, right) = (residues(&binary.left, is_free), residues(&binary.right, is_free));
            let right_values = match (binary.op, evaluate(&binary.right)) {
                (BinOp::Shl(_), Some(by @ 0..)) => vec![by.min(3)],
                (BinOp::Shl(_) | BinOp::Shr(_) | BinOp::Div(_) | BinOp::Rem(_), _) => return unknown,
                _ => members(right.possible).collect(),
            };
            let pairs = members(left.possible).flat_map(|left| right_values.iter().map(move |&right| (left, right)));
            let possible = pairs
                .map(|(left, right)| apply(binary.op, left, right).map_or(u8::MAX, |value| 1 << value.rem_euclid(8)));
            // Two parts that both vary may do so in step.
            let is_one_fixed = left.possible.count_ones() == 1 || right.possible.count_ones() == 1;
            Residues {
                possible: possible.fold(0, |all, one| all | one),
                is_certain: left.is_certain && right.is_certain && is_one_fixed,
            }
        }
        _ => unknown,
    }
}

fn members(set: u8) -> impl Iterator<Item = i128> {
    (0..8).filter(move |residue| set >> residue & 1 == 1)
}
