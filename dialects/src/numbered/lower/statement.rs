//! The statements that mean the same in every dialect.

use frontend::tree::{self, Assignment, Branch, Jump, LineRef, Statement, StatementKind};
use ir::Terminator;

use super::{Lowering, TextUse};

impl Lowering<'_> {
    pub fn statement(&mut self, statement: &Statement) {
        self.locate(statement);
        if self.dialect.semantics.statement(self, statement) {
            return;
        }
        match &statement.kind {
            StatementKind::Remark(text) => {
                self.builder.push(ir::StatementKind::Remark(text.clone()))
            }
            StatementKind::Let(assignments) => {
                assignments.iter().for_each(|assignment| self.assignment(assignment))
            }
            StatementKind::Jump(jump, line) => self.jump(*jump, *line),
            StatementKind::ComputedJump { jump, selector, lines } => {
                self.computed_jump(*jump, selector, lines)
            }
            StatementKind::Return => self.builder.terminate(Terminator::Return),
            StatementKind::If { condition, then } => self.conditional(condition, then),
            StatementKind::For(header) => self.enter_loop(header),
            StatementKind::Next(variable) => self.next(variable),
            StatementKind::Stop | StatementKind::End => self.finish(),
            StatementKind::Read { targets, .. } => {
                targets.iter().for_each(|target| self.read(target))
            }
            StatementKind::Restore(line) => self.restore(*line),
            StatementKind::Damaged(_)
            | StatementKind::Dim(_)
            | StatementKind::Com(_)
            | StatementKind::Def(_)
            | StatementKind::Data(_)
            | StatementKind::Image(_)
            | StatementKind::Files(_) => {}
            StatementKind::Input { .. }
            | StatementKind::Print(_)
            | StatementKind::Mat { .. }
            | StatementKind::Enter { .. }
            | StatementKind::Assign { .. }
            | StatementKind::IfEnd { .. }
            | StatementKind::Chain { .. } => {
                unreachable!("a dialect that has the statement lowers it")
            }
        }
    }

    /// Subscripts are evaluated from the left, then the value, and the stores go from the right.
    fn assignment(&mut self, assignment: &Assignment) {
        if let [only] = &assignment.targets[..] {
            let (target, value) =
                (self.target(only), self.item(&assignment.value, TextUse::Assignment));
            return self.store(target, value);
        }
        let targets: Vec<_> =
            assignment.targets.iter().map(|target| self.held_target(target)).collect();
        let value = self.item(&assignment.value, TextUse::Assignment);
        let value = self.builder.hold("value", value);
        targets.into_iter().rev().for_each(|target| self.store(target, value.clone()));
    }

    fn jump(&mut self, jump: Jump, line: LineRef) {
        let target = self.line_block(line.number);
        match jump {
            Jump::Goto => self.builder.jump(target),
            Jump::Gosub => self.builder.gosub(target),
        }
    }

    /// A selector out of range does nothing.
    fn computed_jump(&mut self, jump: Jump, selector: &tree::Expr, lines: &[LineRef]) {
        let selector = self.subscript(selector);
        let targets: Vec<_> = lines.iter().map(|line| self.line_block(line.number)).collect();
        if jump == Jump::Goto {
            return self.builder.switch(selector, (1..).zip(targets).collect());
        }
        let calls: Vec<_> = targets.iter().map(|_| self.builder.new_block()).collect();
        self.builder.switch(selector, (1..).zip(calls.iter().copied()).collect());
        let then = self.builder.new_block();
        self.builder.jump(then);
        for (call, target) in calls.into_iter().zip(targets) {
            self.builder.enter(call);
            self.builder.terminate(Terminator::Gosub { target, then });
        }
        self.builder.enter(then);
    }

    fn conditional(&mut self, condition: &tree::Expr, then: &Branch) {
        let condition = self.condition(condition);
        match then {
            Branch::Line(line) => {
                let target = self.line_block(line.number);
                self.builder.jump_if(condition, target);
            }
            Branch::Statement(inner) => {
                let after = self.builder.new_block();
                self.builder.jump_unless(condition, after);
                self.statement(inner);
                self.builder.enter(after);
            }
        }
    }
}
