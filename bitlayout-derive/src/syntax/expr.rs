//! What the tokens of an expression show about it, without its types.

use syn::{BinOp, Block, Expr, Ident, Lit, Stmt, Type, UnOp};

/// The integer methods that can panic or wrap, each with its number of arguments.
pub const GUARDED_METHODS: &[(&str, usize)] = &[
    ("abs", 0),
    ("clamp", 2),
    ("div_ceil", 1),
    ("div_euclid", 1),
    ("ilog", 1),
    ("ilog10", 0),
    ("ilog2", 0),
    ("isqrt", 0),
    ("next_multiple_of", 1),
    ("next_power_of_two", 0),
    ("pow", 1),
    ("rem_euclid", 1),
];

/// `expr` without parentheses, and without the invisible groups that `macro_rules!` puts around a fragment.
pub fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(group) => bare(&group.expr),
        Expr::Paren(paren) => bare(&paren.expr),
        _ => expr,
    }
}

/// The name of the method behind an operator that can overflow.
pub fn arithmetic_operator(operator: BinOp) -> Option<&'static str> {
    Some(match operator {
        BinOp::Add(_) => "add",
        BinOp::Sub(_) => "sub",
        BinOp::Mul(_) => "mul",
        BinOp::Div(_) => "div",
        BinOp::Rem(_) => "rem",
        BinOp::Shl(_) => "shl",
        BinOp::Shr(_) => "shr",
        _ => return None,
    })
}

/// The name of the method behind an arithmetic or a bitwise operator.
pub fn numeric_operator(operator: BinOp) -> Option<&'static str> {
    match operator {
        BinOp::BitAnd(_) => Some("bitand"),
        BinOp::BitOr(_) => Some("bitor"),
        BinOp::BitXor(_) => Some("bitxor"),
        _ => arithmetic_operator(operator),
    }
}

pub fn is_comparison(operator: BinOp) -> bool {
    matches!(operator, BinOp::Eq(_) | BinOp::Ne(_) | BinOp::Lt(_) | BinOp::Le(_) | BinOp::Gt(_) | BinOp::Ge(_))
}

/// Whether `name` is an integer method that can panic or wrap.
pub fn is_guarded_method(name: &Ident) -> bool {
    GUARDED_METHODS.iter().any(|(guarded, _)| name == guarded)
}

/// Whether a method means the same at any width, so that it can be applied to an exact number.
pub fn is_exact_method(name: &Ident) -> bool {
    is_guarded_method(name) || name == "min" || name == "max" || name == "abs_diff"
}

fn tail(block: &Block) -> Option<&Expr> {
    if let Some(Stmt::Expr(tail, None)) = block.stmts.last() { Some(tail) } else { None }
}

/// The expressions of which `expr` chooses one.
fn branches(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Block(block) if block.label.is_none() => tail(&block.block).into_iter().collect(),
        Expr::If(choice) => {
            tail(&choice.then_branch).into_iter().chain(choice.else_branch.as_ref().map(|(_, rest)| &**rest)).collect()
        }
        Expr::Match(choice) => choice.arms.iter().map(|arm| &*arm.body).collect(),
        _ => Vec::new(),
    }
}

pub fn has_branches(expr: &Expr) -> bool {
    !branches(expr).is_empty()
}

/// Copies a block, an `if` or a `match`, with `rewrite` applied to each of its parts.
pub fn map_branches(expr: &Expr, rewrite: &mut dyn FnMut(BranchPart)) -> Expr {
    let mut expr = expr.clone();
    let block = |block: &mut Block, rewrite: &mut dyn FnMut(BranchPart)| {
        let count = block.stmts.len();
        for (index, statement) in block.stmts.iter_mut().enumerate() {
            match statement {
                Stmt::Expr(tail, None) if index + 1 == count => rewrite(BranchPart::Branch(tail)),
                statement => rewrite(BranchPart::Statement(statement)),
            }
        }
    };
    match &mut expr {
        Expr::Block(inner) => block(&mut inner.block, rewrite),
        Expr::If(choice) => {
            rewrite(BranchPart::Condition(&mut choice.cond));
            block(&mut choice.then_branch, rewrite);
            if let Some((_, rest)) = choice.else_branch.as_mut().filter(|(_, rest)| has_branches(rest)) {
                **rest = map_branches(rest, rewrite);
            }
        }
        Expr::Match(choice) => {
            rewrite(BranchPart::Condition(&mut choice.expr));
            for arm in &mut choice.arms {
                arm.guard.iter_mut().for_each(|(_, guard)| rewrite(BranchPart::Condition(guard)));
                rewrite(BranchPart::Branch(&mut arm.body));
                arm.comma.get_or_insert_default();
            }
        }
        _ => {}
    }
    expr
}

/// A part of a block, an `if` or a `match`.
pub enum BranchPart<'a> {
    Branch(&'a mut Expr),
    Condition(&'a mut Expr),
    Statement(&'a mut Stmt),
}

/// The parts whose values make up that of `expr`: its operands, or its branches.
fn operands(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Binary(binary) if numeric_operator(binary.op).is_some() => vec![&binary.left, &binary.right],
        Expr::Unary(unary) if !matches!(unary.op, UnOp::Deref(_)) => vec![&unary.expr],
        _ => branches(expr),
    }
}

/// Whether `test` holds for `expr`, or for one of its operands at any depth.
pub fn any_operand(expr: &Expr, test: &dyn Fn(&Expr) -> bool) -> bool {
    let expr = bare(expr);
    test(expr) || operands(expr).into_iter().any(|operand| any_operand(operand, test))
}

/// Whether `expr` has an operation that can overflow, which also shows that it is a number.
pub fn is_arithmetic(expr: &Expr) -> bool {
    any_operand(expr, &|part| match part {
        Expr::Binary(binary) => arithmetic_operator(binary.op).is_some(),
        Expr::Unary(unary) => matches!(unary.op, UnOp::Neg(_)) && !matches!(bare(&unary.expr), Expr::Lit(_)),
        Expr::MethodCall(call) => {
            is_guarded_method(&call.method) && call.method != "clamp"
                || is_exact_method(&call.method) && is_arithmetic(&call.receiver)
        }
        _ => false,
    })
}

/// Whether `expr` has an arithmetic or a bitwise operator. Types other than numbers can have the bitwise ones too.
pub fn has_operator(expr: &Expr) -> bool {
    let is_operation = |part: &Expr| match part {
        Expr::Binary(binary) => numeric_operator(binary.op).is_some(),
        Expr::Unary(unary) => matches!(unary.op, UnOp::Not(_)),
        _ => false,
    };
    any_operand(expr, &is_operation) || is_arithmetic(expr)
}

/// The value of `expr`, if it is an integer literal with no suffix.
pub fn untyped_literal(expr: &Expr) -> Option<u128> {
    match bare(expr) {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(int), .. }) if int.suffix().is_empty() => int.base10_parse().ok(),
        _ => None,
    }
}

pub fn has_integer_literal(expr: &Expr) -> bool {
    any_operand(expr, &|part| matches!(part, Expr::Lit(syn::ExprLit { lit: Lit::Int(_) | Lit::Byte(_), .. })))
}

pub fn is_shift(operator: BinOp) -> bool {
    matches!(operator, BinOp::Shl(_) | BinOp::Shr(_))
}

/// Whether `expr` is made only of literals with no suffix, so that its type is inferred. A shift's distance does not
/// affect its type.
pub fn is_untyped(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Binary(binary) if is_shift(binary.op) => is_untyped(&binary.left),
        expr => match &operands(expr)[..] {
            [] => untyped_literal(expr).is_some(),
            operands => operands.iter().all(|operand| is_untyped(operand)),
        },
    }
}

/// Whether the value of `expr` depends on the type that is inferred for it, as that of `!0 >> 1` does.
fn needs_width(expr: &Expr) -> bool {
    is_untyped(expr)
        && any_operand(expr, &|part| matches!(part, Expr::Unary(unary) if matches!(unary.op, UnOp::Not(_))))
}

/// Whether the operand `side` of a binary operator gets its width from the `other` operand.
pub fn takes_width_from(operator: BinOp, side: &Expr, other: &Expr) -> bool {
    needs_width(side) && !is_untyped(other) && !is_shift(operator)
}

/// Whether `expr` is the operation at which an untyped value such as `!0` must get its width: any arithmetic but a left
/// shift.
pub fn takes_width(expr: &Expr) -> bool {
    let is_sensitive = match bare(expr) {
        Expr::Binary(binary) => arithmetic_operator(binary.op).is_some_and(|name| name != "shl"),
        _ => false,
    };
    is_sensitive && needs_width(expr)
}

/// Whether the type of an operand is inferred from the others, as in `x.into() + 1`. Exact arithmetic would hide those
/// types from the compiler.
pub fn needs_inference(expr: &Expr) -> bool {
    fn is_open(expr: &Expr) -> bool {
        match bare(expr) {
            Expr::MethodCall(call) => match call.method.to_string().as_str() {
                "into" | "try_into" | "parse" | "sum" | "product" => call.turbofish.is_none(),
                "ok" | "unwrap" | "expect" | "unwrap_or" | "unwrap_or_default" => is_open(&call.receiver),
                _ => false,
            },
            Expr::Call(call) => matches!(&*call.func, Expr::Path(path)
                if path.path.segments.iter().any(|segment| ["Default", "From", "Into"].iter().any(|name| segment.ident == name))),
            Expr::Try(attempt) => is_open(&attempt.expr),
            Expr::Cast(cast) => matches!(*cast.ty, Type::Infer(_)),
            _ => false,
        }
    }
    any_operand(expr, &is_open)
}

/// Whether `expr` has no value, because it panics, returns or breaks.
pub fn diverges(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Macro(call) => call.mac.path.segments.last().is_some_and(|last| {
            ["panic", "unreachable", "todo", "unimplemented"].iter().any(|name| last.ident == name)
        }),
        Expr::Block(block) => block.label.is_none() && tail(&block.block).is_none(),
        Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => true,
        _ => false,
    }
}
