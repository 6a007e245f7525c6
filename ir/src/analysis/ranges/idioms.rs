//! Expressions whose parts are related, so that the range of the whole is narrower than theirs.

use crate::{Access, BinaryOp, Expr, ExprKind, Module, Place, StatementKind, UnaryOp, VariableId};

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

fn floored(expr: &Expr) -> Option<&Expr> {
    if let ExprKind::Unary(UnaryOp::Floor, operand) = &expr.kind { Some(operand) } else { None }
}

/// Whether two expressions, evaluated one after the other, give the same value.
fn are_same(a: &Expr, b: &Expr) -> bool {
    a == b && a.is_repeatable()
}

/// The `a` and `b` of `(a - b) + b`.
pub fn round_trip(expr: &Expr) -> Option<(&Expr, &Expr)> {
    let (difference, again) = operands(expr, BinaryOp::Add)?;
    operands(difference, BinaryOp::Subtract).filter(|(_, b)| are_same(b, again))
}

/// The variables that a block has set to `a/b` or `INT(a/b)`, while that is still what they hold.
/// With these, a remainder is seen even when it is taken in several statements.
#[derive(Default)]
pub struct Quotients<'a>(Vec<(VariableId, &'a Expr)>);

impl<'a> Quotients<'a> {
    /// A remainder follows its quotient closely, and every statement searches the list.
    const MOST: usize = 4;

    pub fn forget(&mut self) {
        self.0.clear();
    }

    /// Takes note of a statement that has run.
    pub fn pass(&mut self, statement: &'a StatementKind, module: &Module) {
        if let StatementKind::Assign(Place::Variable(variable), value) = statement {
            self.0.retain(|(held, _)| held != variable);
            let is_quotient =
                floored(value).is_some() || operands(value, BinaryOp::Divide).is_some();
            if is_quotient && value.is_repeatable() {
                self.0.insert(0, (*variable, value));
                self.0.truncate(Self::MOST);
            }
        }
        if !self.0.is_empty() {
            statement.accesses(module, &mut |changed, access| {
                self.0.retain(|(_, quotient)| access == Access::Read || !quotient.reads(changed));
            });
        }
    }

    fn spelt_out<'e>(&'e self, expr: &'e Expr) -> &'e Expr {
        let ExprKind::Load(Place::Variable(variable)) = bare(expr).kind else { return expr };
        self.0.iter().find(|(held, _)| *held == variable).map_or(expr, |(_, quotient)| quotient)
    }

    /// The `a` and `b` of `a - INT(a/b)*b` or `a - b*INT(a/b)`.
    pub fn remainder<'e>(&self, expr: &'e Expr) -> Option<(&'e Expr, &'e Expr)> {
        let (dividend, product) = operands(expr, BinaryOp::Subtract)?;
        let (first, second) = operands(product, BinaryOp::Multiply)?;
        [(first, second), (second, first)].into_iter().find_map(|(quotient, divisor)| {
            let division = self.spelt_out(floored(self.spelt_out(quotient))?);
            let (a, b) = operands(division, BinaryOp::Divide)?;
            (are_same(a, dividend) && are_same(b, divisor)).then_some((dividend, divisor))
        })
    }
}
