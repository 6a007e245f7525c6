//! Lists of statements, the statements that hold others, and the markers of BASIC lines.

use std::collections::HashSet;

use ir::{BinaryOp, Expr, ExprKind, Place, ReportedLine, Type, VariableId};
use runtime::migrated::lines::AS_BLAMED;

use super::code::{Code, Precedence};
use super::items::can_fail;
use super::names::snake_case;
use super::scope::Writer;
use super::text::{Line, line_span};
use crate::rust::flow::graph::{Action, Leave, Range, Subject};
use crate::rust::tree::{self, Initial, Jump, Label, LoopKind, Stmt};

type Arms = [(Vec<i64>, Vec<Stmt>)];

impl Writer<'_> {
    /// The whole body of the routine.
    pub fn routine(&mut self) {
        let code = &self.body.code[..];
        match code.split_last() {
            Some((last @ Stmt::Leave(leave @ (Leave::Value(_) | Leave::Goto(_)), _), before)) => {
                self.sequence(before);
                self.blame(last);
                self.leave(leave, true).inspect(|value| self.emit(value, "", last));
            }
            _ => self.sequence(code),
        }
        if !self.body.gotos.is_empty() && tree::falls_through(code) {
            self.lines.code("Ok(())");
        }
    }

    fn nested(&mut self, code: &[Stmt]) {
        let mark = self.locals.len();
        self.sequence(code);
        self.locals.truncate(mark);
    }

    fn sequence(&mut self, mut code: &[Stmt]) {
        while let Some(stmt) = code.first() {
            let mark = self.locals.len();
            self.held.clear();
            let input = self.input(code);
            let stmt = input.unwrap_or(stmt);
            let count = match self.print(code) {
                Some((print, count)) => {
                    code[..count].iter().for_each(|part| self.blame(part));
                    self.emit(&print, ";", stmt);
                    count
                }
                None => {
                    self.blame(stmt);
                    self.statement(stmt);
                    if input.is_some() { 3 } else { 1 }
                }
            };
            if !matches!(stmt, Stmt::Declare { .. }) {
                self.locals.truncate(mark);
            }
            code = &code[count..];
        }
    }

    /// What the comment after a statement says, if a message can come from it.
    fn marker(&self, stmt: &Stmt) -> Option<String> {
        let counts_gosubs = self.plan.functions[&self.function].counts_gosubs;
        let is_counted = match stmt {
            Stmt::Step(step) => {
                matches!(step.action, Action::OpenGosub | Action::RequireOpenGosub)
                    || step.call().is_some_and(|call| call.is_gosub)
            }
            Stmt::Match { subject: Subject::Outcome(call), .. } => call.is_gosub,
            _ => false,
        };
        let origin =
            stmt.origin().filter(|_| is_counted && counts_gosubs || can_fail(self.plan, stmt))?;
        match origin.reported {
            ReportedLine::Own => (origin.basic_line > 0).then(|| origin.basic_line.to_string()),
            ReportedLine::Caller => self.own().blames_caller.then(|| AS_BLAMED.to_owned()),
            ReportedLine::Held(_) => Some(AS_BLAMED.to_owned()),
        }
    }

    /// What a statement needs before it, so that a marker `as blamed` finds its line.
    fn blaming(&self, stmt: &Stmt) -> Option<String> {
        let blames = |part: &Expr| matches!(part.kind, ExprKind::Invoke(callee, _) if self.items.functions[&callee].blames_caller);
        stmt.expressions().iter().any(|expr| expr.any(&blames)).then(|| "blame_here();".into())
    }

    fn blame(&mut self, stmt: &Stmt) {
        self.blaming(stmt).into_iter().for_each(|statement| self.lines.code(statement));
    }

    fn emit(&mut self, code: &Code, end: &str, stmt: &Stmt) {
        code.before.iter().for_each(|statement| self.lines.code(statement));
        self.lines.0.push(Line::Code(format!("{}{end}", code.text), self.marker(stmt)));
    }

    /// A line that ends in a brace.
    fn open(&mut self, head: String, stmt: &Stmt) {
        self.lines.code(head + " {");
        self.lines.0.extend(self.marker(stmt).map(Line::Marker));
    }

    /// Writes what must run before an expression, and gives the rest.
    fn prepared(&mut self, code: Code) -> String {
        code.before.into_iter().for_each(|statement| self.lines.code(statement));
        code.text
    }

    fn statement(&mut self, stmt: &Stmt) {
        let simple = match stmt {
            Stmt::Step(step) => self.step(step),
            // A copy of a counter, on a way out of its loop, needs no name of its own.
            Stmt::Declare {
                variable,
                is_mutable: false,
                value: Initial::Given(Expr { kind: ExprKind::Load(Place::Variable(counter)), .. }),
                ..
            } if self.plan.is_counter(*counter)
                && self.plan.module.variables[*counter].name
                    == self.plan.module.variables[*variable].name =>
            {
                return self.locals.push((Some(*variable), self.holder(*counter).text));
            }
            Stmt::Declare { variable, is_mutable, value, .. } => {
                Some(self.declaration(*variable, *is_mutable, value))
            }
            Stmt::Leave(leave, _) => self.leave(leave, false),
            Stmt::Jump(jump) => Some(self.jump(*jump)),
            Stmt::If { .. } => return self.conditional(stmt),
            Stmt::Match { subject, arms, otherwise, .. } => {
                return self.choice(stmt, subject, arms, otherwise.as_deref());
            }
            Stmt::Loop { label, kind, body, .. } => {
                return self.whole_loop(stmt, *label, kind, body);
            }
            Stmt::Block { label, body } => {
                return self.labelled(*label, |writer| writer.lines.code("{"), body);
            }
        };
        simple.inspect(|code| self.emit(code, ";", stmt));
    }

    fn jump(&mut self, jump: Jump) -> Code {
        let (keyword, label) = match jump {
            Jump::Return if self.body.gotos.is_empty() => return Code::atom("return"),
            Jump::Return => return Code::atom("return Ok(())"),
            Jump::Break(label) => ("break", label),
            Jump::Continue(label) => ("continue", label),
        };
        let (prefix, node) = match label {
            Label::Loop(_) if self.open.last() == Some(&label) => return Code::atom(keyword),
            Label::Loop(node) => ("loop", node),
            Label::Block(node) => ("to", node),
        };
        let base = snake_case(&format!("{prefix} {}", self.body.places[node]), prefix);
        let name = self.labels.entry(label).or_insert_with(|| self.label_names.take(&base));
        Code::atom(format!("{keyword} '{name}"))
    }

    /// A loop or a block, which gets its label only if a jump in it needs that.
    fn labelled(&mut self, label: Label, write_head: impl FnOnce(&mut Self), body: &[Stmt]) {
        let head = self.lines.0.len();
        write_head(self);
        self.open.push(label);
        self.nested(body);
        self.open.pop();
        self.lines.code("}");
        if let (Some(name), Line::Code(head, _)) =
            (self.labels.get(&label), &mut self.lines.0[head])
        {
            head.insert_str(0, &format!("'{name}: "));
        }
    }

    fn conditional(&mut self, mut stmt: &Stmt) {
        let mut is_first = true;
        while let Stmt::If { test, then, otherwise, .. } = stmt {
            let test = self.test(test);
            let head = if is_first {
                format!("if {}", self.prepared(test))
            } else {
                format!("}} else if {test}")
            };
            self.open(head, stmt);
            self.nested(then);
            match &otherwise[..] {
                [] => break,
                [next @ Stmt::If { .. }] if self.blaming(next).is_none() => {
                    (stmt, is_first) = (next, false)
                }
                _ => {
                    self.lines.code("} else {");
                    self.nested(otherwise);
                    break;
                }
            }
        }
        self.lines.code("}");
    }

    fn choice(&mut self, stmt: &Stmt, subject: &Subject, arms: &Arms, otherwise: Option<&[Stmt]>) {
        let (written, choice) = match subject {
            Subject::Outcome(call) => (self.routine_call(*call), self.own().gotos.as_ref()),
            Subject::Value(
                value @ Expr { kind: ExprKind::Load(Place::Variable(variable)), .. },
            ) => (self.value(value), self.items.choices.get(variable)),
            Subject::Value(value) => (self.value(value), None),
        };
        let written = self.prepared(written);
        if let (Subject::Outcome(_), [(_, only)], Some(otherwise)) = (subject, arms, otherwise) {
            let (test, only, otherwise) = match only.is_empty() {
                true => ("is_ok", otherwise, &[][..]),
                false => ("is_err", &only[..], otherwise),
            };
            self.open(format!("if {written}.{test}()"), stmt);
            self.nested(only);
            if !otherwise.is_empty() {
                self.lines.code("} else {");
                self.nested(otherwise);
            }
            return self.lines.code("}");
        }
        self.open(format!("match {written}"), stmt);
        for (values, code) in arms {
            let patterns: Vec<String> = values
                .iter()
                .map(|&value| choice.map_or(value.to_string(), |it| it.variant(value)))
                .collect();
            let pattern = patterns.join(" | ");
            self.arm(
                if let Subject::Outcome(_) = subject { format!("Err({pattern})") } else { pattern },
                code,
            );
        }
        otherwise.inspect(|code| self.arm("_".into(), code));
        self.lines.code("}");
    }

    fn arm(&mut self, pattern: String, code: &[Stmt]) {
        let head = self.lines.0.len();
        self.lines.code(format!("{pattern} => {{"));
        self.nested(code);
        let is_expression = |text: &str| !text.contains('\n') && !text.starts_with("let ");
        let short = match &self.lines.0[head + 1..] {
            [] => Line::Code(format!("{pattern} => {{}}"), None),
            // A call that stands alone may still give a value.
            [Line::Code(text, marker)] if is_expression(text) && code.iter().all(is_unit) => {
                Line::Code(format!("{pattern} => {},", text.trim_end_matches(';')), marker.clone())
            }
            _ => return self.lines.code("}"),
        };
        self.lines.0.splice(head.., [short]);
    }

    fn whole_loop(&mut self, stmt: &Stmt, label: Label, kind: &LoopKind, body: &[Stmt]) {
        tree::span(std::slice::from_ref(stmt))
            .inspect(|&lines| self.lines.comment("//", &format!("{}.", line_span(lines))));
        let head = match kind {
            LoopKind::Forever => "loop".to_owned(),
            LoopKind::While(test) => format!("while {}", self.test(test)),
            LoopKind::For(range) => self.range(range, body),
        };
        self.labelled(label, |writer| writer.open(head, stmt), body);
        self.lines.blank();
    }

    fn range(&mut self, range: &Range, body: &[Stmt]) -> String {
        let (low, high) =
            if range.step > 0 { (&range.first, &range.last) } else { (&range.last, &range.first) };
        let uses = CounterUses::of(range, body, self);
        let mut start = self.value(low).at_least(Precedence::Or);
        if uses.can_be_large && self.is_bare_integer(low) && self.is_bare_integer(high) {
            start =
                if low.constant().is_some() { start + "_i64" } else { format!("({start}) as i64") };
        }
        let mut values = match &high.kind {
            ExprKind::Binary(BinaryOp::Subtract, _, end, one)
                if one.kind == ExprKind::Int(1) && self.is_infix(high) =>
            {
                format!("{start}..{}", self.value(end).at_least(Precedence::Or))
            }
            _ => format!("{start}..={}", self.value(high).at_least(Precedence::Or)),
        };
        let adapters = [
            (range.step < 0).then(|| ".rev()".to_owned()),
            (range.step.abs() > 1).then(|| format!(".step_by({})", range.step.abs())),
        ];
        if adapters.iter().any(Option::is_some) {
            values = format!("({values}){}", adapters.map(Option::unwrap_or_default).concat());
        }
        let base = self.items.base(range.counter);
        let namesake = self.locals.iter().rfind(|local| local.1 == base).map(|local| local.0);
        let name = match namesake {
            _ if !uses.is_read => "_".to_owned(),
            // The counter may hide a local that the loop does not use.
            Some(Some(hidden)) if !uses.mentioned.contains(&hidden) => {
                self.locals.push((Some(range.counter), base.to_owned()));
                base.to_owned()
            }
            Some(_) => self.bind(Some(range.counter), &format!("each_{base}")),
            None => self.declare(range.counter),
        };
        format!("for {name} in {values}")
    }
}

fn is_unit(stmt: &Stmt) -> bool {
    !matches!(stmt, Stmt::Step(step) if matches!(step.statement(), Some(ir::StatementKind::Evaluate(call)) if call.ty == Type::Bool))
}

/// What the body of a range does with its counter.
#[derive(Default)]
struct CounterUses {
    is_read: bool,
    mentioned: HashSet<VariableId>,
    /// It may compute something that `i32` does not hold, and has no subscript to give the type.
    can_be_large: bool,
}

impl CounterUses {
    fn of(range: &Range, body: &[Stmt], writer: &Writer<'_>) -> Self {
        let is_counter = |expr: &Expr| expr.kind == ExprKind::Load(Place::Variable(range.counter));
        let is_large = |expr: &Expr| matches!(expr.kind, ExprKind::Int(value) if value.unsigned_abs() > 1 << 24);
        let (mut uses, mut is_subscript) = (Self::default(), false);
        uses.can_be_large = range.first.any(&is_large) || range.last.any(&is_large);
        tree::walk(body, |stmt| {
            stmt.accesses(&writer.plan.module, &mut |variable, _| {
                uses.is_read |= variable == range.counter;
                uses.mentioned.insert(variable);
            });
            if let Stmt::Step(step) = stmt
                && let Some(ir::StatementKind::Assign(Place::Element(_, subscripts), _)) =
                    step.statement()
            {
                is_subscript |= subscripts.iter().any(is_counter);
            }
            for expr in stmt.expressions() {
                expr.walk(&mut |part| match &part.kind {
                    ExprKind::Load(Place::Element(_, subscripts)) => {
                        is_subscript |= subscripts.iter().any(is_counter)
                    }
                    ExprKind::Binary(BinaryOp::Multiply, ..) if writer.is_bare_integer(part) => {
                        uses.can_be_large |= part.any(&is_counter)
                    }
                    _ => uses.can_be_large |= is_large(part),
                });
            }
        });
        uses.can_be_large &= !is_subscript;
        uses
    }
}
