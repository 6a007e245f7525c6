//! What can go wrong in an expression. That decides which statements need a line's marker, and
//! where Rust's order of evaluation may stand in for the IR's.

use std::collections::HashMap;

use ir::{
    BinaryOp, Expr, ExprKind, Format, Module, Place, Precision, StatementKind, Type, UnaryOp,
    VariableId,
};
use runtime::abi::Effect;
use runtime::array::Shape;
use runtime::number::Arithmetic;

/// The least and the greatest value.
pub type Bounds = (i64, i64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hazard {
    None,
    /// It can fail only by a subscript out of bounds.
    Subscript,
    /// It may warn, fail or act.
    Any,
}

pub struct Hazards<'a> {
    pub module: &'a Module,
    /// Of the counters of ranges, where they are known.
    pub counters: &'a HashMap<VariableId, Option<Bounds>>,
}

/// Whether adding it to any float leaves that in range.
fn is_moderate(expr: &Expr) -> bool {
    let is_integer =
        matches!(expr.kind, ExprKind::Unary(UnaryOp::ToNumber | UnaryOp::ToNumberExactly, _));
    is_integer
        || expr.constant().is_some_and(|value| value == 0.0 || (1e-9..1e18).contains(&value.abs()))
}

fn operator_can_fail(op: BinaryOp, format: &Format, left: &Expr, right: &Expr) -> bool {
    match (format.arithmetic, op) {
        (_, BinaryOp::Minimum | BinaryOp::Maximum) => relation_can_fail(format, left, right),
        (Arithmetic::Ieee, BinaryOp::Divide) => {
            right.constant().is_none_or(|divisor| divisor == 0.0)
        }
        (Arithmetic::Ieee, _) => false,
        (Arithmetic::Float(_), BinaryOp::Add | BinaryOp::Subtract) => {
            !is_moderate(left) && !is_moderate(right)
        }
        _ => true,
    }
}

fn relation_can_fail(format: &Format, left: &Expr, right: &Expr) -> bool {
    let subtracts =
        matches!(format.arithmetic, Arithmetic::Float(rules) if rules.compares_by_subtracting);
    subtracts && !is_moderate(left) && !is_moderate(right)
}

impl Hazards<'_> {
    pub fn of(&self, expr: &Expr) -> Hazard {
        expr.operands().map(|operand| self.of(operand)).fold(self.own(expr), Hazard::max)
    }

    pub fn can_fail(&self, expr: &Expr) -> bool {
        self.of(expr) > Hazard::None
    }

    /// As `can_fail`, its operands aside.
    pub fn can_fail_itself(&self, expr: &Expr) -> bool {
        self.own(expr) > Hazard::None
    }

    pub fn statement_can_fail(&self, statement: &StatementKind) -> bool {
        let own = match statement {
            StatementKind::Assign(place, _) => !self.is_in_bounds(place),
            kind => matches!(kind, StatementKind::RequireGosubRoom(_)),
        };
        own || statement.expressions().any(|expr| self.can_fail(expr))
    }

    fn own(&self, expr: &Expr) -> Hazard {
        let can_fail = match (&expr.kind, expr.ty) {
            (ExprKind::Load(place), _) if !self.is_in_bounds(place) => return Hazard::Subscript,
            (ExprKind::Defined(_) | ExprKind::Invoke(..), _) => true,
            (ExprKind::Call(function, _), _) => function.hints.effect != Effect::Pure,
            (ExprKind::Binary(op, Precision::Rounded(format), left, right), _) => {
                operator_can_fail(*op, format, left, right)
            }
            (ExprKind::Compare(_, Precision::Rounded(format), left, right), _) => {
                relation_can_fail(format, left, right)
            }
            (ExprKind::Unary(op, _), Type::Number(format)) if expr.constant().is_none() => {
                match format.arithmetic {
                    Arithmetic::Scaled { .. } => {
                        matches!(op, UnaryOp::Negate | UnaryOp::Abs | UnaryOp::ToNumber)
                    }
                    // In two's complement, the least number has no opposite.
                    Arithmetic::Float(rules) => {
                        !rules.boxes && matches!(op, UnaryOp::Negate | UnaryOp::Abs)
                    }
                    Arithmetic::Ieee => false,
                }
            }
            _ => false,
        };
        if can_fail { Hazard::Any } else { Hazard::None }
    }

    pub fn is_in_bounds(&self, place: &Place) -> bool {
        let Place::Element(array, subscripts) = place else { return true };
        let Some(layout) = self.module.variables[*array].layout else { return false };
        let fits = |subscript, extent: usize| {
            self.bounds(subscript).is_some_and(|(low, high)| {
                low >= layout.first && high - layout.first < extent as i64
            })
        };
        match (layout.fixed, &subscripts[..]) {
            (Some(Shape::List(length)), [only]) => fits(only, length),
            (Some(Shape::Table(rows, columns)), [row, column]) => {
                fits(row, rows) && fits(column, columns)
            }
            _ => false,
        }
    }

    /// Of an integer that is made of constants and counters.
    pub fn bounds(&self, expr: &Expr) -> Option<Bounds> {
        match &expr.kind {
            &ExprKind::Int(value) => Some((value, value)),
            ExprKind::Load(Place::Variable(variable)) => *self.counters.get(variable)?,
            ExprKind::Binary(op, Precision::Exact, left, right) => {
                let ((a, b), (c, d)) = (self.bounds(left)?, self.bounds(right)?);
                match op {
                    BinaryOp::Add => a.checked_add(c).zip(b.checked_add(d)),
                    BinaryOp::Subtract => a.checked_sub(d).zip(b.checked_sub(c)),
                    BinaryOp::Multiply if a >= 0 && c >= 0 => {
                        a.checked_mul(c).zip(b.checked_mul(d))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
