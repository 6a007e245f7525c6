//! Questions that every stage asks of an IR expression.

use ir::{Expr, ExprKind, FunctionId, Place, VariableId};

/// The function that it calls, or hands to the runtime.
pub fn callee(expr: &Expr) -> Option<FunctionId> {
    match expr.kind {
        ExprKind::Invoke(callee, _) | ExprKind::Routine(callee) => Some(callee),
        _ => None,
    }
}

/// The variable, if it is just a read of one.
pub fn variable(expr: &Expr) -> Option<VariableId> {
    match expr.kind {
        ExprKind::Load(Place::Variable(variable)) => Some(variable),
        _ => None,
    }
}
