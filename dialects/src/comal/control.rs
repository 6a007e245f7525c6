//! The statements that pass control on, and the catching of errors.

use frontend::tree::{self, Branch, Event, Jump, LineRef, Statement, StatementKind};
use ir::{BinaryOp, BlockId, Expr, Relation, Terminator};
use runtime::abi::shared;
use runtime::comal::{Block, Error, abi};

use super::declarations::{self, require_dimensions};
use super::facts::Facts;
use super::structure::Blocks;
use super::traps::{self, Trap, Traps};
use crate::numbered::lower::{Handler, Lowering, TextUse};

/// The registers that hold the line of the ON in force, or 0.
const ON_ERR: &str = "on_err";
const ON_ESC: &str = "on_esc";
/// The register that counts open calls, in a program that can trap one too many.
const CALLS: &str = "open_calls";

pub struct Control<'a> {
    blocks: Blocks,
    traps: Traps<'a>,
    facts: Facts,
}

fn fail(lowering: &mut Lowering<'_>, error: Error) {
    lowering.fail(&abi::fail, error.number());
}

fn load(lowering: &mut Lowering<'_>, register: &str) -> Expr {
    let register = lowering.register(register);
    lowering.builder.load(register)
}

fn set(lowering: &mut Lowering<'_>, register: &str, value: Expr) {
    let register = lowering.register(register);
    lowering.builder.assign(register, value);
}

fn condition(lowering: &mut Lowering<'_>, expr: &tree::Expr) -> Expr {
    lowering.guarded_value("condition", |lowering| lowering.condition(expr))
}

fn line_at(lowering: &Lowering<'_>, position: usize) -> i64 {
    lowering.program.statements[position].line.into()
}

/// Goes on after a statement, or fails if there is none.
fn skip(lowering: &mut Lowering<'_>, position: Option<usize>, missing: Error) {
    match position.map(|position| lowering.block_at(position + 1)) {
        Some(block) => lowering.builder.jump(block),
        None => fail(lowering, missing),
    }
}

impl<'a> Control<'a> {
    /// Analyses the program, and prepares its loops, arrays and functions.
    pub fn plan(lowering: &mut Lowering<'a>) -> Self {
        let (program, is_general) = (lowering.program, lowering.options.general_forms);
        let (mut blocks, mut traps) = (Blocks::of(program), Traps::of(program));
        let routes = blocks.route(program, &lowering.routes(), &mut traps, is_general);
        for (position, ways) in routes.ways.iter().enumerate() {
            ways.targets()
                .filter(|&target| target <= position)
                .for_each(|target| _ = lowering.block_at(target));
        }
        let facts = Facts::of(program, &routes, &traps, is_general);
        lowering.plan_loops(&routes);
        declarations::plan_arrays(lowering, &facts);
        declarations::define_functions(lowering, &facts);
        Self { blocks, traps, facts }
    }

    /// Lowers a line, with whatever may interrupt it.
    pub fn line(&self, lowering: &mut Lowering<'_>, statement: &Statement) {
        let (position, Traps { errors, escapes }) = (lowering.position, &self.traps);
        lowering.locate(statement);
        if escapes.is_armed[position] {
            lowering.when(Expr::call(&shared::take_pending, []), |lowering| {
                self.handle(lowering, escapes, ON_ESC)
            });
        }
        let can_escape = escapes.is_armed[position]
            && statement.nested().any(|inner| matches!(inner.kind, StatementKind::Input { .. }));
        if !(can_escape || errors.is_armed[position] && can_fail(statement)) {
            return self.statement(lowering, statement);
        }
        let (block, next) = (lowering.builder.new_block(), lowering.block_at(position + 1));
        lowering.handler = Some(Handler { attempt: &abi::attempt, block });
        self.statement(lowering, statement);
        lowering.handler = None;
        lowering.builder.jump(next);
        lowering.builder.enter(block);
        if can_escape {
            lowering.when(Expr::call(&abi::escaped, []), |lowering| {
                lowering.perform(&shared::take_pending, []);
                self.handle(lowering, escapes, ON_ESC);
                lowering.builder.jump(next);
            });
        }
        let is_fatal = load(lowering, ON_ERR).compare(Relation::Equal, Expr::int(0));
        lowering.when(is_fatal, |lowering| lowering.perform(&abi::fail_again, []));
        self.handle(lowering, errors, ON_ERR);
    }

    /// Runs the armed statement. ON ERR arms one for a single error.
    fn handle(&self, lowering: &mut Lowering<'_>, trap: &Trap<'_>, register: &str) {
        let (armed, origin) = (load(lowering, register), lowering.builder.origin);
        let handlers: Vec<_> = trap
            .handlers
            .iter()
            .map(|&(position, handler)| (line_at(lowering, position), handler))
            .collect();
        lowering.select(armed, handlers, |lowering, handler| {
            if register == ON_ERR {
                set(lowering, ON_ERR, Expr::int(0));
            }
            self.statement(lowering, handler);
        });
        lowering.builder.origin = origin;
    }

    fn statement(&self, lowering: &mut Lowering<'_>, statement: &Statement) {
        let (position, program) = (lowering.position, lowering.program);
        lowering.locate(statement);
        lowering.unsure = self.facts.unsure(program.position_of(statement.line), statement);
        require_dimensions(lowering, statement);
        match &statement.kind {
            StatementKind::Jump(jump, line) => self.jump(lowering, *jump, *line),
            StatementKind::ComputedJump { jump, selector, lines } => {
                let selector =
                    lowering.guarded_value("selector", |lowering| lowering.subscript(selector));
                lowering.select(selector, (1..).zip(lines), |lowering, line| {
                    self.jump(lowering, *jump, *line)
                });
            }
            StatementKind::Exec(name) => {
                match program.procedures.get(&name.text).map(|start| lowering.block_at(start + 1)) {
                    Some(body) => {
                        lowering.builder.function().blocks[body].label =
                            Some(name.text.to_string());
                        self.call(lowering, body)
                    }
                    None => fail(lowering, Error::NO_PROCEDURE),
                }
            }
            StatementKind::Return | StatementKind::EndProc => {
                self.count_call(lowering, 0, -1, Error::RETURN_WITHOUT_GOSUB);
                lowering.builder.terminate(Terminator::Return);
            }
            StatementKind::If { condition: test, then: Branch::Line(line) } => {
                let test = condition(lowering, test);
                match program.lines.get(&line.number).map(|&target| lowering.block_at(target)) {
                    Some(target) => lowering.builder.jump_if(test, target),
                    None => lowering.when(test, |lowering| fail(lowering, Error::NO_LINE)),
                }
            }
            StatementKind::If { condition: test, then: Branch::Statement(inner) } => {
                let test = condition(lowering, test);
                lowering.when(test, |lowering| self.statement(lowering, inner));
            }
            StatementKind::Trap(Event::Error, _) => {
                set(lowering, ON_ERR, Expr::int(statement.line.into()))
            }
            StatementKind::Trap(event, handler) => {
                set(lowering, ON_ESC, Expr::int(statement.line.into()));
                lowering
                    .perform(&abi::watch_escape, [Expr::bool(!traps::disarms(*event, handler))]);
            }
            StatementKind::Proc(_) => {
                skip(lowering, self.blocks.end(position), Error::PROC_WITHOUT_ENDPROC)
            }
            StatementKind::Def(definition) => {
                declarations::put_in_force(lowering, &definition.name, statement.line)
            }
            StatementKind::For(_)
            | StatementKind::Next(_)
            | StatementKind::Stop
            | StatementKind::End => lowering.statement(statement),
            kind if super::structure::role(kind).is_some() => self.block_statement(lowering, kind),
            _ => lowering.guarded(|lowering| lowering.statement(statement)),
        }
    }

    fn jump(&self, lowering: &mut Lowering<'_>, jump: Jump, line: LineRef) {
        match (
            jump,
            lowering.program.lines.get(&line.number).map(|&target| lowering.block_at(target)),
        ) {
            (Jump::Goto, Some(target)) => lowering.builder.jump(target),
            (Jump::Gosub, Some(target)) => self.call(lowering, target),
            (_, None) => fail(lowering, Error::NO_LINE),
        }
    }

    fn call(&self, lowering: &mut Lowering<'_>, target: BlockId) {
        self.count_call(lowering, super::DEPTH.into(), 1, Error::GOSUB_DEPTH);
        lowering.builder.gosub(target);
    }

    fn count_call(&self, lowering: &mut Lowering<'_>, limit: i64, change: i64, error: Error) {
        if !self.traps.errors.handlers.is_empty() {
            let count = load(lowering, CALLS);
            lowering.when(count.clone().compare(Relation::Equal, Expr::int(limit)), |lowering| {
                fail(lowering, error)
            });
            set(lowering, CALLS, count.binary(BinaryOp::Add, Expr::int(change)));
        }
    }

    fn block_statement(&self, lowering: &mut Lowering<'_>, kind: &StatementKind) {
        let (position, end) = (lowering.position, self.blocks.end(lowering.position));
        match kind {
            StatementKind::If { condition: test, .. } | StatementKind::While(test) => {
                let is_loop = matches!(kind, StatementKind::While(_));
                let (block, missing) = if is_loop {
                    (Block::While, Error::WHILE_WITHOUT_ENDWHILE)
                } else {
                    (Block::If, Error::IF_WITHOUT_ENDIF)
                };
                let test = condition(lowering, test);
                let otherwise = self.blocks.middles(position).first().copied();
                match otherwise
                    .or(end)
                    .filter(|_| otherwise.is_none() || !self.blocks.is_stacked(block))
                {
                    Some(skipped) => {
                        let target = lowering.block_at(skipped + 1);
                        lowering.builder.jump_unless(test, target);
                    }
                    None => lowering.when(test.unary(ir::UnaryOp::Not), |lowering| {
                        otherwise.inspect(|_| self.open(lowering, block));
                        skip(lowering, otherwise, missing);
                    }),
                }
                self.open(lowering, block);
            }
            StatementKind::Else(_) => {
                self.close(lowering, Block::If, Error::ELSE_WITHOUT_IF);
                skip(lowering, end, Error::IF_WITHOUT_ENDIF);
            }
            StatementKind::EndIf => _ = self.close(lowering, Block::If, Error::ENDIF_WITHOUT_IF),
            StatementKind::EndWhile => {
                let opener = self.close(lowering, Block::While, Error::ENDWHILE_WITHOUT_WHILE);
                self.repeat(lowering, Block::While, opener);
            }
            StatementKind::Repeat => self.open(lowering, Block::Repeat),
            StatementKind::Until(test) => {
                let opener = self.close(lowering, Block::Repeat, Error::UNTIL_WITHOUT_REPEAT);
                let (test, next) = (condition(lowering, test), lowering.block_at(position + 1));
                lowering.builder.jump_if(test, next);
                self.repeat(lowering, Block::Repeat, opener);
            }
            StatementKind::Case(selector) => self.choose(lowering, selector),
            StatementKind::When(_) => {
                self.close(lowering, Block::Case, Error::WHEN_WITHOUT_CASE);
                skip(lowering, end, Error::CASE_WITHOUT_ENDCASE);
            }
            _ => _ = self.close(lowering, Block::Case, Error::ENDCASE_WITHOUT_CASE),
        }
    }

    fn open(&self, lowering: &mut Lowering<'_>, kind: Block) {
        if self.blocks.is_stacked(kind) {
            let line = line_at(lowering, lowering.position);
            lowering.guarded(|lowering| {
                lowering.perform(&abi::open_block, [kind as i64, line].map(Expr::int))
            });
        }
    }

    /// Gives the line of the opener, if the stack is kept.
    fn close(&self, lowering: &mut Lowering<'_>, kind: Block, unopened: Error) -> Option<Expr> {
        self.blocks.is_stacked(kind).then(|| {
            let call =
                Expr::call(&abi::close_block, [kind as i64, unopened.number()].map(Expr::int));
            let opener = lowering.guarded_value("opener", |_| call);
            lowering.builder.hold("opener", opener)
        })
    }

    /// Goes back to the start of a loop.
    fn repeat(&self, lowering: &mut Lowering<'_>, kind: Block, opener: Option<Expr>) {
        let starts = self.blocks.loop_starts(kind, lowering.position).into_iter();
        let mut starts: Vec<_> =
            starts.map(|start| (line_at(lowering, start), lowering.block_at(start))).collect();
        let last =
            starts.pop().map_or(Terminator::Unreachable, |(_, start)| Terminator::Jump(start));
        opener
            .filter(|_| !starts.is_empty())
            .into_iter()
            .for_each(|opener| lowering.builder.switch(opener, starts.clone()));
        lowering.builder.terminate(last);
    }

    /// CASE. What stands before the first WHEN is the default part.
    fn choose(&self, lowering: &mut Lowering<'_>, selector: &tree::Expr) {
        let (position, program) = (lowering.position, lowering.program);
        let value = lowering.guarded_value("selector", |lowering| {
            match lowering.item(selector, TextUse::Other) {
                text if selector.ty == tree::Type::Text => Expr::call(&shared::copy_of, [text]),
                number => number,
            }
        });
        let value = lowering.builder.hold("selector", value);
        let value = if selector.ty == tree::Type::Text {
            crate::numbered::lower::characters(value)
        } else {
            value
        };
        for &when in self.blocks.middles(position) {
            let Some(StatementKind::When(choices)) = program.kind_at(when) else { continue };
            lowering.unsure = self.facts.unsure(position, &program.statements[when]);
            for choice in choices {
                if choice.ty != selector.ty {
                    fail(lowering, Error::TYPE_CONFLICT);
                    continue;
                }
                let is_chosen = lowering.guarded_value("is_chosen", |lowering| {
                    let choice = lowering.item(choice, TextUse::Other);
                    lowering.compare(Relation::Equal, value.clone(), choice)
                });
                lowering.when(is_chosen, |lowering| {
                    self.open(lowering, Block::Case);
                    skip(lowering, Some(when), Error::NO_CASE);
                });
            }
        }
        match (self.blocks.end(position), program.kind_at(position + 1)) {
            (None, _) => fail(lowering, Error::CASE_WITHOUT_ENDCASE),
            (_, Some(StatementKind::When(_) | StatementKind::EndCase)) => {
                fail(lowering, Error::NO_CASE)
            }
            _ => self.open(lowering, Block::Case),
        }
    }
}

fn can_fail(statement: &Statement) -> bool {
    use StatementKind::*;
    !matches!(statement.kind, Remark(_) | Data(_) | Def(_) | Trap(..) | Restore(_) | Stop | End)
}
