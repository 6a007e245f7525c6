//! Expressions whose parts are related, so that the range of the whole is narrower than theirs.

use crate::{BinaryOp, Expr, ExprKind, UnaryOp};

/// Without any check for an undefined value.
pub fn bare(expr: &Expr) -> &Expr {
    match &expr.kind {
        ExprKind::Defined(operand) => operand,
        _ => expr,
    }
}

fn operands(expr: &Expr, wanted: BinaryOp) -> Option<(&Expr, &Expr)> {
    match &expr.kind {
        ExprKind::Binary(op, _, left, right) if *op == wanted => Some((left, right)),
        _ => None,
    }
}

/// Whether two expressions, evaluated one after the other, give the same value.
fn are_same(a: &Expr, b: &Expr) -> bool {
    a == b
        && !a.any(&|part| {
            matches!(part.kind, ExprKind::Call(..) | ExprKind::Invoke(..) | ExprKind::Let(..))
        })
}

/// The `a` and `b` of `a - INT(a/b)*b` or `a - b*INT(a/b)`.
pub fn remainder(expr: &Expr) -> Option<(&Expr, &Expr)> {
    let (dividend, product) = operands(expr, BinaryOp::Subtract)?;
    let (first, second) = operands(product, BinaryOp::Multiply)?;
    [(first, second), (second, first)].into_iter().find_map(|(quotient, divisor)| {
        let ExprKind::Unary(UnaryOp::Floor, division) = &quotient.kind else { return None };
        let (a, b) = operands(division, BinaryOp::Divide)?;
        (are_same(a, dividend) && are_same(b, divisor)).then_some((a, b))
    })
}

/// The `a` and `b` of `(a - b) + b`.
pub fn round_trip(expr: &Expr) -> Option<(&Expr, &Expr)> {
    let (difference, again) = operands(expr, BinaryOp::Add)?;
    operands(difference, BinaryOp::Subtract).filter(|(_, b)| are_same(b, again))
}
