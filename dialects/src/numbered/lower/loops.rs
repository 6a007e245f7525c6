//! FOR and NEXT.
//!
//! Where a NEXT can meet only its own FOR, the loop is plain branches. For any other variable, the
//! machine's stack entry is kept in variables: which FOR made it, its limit and step, and when.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use frontend::tree::{ForHeader, Name, StatementKind};
use ir::{BinaryOp, BlockId, CountedLoop, Expr, Relation, Role, Type, VariableId};
use runtime::number::Whole;

use super::Lowering;
use super::pairing::{self, Meeting, Meetings};

#[derive(Default)]
pub struct Loops {
    meetings: Meetings,
    entries: BTreeMap<Rc<str>, Entry>,
    /// For each variable whose place on the stack matters, when its entry was made.
    times: BTreeMap<Rc<str>, VariableId>,
    clock: Option<VariableId>,
    /// For each FOR that has been lowered.
    open: HashMap<usize, (Bounds, BlockId)>,
}

#[derive(Clone, Copy)]
struct Entry {
    /// The line of the FOR, or 0 for no entry.
    start: VariableId,
    limit: VariableId,
    step: VariableId,
}

#[derive(Clone)]
struct Bounds {
    limit: Expr,
    step: Expr,
}

impl Lowering<'_> {
    fn is_plain(&self, next: usize, meeting: &Meeting) -> bool {
        !meeting.may_find_none && meeting.loops.iter().eq([&self.program.partners[&next]])
    }

    pub(super) fn plan_loops(&mut self, entries: &[(u32, usize)]) {
        let starts: Vec<_> = entries.iter().map(|&(_, position)| position).collect();
        let program = self.program;
        let meetings = if self.options.general_forms {
            pairing::assume_anything(program)
        } else {
            pairing::analyse(program, &starts)
        };
        let named =
            meetings.iter().filter_map(|(&next, meeting)| match &program.statements[next].kind {
                StatementKind::Next(variable) => Some((next, &variable.text, meeting)),
                _ => None,
            });
        for (next, name, meeting) in named.clone() {
            meeting.loops.iter().for_each(|start| _ = self.block_at(start + 1));
            if !self.is_plain(next, meeting) && !self.loops.entries.contains_key(name) {
                let mut variable =
                    |part, ty| self.builder.variable(format!("{name}.{part}"), ty, Role::Temporary);
                let number = Type::Number(self.format);
                let entry = Entry {
                    start: variable("for", Type::Int),
                    limit: variable("limit", number),
                    step: variable("step", number),
                };
                self.loops.entries.insert(name.clone(), entry);
            }
        }
        for (_, name, meeting) in named {
            for name in meeting
                .drops
                .iter()
                .filter(|&dropped| self.loops.entries.contains_key(dropped))
                .flat_map(|dropped| [dropped, name])
            {
                self.loops.times.entry(name.clone()).or_insert_with(|| {
                    self.builder.variable(format!("{name}.time"), Type::Int, Role::Temporary)
                });
                self.loops.clock.get_or_insert_with(|| {
                    self.builder.variable("loops_begun", Type::Int, Role::Temporary)
                });
            }
        }
        self.loops.meetings = meetings;
    }

    /// Names the FOR at `position`, and is never 0.
    fn tag(&self, position: usize) -> i64 {
        self.program.statements[position].line.into()
    }

    pub(super) fn enter_loop(&mut self, header: &ForHeader) {
        let (name, start) = (&header.variable.text, self.builder.current_block());
        let (variable, first) = (self.variable(&header.variable), self.number(&header.start));
        self.builder.assign(variable, first);
        let limit = self.number(&header.limit);
        let limit = self.builder.hold(&format!("{name}.limit"), limit);
        let step =
            header.step.as_ref().map_or(Expr::number(self.format, "1"), |step| self.number(step));
        let bounds = Bounds { limit, step: self.builder.hold(&format!("{name}.step"), step) };
        if let Some(entry) = self.loops.entries.get(name).copied() {
            self.builder.assign(entry.start, Expr::int(self.tag(self.position)));
            self.builder.assign(entry.limit, bounds.limit.clone());
            self.builder.assign(entry.step, bounds.step.clone());
        }
        if let Some((&time, clock)) = self.loops.times.get(name).zip(self.loops.clock) {
            self.builder
                .assign(clock, self.builder.load(clock).binary(BinaryOp::Add, Expr::int(1)));
            self.builder.assign(time, self.builder.load(clock));
        }
        let (body, exit) = (
            self.block_at(self.position + 1),
            self.block_at(self.program.partners[&self.position] + 1),
        );
        self.test(&header.variable, &bounds, body, exit);
        self.loops.open.insert(self.position, (bounds, start));
    }

    pub(super) fn next(&mut self, name: &Name) {
        let (meeting, exit) =
            (self.loops.meetings[&self.position].clone(), self.block_at(self.position + 1));
        let (variable, own) = (self.variable(name), self.program.partners[&self.position]);
        let Some(entry) = self
            .loops
            .entries
            .get(&name.text)
            .copied()
            .filter(|_| !self.is_plain(self.position, &meeting))
        else {
            let ((bounds, start), body, step) = (
                self.loops.open[&own].clone(),
                self.block_at(own + 1),
                self.builder.current_block(),
            );
            self.builder.function().loops.push(CountedLoop { variable, start, body, step, exit });
            return self.advance(name, &meeting, &bounds, body, exit);
        };
        let start = self.builder.load(entry.start);
        if meeting.may_find_none {
            self.builder.jump_if(start.clone().compare(Relation::Equal, Expr::int(0)), exit);
        }
        let mut bodies: Vec<_> = meeting
            .loops
            .iter()
            .map(|&start| (self.tag(start), self.block_at(start + 1)))
            .collect();
        let (bounds, again) = (
            Bounds { limit: self.builder.load(entry.limit), step: self.builder.load(entry.step) },
            self.builder.new_block(),
        );
        self.advance(name, &meeting, &bounds, again, exit);
        self.builder.enter(again);
        let last = bodies.pop().map_or(exit, |(_, body)| body);
        if !bodies.is_empty() {
            self.builder.switch(start, bodies);
        }
        self.builder.jump(last);
    }

    fn advance(
        &mut self,
        name: &Name,
        meeting: &Meeting,
        bounds: &Bounds,
        body: BlockId,
        exit: BlockId,
    ) {
        for dropped in &meeting.drops {
            if let Some(entry) = self.loops.entries.get(dropped) {
                let time = |name| self.builder.load(self.loops.times[name]);
                let stays =
                    time(dropped).compare(Relation::Less, time(&name.text)).to_int(Whole::Floor);
                self.builder.assign(
                    entry.start,
                    self.builder.load(entry.start).binary(BinaryOp::Multiply, stays),
                );
            }
        }
        let variable = self.variable(name);
        self.builder.assign(
            variable,
            self.builder.load(variable).binary(BinaryOp::Add, bounds.step.clone()),
        );
        self.test(name, bounds, body, exit);
    }

    /// Goes to `body` unless the variable is past its limit. A step of 0 counts as positive.
    fn test(&mut self, name: &Name, bounds: &Bounds, body: BlockId, exit: BlockId) {
        let (variable, entry) = (self.variable(name), self.loops.entries.get(&name.text).copied());
        let leave = if entry.is_some() { self.builder.new_block() } else { exit };
        let within = |relation| {
            Expr::variable(variable, bounds.limit.ty).compare(relation, bounds.limit.clone())
        };
        match bounds.step.constant() {
            Some(..0.0) => self.builder.branch(within(Relation::GreaterOrEqual), body, leave),
            Some(_) => self.builder.branch(within(Relation::LessOrEqual), body, leave),
            None => {
                let falling = self.builder.new_block();
                self.builder.jump_if(
                    bounds.step.clone().compare(Relation::Less, Expr::number(self.format, "0")),
                    falling,
                );
                self.builder.branch(within(Relation::LessOrEqual), body, leave);
                self.builder.enter(falling);
                self.builder.branch(within(Relation::GreaterOrEqual), body, leave);
            }
        }
        if let Some(entry) = entry {
            self.builder.enter(leave);
            self.builder.assign(entry.start, Expr::int(0));
            self.builder.jump(exit);
        }
    }
}
