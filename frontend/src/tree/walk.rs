//! The one place that knows what each statement holds.

use super::{
    Branch, Channel, Entry, Expr, ExprKind, Format, LineRef, ListItem, MatValue, Name, Reference,
    Statement, StatementKind, Type,
};

/// Something directly inside a statement.
#[derive(Clone, Copy, Debug)]
pub enum Part<'a> {
    /// An expression, and the type that it must have, if any one.
    Value(&'a Expr, Option<Type>),
    /// Something that the statement stores into, and the type that it must have, if any one.
    Target(&'a Reference, Option<Type>),
    /// The variable of a FOR or NEXT.
    Counter(&'a Name),
    /// A whole array that is read.
    Array(&'a Name),
    /// A whole array that is stored into, and any new extents.
    TargetArray(&'a Name, &'a [Expr]),
    /// A line that control may go to.
    Destination(LineRef),
    /// A line that is only named.
    Line(LineRef),
}

impl Statement {
    /// The statement after THEN, if there is one.
    pub fn inner(&self) -> Option<&Self> {
        match &self.kind {
            StatementKind::If { then: Branch::Statement(inner), .. } => Some(inner),
            _ => None,
        }
    }

    /// This statement, then those inside it.
    pub fn nested(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |statement| statement.inner())
    }

    /// The parts of this statement, but not of one inside it.
    pub fn parts(&self) -> Vec<Part<'_>> {
        let mut parts = Parts(Vec::new());
        match &self.kind {
            StatementKind::Let(assignments) => {
                for assignment in assignments {
                    let ty = assignment.targets.first().map(|first| first.name.ty());
                    parts
                        .0
                        .extend(assignment.targets.iter().map(|target| Part::Target(target, ty)));
                    parts.0.push(Part::Value(&assignment.value, ty));
                }
            }
            StatementKind::Jump(_, line) => parts.0.push(Part::Destination(*line)),
            StatementKind::ComputedJump { selector, lines, .. } => {
                parts.numbers([selector]).0.extend(lines.iter().copied().map(Part::Destination));
            }
            StatementKind::If { condition, then } => {
                parts.numbers([condition]);
                if let Branch::Line(line) = then {
                    parts.0.push(Part::Destination(*line));
                }
            }
            StatementKind::For(header) => {
                parts
                    .numbers([&header.start, &header.limit])
                    .numbers(&header.step)
                    .0
                    .push(Part::Counter(&header.variable));
            }
            StatementKind::Next(variable) => parts.0.push(Part::Counter(variable)),
            StatementKind::Dim(items) | StatementKind::Com(items) => {
                parts.numbers(items.iter().flat_map(|item| &item.subscripts));
            }
            StatementKind::Def(definition) => {
                parts.0.push(Part::Value(&definition.body, Some(definition.name.ty())))
            }
            StatementKind::Restore(line) => parts.0.extend(line.map(Part::Line)),
            StatementKind::Read { channel, entry, targets } => {
                parts.channel(channel).0.extend(targets.iter().map(|target| entry.target(target)));
            }
            StatementKind::Input { entry, items } => parts.0.extend(values(items).map(|item| {
                item.as_reference()
                    .map_or(Part::Value(item, Some(Type::Text)), |target| entry.target(target))
            })),
            StatementKind::Print(output) => {
                parts.channel(&output.channel).0.extend(output.format.iter().map(|format| {
                    match format {
                        Format::Image(line) => Part::Line(*line),
                        Format::Text(text) => Part::Value(text, Some(Type::Text)),
                    }
                }));
                parts.0.extend(values(&output.items).map(|item| match item.as_reference() {
                    Some(array) if output.entry == Entry::Arrays && array.subscripts.is_empty() => {
                        Part::Array(&array.name)
                    }
                    _ => Part::Value(item, None),
                }));
            }
            StatementKind::Mat { target, value } => {
                if let MatValue::Scaled(factor, _) = value {
                    parts.numbers([factor]);
                }
                parts.0.extend(value.operands().into_iter().map(Part::Array));
                parts.0.push(Part::TargetArray(target, value.extents()));
            }
            StatementKind::Enter { terminal, timed } => {
                parts
                    .0
                    .extend(terminal.iter().map(|target| Part::Target(target, Some(Type::Number))));
                if let Some((limit, time, target)) = timed {
                    parts.numbers([limit]).0.extend([
                        Part::Target(time, Some(Type::Number)),
                        Part::Target(target, None),
                    ]);
                }
            }
            StatementKind::Assign { name, number, status, mask } => {
                parts
                    .texts([name])
                    .numbers([number])
                    .texts(mask)
                    .0
                    .push(Part::Target(status, Some(Type::Number)));
            }
            StatementKind::IfEnd { number, then } => {
                parts.numbers([number]).0.push(Part::Destination(*then))
            }
            StatementKind::Chain { name, line } => {
                parts.texts([name]).numbers(line);
            }
            StatementKind::Damaged(_)
            | StatementKind::Remark(_)
            | StatementKind::Return
            | StatementKind::Stop
            | StatementKind::End
            | StatementKind::Data(_)
            | StatementKind::Image(_)
            | StatementKind::Files(_) => {}
        }
        parts.0
    }

    /// Visits every expression of this statement, and all below them.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.parts().into_iter().flat_map(Part::expressions).for_each(|expr| expr.walk(visit));
    }
}

fn values(items: &[ListItem]) -> impl Iterator<Item = &Expr> {
    items.iter().filter_map(ListItem::value)
}

struct Parts<'a>(Vec<Part<'a>>);

impl<'a> Parts<'a> {
    fn numbers(&mut self, values: impl IntoIterator<Item = &'a Expr>) -> &mut Self {
        self.0.extend(values.into_iter().map(|value| Part::Value(value, Some(Type::Number))));
        self
    }

    fn texts(&mut self, values: impl IntoIterator<Item = &'a Expr>) -> &mut Self {
        self.0.extend(values.into_iter().map(|value| Part::Value(value, Some(Type::Text))));
        self
    }

    fn channel(&mut self, channel: &'a Option<Channel>) -> &mut Self {
        self.numbers(
            channel.iter().flat_map(|channel| [&channel.number].into_iter().chain(&channel.record)),
        )
    }
}

impl<'a> Part<'a> {
    /// The expressions at the top of this part.
    pub fn expressions(self) -> &'a [Expr] {
        match self {
            Self::Value(value, _) => std::slice::from_ref(value),
            Self::Target(target, _) => &target.subscripts,
            Self::TargetArray(_, extents) => extents,
            Self::Counter(_) | Self::Array(_) | Self::Destination(_) | Self::Line(_) => &[],
        }
    }
}

impl Entry {
    fn target(self, target: &Reference) -> Part<'_> {
        match self {
            Self::Values => Part::Target(target, None),
            Self::Arrays => Part::TargetArray(&target.name, &target.subscripts),
        }
    }
}

impl ListItem {
    pub fn value(&self) -> Option<&Expr> {
        match self {
            Self::Value(value) => Some(value),
            _ => None,
        }
    }
}

impl MatValue {
    pub fn operands(&self) -> Vec<&Name> {
        match self {
            Self::Zero(_) | Self::One(_) | Self::Identity(_) => Vec::new(),
            Self::Copy(only)
            | Self::Scaled(_, only)
            | Self::Transpose(only)
            | Self::Inverse(only) => vec![only],
            Self::Sum(left, right) | Self::Difference(left, right) | Self::Product(left, right) => {
                vec![left, right]
            }
        }
    }

    /// The target's new extents, if it gets any.
    pub fn extents(&self) -> &[Expr] {
        match self {
            Self::Zero(extents) | Self::One(extents) | Self::Identity(extents) => extents,
            _ => &[],
        }
    }
}

impl Expr {
    pub fn operands(&self) -> Vec<&Self> {
        match &self.kind {
            ExprKind::Number(_) | ExprKind::Text(_) => Vec::new(),
            ExprKind::Reference(Reference { subscripts: list, .. })
            | ExprKind::Builtin(_, list)
            | ExprKind::Call(_, list) => list.iter().collect(),
            ExprKind::Prefix(_, operand) | ExprKind::Group(operand) => vec![operand],
            ExprKind::Infix(_, left, right) => vec![left, right],
        }
    }

    /// Visits this expression and then all below it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.operands().into_iter().for_each(|operand| operand.walk(visit));
    }
}
