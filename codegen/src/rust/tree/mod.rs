//! Structured code: nested statements, with no jumps but `break`, `continue` and `return`.

mod arms;
pub mod locals;
pub mod structure;
pub mod tidy;

use ir::{Access, Expr, Module, Origin, VariableId};

use super::flow::graph::{Leave, NodeId, Range, Step, Subject, Test};

/// Code of more statements than this is not put in an `else` that it can do without.
const SHORT: usize = 12;

/// A loop is known by its head, and a block by the node that follows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Loop(NodeId),
    Block(NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Jump {
    Break(Label),
    Continue(Label),
    Return,
}

#[derive(Clone, Debug)]
pub enum Stmt {
    Step(Step),
    /// `let`. The origin is that of the value.
    Declare {
        variable: VariableId,
        is_mutable: bool,
        value: Initial,
        origin: Origin,
    },
    If {
        test: Test,
        origin: Origin,
        then: Vec<Stmt>,
        otherwise: Vec<Stmt>,
    },
    Match {
        subject: Subject,
        origin: Origin,
        arms: Vec<(Vec<i64>, Vec<Stmt>)>,
        otherwise: Option<Vec<Stmt>>,
    },
    Loop {
        label: Label,
        kind: LoopKind,
        origin: Origin,
        body: Vec<Stmt>,
    },
    Block {
        label: Label,
        body: Vec<Stmt>,
    },
    Jump(Jump),
    Leave(Leave, Origin),
}

#[derive(Clone, Debug)]
pub enum Initial {
    Given(Expr),
    /// What the variable holds when its function starts.
    Own,
    /// Every path sets it before reading it.
    Later,
}

#[derive(Clone, Debug)]
pub enum LoopKind {
    Forever,
    While(Test),
    For(Range),
}

impl Stmt {
    pub fn bodies(&self) -> Vec<&Vec<Self>> {
        match self {
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::Match { arms, otherwise, .. } => {
                arms.iter().map(|arm| &arm.1).chain(otherwise).collect()
            }
            Self::Loop { body, .. } | Self::Block { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    pub fn bodies_mut(&mut self) -> Vec<&mut Vec<Self>> {
        match self {
            Self::If { then, otherwise, .. } => vec![then, otherwise],
            Self::Match { arms, otherwise, .. } => {
                arms.iter_mut().map(|arm| &mut arm.1).chain(otherwise).collect()
            }
            Self::Loop { body, .. } | Self::Block { body, .. } => vec![body],
            _ => Vec::new(),
        }
    }

    /// The expressions that it evaluates itself, outside its bodies.
    pub fn expressions(&self) -> Vec<&Expr> {
        match self {
            Self::Step(step) => {
                step.statement().into_iter().flat_map(|it| it.expressions()).collect()
            }
            Self::If { test, .. } | Self::Loop { kind: LoopKind::While(test), .. } => {
                test.expressions()
            }
            Self::Loop { kind: LoopKind::For(range), .. } => vec![&range.first, &range.last],
            Self::Declare { value: Initial::Given(value), .. }
            | Self::Match { subject: Subject::Value(value), .. }
            | Self::Leave(Leave::Value(value), _) => vec![value],
            _ => Vec::new(),
        }
    }

    /// Visits its own uses of variables, outside its bodies.
    pub fn accesses(&self, module: &Module, visit: &mut impl FnMut(VariableId, Access)) {
        match self {
            Self::Step(step) => step.accesses(module, visit),
            _ => self.expressions().into_iter().for_each(|expr| expr.accesses(module, visit)),
        }
    }

    pub fn origin(&self) -> Option<Origin> {
        match *self {
            Self::Step(Step { origin, .. })
            | Self::Declare { origin, .. }
            | Self::If { origin, .. }
            | Self::Match { origin, .. }
            | Self::Loop { origin, .. }
            | Self::Leave(_, origin) => Some(origin),
            Self::Block { .. } | Self::Jump(_) => None,
        }
    }

    pub fn is_comment(&self) -> bool {
        matches!(self, Self::Step(step) if step.is_comment())
    }

    /// Whether it calls a routine with a GOSUB of the source.
    pub fn is_gosub(&self) -> bool {
        match self {
            Self::Step(step) => step.call().is_some_and(|call| call.is_gosub),
            Self::Match { subject: Subject::Outcome(call), .. } => call.is_gosub,
            _ => false,
        }
    }

    fn falls_through(&self) -> bool {
        match self {
            Self::Jump(_) | Self::Leave(..) => false,
            Self::If { .. } | Self::Match { .. } => {
                self.bodies().into_iter().any(|body| falls_through(body))
            }
            Self::Loop { label, kind: LoopKind::Forever, body, .. } => {
                has_jump(body, Jump::Break(*label))
            }
            Self::Block { label, body } => {
                falls_through(body) || has_jump(body, Jump::Break(*label))
            }
            _ => true,
        }
    }
}

/// Whether any statement, at any depth, passes the test. They are tried in order.
pub fn any<'s>(code: &'s [Stmt], test: &mut impl FnMut(&'s Stmt) -> bool) -> bool {
    code.iter().any(|stmt| test(stmt) || stmt.bodies().into_iter().any(|body| any(body, test)))
}

pub fn walk<'s>(code: &'s [Stmt], mut visit: impl FnMut(&'s Stmt)) {
    any(code, &mut |stmt| {
        visit(stmt);
        false
    });
}

fn is_short(code: &[Stmt]) -> bool {
    let mut count = 0;
    !any(code, &mut |_| {
        count += 1;
        count > SHORT
    })
}

pub fn has_jump(code: &[Stmt], wanted: Jump) -> bool {
    any(code, &mut |stmt| matches!(stmt, Stmt::Jump(jump) if *jump == wanted))
}

pub fn falls_through(code: &[Stmt]) -> bool {
    code.last().is_none_or(Stmt::falls_through)
}

/// The first and last BASIC lines of some code.
pub fn span(code: &[Stmt]) -> Option<(u32, u32)> {
    let mut lines = Vec::new();
    walk(code, |stmt| {
        lines.extend(stmt.origin().filter(|_| !stmt.is_comment()).map(|origin| origin.basic_line))
    });
    lines.retain(|&line| line > 0);
    lines.iter().copied().min().zip(lines.iter().copied().max())
}
