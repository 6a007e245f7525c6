//! Walking over what blocks and functions contain.

use crate::{
    Block, BlockId, Expr, ExprKind, Function, Module, Origin, Passing, Place, ReportedLine, Role,
    StatementKind, Terminator, Type, VariableId,
};

/// How code uses a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// It reads the variable, or an element.
    Read,
    /// It replaces a simple variable.
    Write,
    /// It stores into elements.
    WriteElements,
    /// It passes an object, an element or a whole array to a function that may change it.
    Lend,
}

impl StatementKind {
    /// The top-level expressions, in the order of evaluation.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let (subscripts, value): (&[Expr], _) = match self {
            Self::Assign(Place::Element(_, subscripts), value) => (subscripts, Some(value)),
            Self::Assign(_, value) | Self::Fill(_, value) | Self::Evaluate(value) => {
                (&[], Some(value))
            }
            Self::RequireGosubRoom(_) | Self::Remark(_) => (&[], None),
        };
        subscripts.iter().chain(value)
    }

    pub fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let (subscripts, value): (&mut [Expr], _) = match self {
            Self::Assign(Place::Element(_, subscripts), value) => (subscripts, Some(value)),
            Self::Assign(_, value) | Self::Fill(_, value) | Self::Evaluate(value) => {
                (&mut [], Some(value))
            }
            Self::RequireGosubRoom(_) | Self::Remark(_) => (&mut [], None),
        };
        subscripts.iter_mut().chain(value)
    }

    /// Visits each use of a variable, the statement's own store last.
    pub fn accesses(&self, module: &Module, visit: &mut impl FnMut(VariableId, Access)) {
        self.expressions().for_each(|expr| expr.accesses(module, visit));
        match *self {
            Self::Assign(Place::Variable(variable), _) => visit(variable, Access::Write),
            Self::Assign(Place::Element(array, _), _) | Self::Fill(array, _) => {
                visit(array, Access::WriteElements)
            }
            _ => {}
        }
    }
}

impl Terminator {
    pub fn expression(&self) -> Option<&Expr> {
        match self {
            Self::Branch { condition: expr, .. } | Self::Switch { selector: expr, .. } => {
                Some(expr)
            }
            Self::Exit(value) => value.as_ref(),
            _ => None,
        }
    }

    pub fn expression_mut(&mut self) -> Option<&mut Expr> {
        match self {
            Self::Branch { condition: expr, .. } | Self::Switch { selector: expr, .. } => {
                Some(expr)
            }
            Self::Exit(value) => value.as_mut(),
            _ => None,
        }
    }

    /// Every block that it names.
    pub fn targets(&self) -> Vec<BlockId> {
        match self {
            Self::Jump(target) => vec![*target],
            Self::Branch { then, otherwise, .. } => vec![*then, *otherwise],
            Self::Switch { cases, otherwise, .. } => {
                cases.iter().map(|case| case.1).chain([*otherwise]).collect()
            }
            Self::Gosub { target, then } => vec![*target, *then],
            Self::Return | Self::Exit(_) | Self::Unreachable => Vec::new(),
        }
    }

    pub fn retarget(&mut self, mut map: impl FnMut(BlockId) -> BlockId) {
        let targets = match self {
            Self::Jump(target) => vec![target],
            Self::Branch { then, otherwise, .. } => vec![then, otherwise],
            Self::Switch { cases, otherwise, .. } => {
                cases.iter_mut().map(|case| &mut case.1).chain([otherwise]).collect()
            }
            Self::Gosub { target, then } => vec![target, then],
            Self::Return | Self::Exit(_) | Self::Unreachable => Vec::new(),
        };
        targets.into_iter().for_each(|target| *target = map(*target));
    }
}

impl Block {
    /// The top-level expressions of the statements and the terminator.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let of_statements =
            self.statements.iter().flat_map(|statement| statement.kind.expressions());
        of_statements.chain(self.terminator.expression())
    }

    pub fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let of_statements =
            self.statements.iter_mut().flat_map(|statement| statement.kind.expressions_mut());
        of_statements.chain(self.terminator.expression_mut())
    }

    pub fn origins(&self) -> impl Iterator<Item = Origin> {
        self.statements.iter().map(|statement| statement.origin).chain([self.terminator_origin])
    }

    /// Visits each use of a variable, in the order of execution.
    pub fn accesses(&self, module: &Module, visit: &mut impl FnMut(VariableId, Access)) {
        for statement in &self.statements {
            statement.origin.accesses(visit);
            statement.kind.accesses(module, visit);
        }
        self.terminator_origin.accesses(visit);
        self.terminator.expression().inspect(|expr| expr.accesses(module, visit));
    }
}

impl Origin {
    /// Visits the variable that holds the line to report, if there is one.
    pub fn accesses(self, visit: &mut impl FnMut(VariableId, Access)) {
        if let ReportedLine::Held(variable) = self.reported {
            visit(variable, Access::Read);
        }
    }
}

impl Function {
    /// Visits every expression and all below it, in dead blocks too.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.blocks.values().flat_map(Block::expressions).for_each(|expr| expr.walk(visit));
    }
}

impl Expr {
    /// Visits each use of a variable. Those inside an invoked function are not visited.
    pub fn accesses(&self, module: &Module, visit: &mut impl FnMut(VariableId, Access)) {
        if let ExprKind::Let(variable, value, body) = &self.kind {
            value.accesses(module, visit);
            visit(*variable, Access::Write);
            return body.accesses(module, visit);
        }
        self.operands().for_each(|operand| operand.accesses(module, visit));
        if let ExprKind::Load(place) = &self.kind {
            visit(place.variable(), Access::Read);
        }
        let holds_memory = |operand: &Self| matches!(operand.ty, Type::Object(_) | Type::Array(_));
        if self.operands().any(holds_memory) {
            for (argument, passing) in self.operands().zip(self.passings(module)) {
                if let (ExprKind::Load(place), Passing::Mutable) = (&argument.kind, passing) {
                    visit(place.variable(), Access::Lend);
                }
            }
        }
    }

    /// For a call of either kind, how each argument is passed.
    pub fn passings(&self, module: &Module) -> Vec<Passing> {
        match self.kind {
            ExprKind::Call(function, _) => {
                (function.signature)().params.iter().map(|param| param.passing).collect()
            }
            ExprKind::Invoke(function, _) => {
                let passing = |&param| match module.variables[param].role {
                    Role::Parameter(passing) => passing,
                    _ => Passing::Value,
                };
                module.functions[function].params.iter().map(passing).collect()
            }
            _ => Vec::new(),
        }
    }
}
