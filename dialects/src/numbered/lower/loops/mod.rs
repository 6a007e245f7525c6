//! FOR and NEXT.
//!
//! Where a NEXT can meet only its own FOR, the loop is plain branches. For any other variable, the
//! machine's stack entry is kept in variables: which FOR made it, its limit and step, and when.

mod counting;
mod pairing;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use frontend::tree::{ForHeader, Name, StatementKind};
use ir::{BinaryOp, BlockId, CountedLoop, Expr, Relation, Role, Type, VariableId};
use runtime::number::Whole;

use self::counting::Counter;
use self::pairing::{Meeting, Meetings};

use super::{Counting, LoopFaults, Lowering, Pairing};
use crate::numbered::Program;
use crate::numbered::flow::Routes;

#[derive(Default)]
pub struct Loops {
    /// For each NEXT that is paired as the program runs.
    meetings: BTreeMap<usize, Meeting>,
    entries: BTreeMap<Rc<str>, Entry>,
    /// For each variable whose place on the stack matters, when its entry was made.
    times: BTreeMap<Rc<str>, VariableId>,
    clock: Option<VariableId>,
    /// The dialect's errors, if a FOR may find the stack full.
    overflow: Option<LoopFaults>,
    /// The FORs, paired by position, whose NEXT can be reached before them.
    entered: BTreeSet<usize>,
    /// For each FOR that has been lowered.
    open: HashMap<usize, Open>,
}

#[derive(Clone, Copy)]
struct Entry {
    /// The line of the FOR, or 0 for no entry.
    start: VariableId,
    limit: VariableId,
    step: VariableId,
}

#[derive(Clone)]
struct Open {
    counter: Counter,
    start: BlockId,
    body: BlockId,
    /// Whether the FOR has run, if the NEXT needs to know.
    has_run: Option<VariableId>,
}

#[derive(Clone, Copy)]
pub enum LoopPart {
    Body,
    BetweenPasses,
}

/// The FORs into whose loops something outside may jump.
fn entered_loops(program: &Program, routes: &Routes) -> BTreeSet<usize> {
    let mut jumps: Vec<_> = routes.starts.iter().map(|&start| (usize::MAX, start)).collect();
    for (from, successors) in routes.successors.iter().enumerate() {
        jumps.extend(successors.targets().filter(|&to| to != from + 1).map(|to| (from, to)));
    }
    let loops = program
        .partners
        .iter()
        .filter(|&(&start, _)| matches!(program.kind_at(start), Some(StatementKind::For(_))));
    let is_entered = |start: usize, next: usize| {
        jumps
            .iter()
            .any(|(from, to)| (start + 1..=next).contains(to) && !(start..=next).contains(from))
    };
    loops.filter(|&(&start, &next)| is_entered(start, next)).map(|(&start, _)| start).collect()
}

impl Lowering<'_> {
    fn is_plain(&self, next: usize, meeting: &Meeting) -> bool {
        !meeting.may_find_none
            && meeting.loops.len() == 1
            && meeting.loops.first() == self.program.partners.get(&next)
    }

    pub fn plan_loops(&mut self, routes: &Routes) {
        match self.dialect.rules.loops.pairing {
            Pairing::Position => self.loops.entered = entered_loops(self.program, routes),
            Pairing::Stack => self.plan_stack(self.meetings(routes)),
        }
    }

    /// What each NEXT can find on the stack.
    pub fn meetings(&self, routes: &Routes) -> Meetings {
        if !self.options.general_forms {
            let meetings = pairing::analyse(self.program, routes);
            if self.overflow(&meetings).is_none() {
                return meetings;
            }
        }
        pairing::assume_anything(self.program)
    }

    fn overflow(&self, meetings: &Meetings) -> Option<LoopFaults> {
        self.dialect.rules.loops.faults.filter(|faults| meetings.most_open >= faults.depth)
    }

    /// Makes the variables for as much of the stack as these meetings need.
    pub fn plan_stack(&mut self, meetings: Meetings) {
        let program = self.program;
        self.loops.overflow = self.overflow(&meetings);
        if self.loops.overflow.is_some() {
            for statement in &program.statements {
                if let StatementKind::For(header) = &statement.kind {
                    self.keep_entry(&header.variable.text);
                }
            }
        }
        let named =
            meetings.at_next.iter().filter_map(|(&next, meeting)| match program.kind_at(next)? {
                StatementKind::Next(variable) => Some((next, &variable.text, meeting)),
                _ => None,
            });
        for (next, name, meeting) in named.clone() {
            for start in &meeting.loops {
                self.block_at(start + 1);
            }
            if !self.is_plain(next, meeting) {
                self.keep_entry(name);
            }
        }
        for (_, name, meeting) in named {
            for dropped in &meeting.drops {
                if self.loops.entries.contains_key(dropped) {
                    self.keep_time(dropped);
                    self.keep_time(name);
                }
            }
        }
        self.loops.meetings = meetings.at_next;
    }

    fn keep_time(&mut self, name: &Rc<str>) {
        let mut variable = |name| self.builder.variable(name, Type::Int, Role::Temporary);
        self.loops.times.entry(name.clone()).or_insert_with(|| variable(format!("{name}.time")));
        self.loops.clock.get_or_insert_with(|| variable("loops_begun".into()));
    }

    fn keep_entry(&mut self, name: &Rc<str>) {
        self.loops.entries.entry(name.clone()).or_insert_with(|| {
            let mut variable =
                |part, ty| self.builder.variable(format!("{name}.{part}"), ty, Role::Temporary);
            let number = Type::Number(self.format);
            Entry {
                start: variable("for", Type::Int),
                limit: variable("limit", number),
                step: variable("step", number),
            }
        });
    }

    /// Names the FOR at `position`, and is never 0.
    fn tag(&self, position: usize) -> i64 {
        self.program.statements[position].line.into()
    }

    /// Fails if the dialect has this error, and says whether it has.
    fn loop_fault(&mut self, error: fn(LoopFaults) -> i64) -> bool {
        let Some(faults) = self.dialect.rules.loops.faults else { return false };
        self.fail(faults.fail, error(faults));
        true
    }

    pub fn enter_loop(&mut self, header: &ForHeader) {
        let (name, start) = (&header.variable.text, self.builder.current_block());
        let is_entered = self.loops.entered.contains(&self.position);
        let counter = self.start_counter(header, is_entered);
        self.push_entry(name, &counter);
        let has_run = (is_entered && self.dialect.rules.loops.counting == Counting::StoreThenTest)
            .then(|| {
                let flag =
                    self.builder.variable(format!("{name}.has_run"), Type::Bool, Role::Temporary);
                self.builder.assign(flag, Expr::bool(true));
                flag
            });
        let next = self.program.partners.get(&self.position);
        let exit =
            if let Some(next) = next { self.block_at(next + 1) } else { self.builder.new_block() };
        let body = if counter.stores_in_body {
            self.builder.new_block()
        } else {
            self.block_at(self.position + 1)
        };
        self.test(name, exit, |lowering, leave| lowering.first_test(&counter, body, leave));
        if next.is_none() {
            self.builder.enter(exit);
            self.loop_fault(|faults| faults.no_next);
        }
        if counter.stores_in_body {
            self.builder.enter(body);
            self.store_counter(&counter);
        }
        self.loops.open.insert(self.position, Open { counter, start, body, has_run });
    }

    /// Fails if the stack is full of the entries of other variables.
    fn require_room(&mut self, name: &Rc<str>, faults: LoopFaults) {
        let count = self.builder.variable("open_loops", Type::Int, Role::Temporary);
        self.builder.assign(count, Expr::int(0));
        for (_, entry) in self.loops.entries.iter().filter(|(other, _)| *other != name) {
            let is_open = self.builder.load(entry.start).binary(BinaryOp::Minimum, Expr::int(1));
            self.builder.assign(count, self.builder.load(count).binary(BinaryOp::Add, is_open));
        }
        let depth = Expr::int(faults.depth as i64);
        let is_full = self.builder.load(count).compare(Relation::GreaterOrEqual, depth);
        self.when(is_full, |lowering| lowering.fail(faults.fail, faults.too_deep));
    }

    fn push_entry(&mut self, name: &Rc<str>, counter: &Counter) {
        if let Some(faults) = self.loops.overflow {
            self.require_room(name, faults);
        }
        if let Some(entry) = self.loops.entries.get(name).copied() {
            self.builder.assign(entry.start, Expr::int(self.tag(self.position)));
            self.builder.assign(entry.limit, counter.limit.clone());
            self.builder.assign(entry.step, counter.step.clone());
        }
        if let Some((&time, clock)) = self.loops.times.get(name).zip(self.loops.clock) {
            self.builder
                .assign(clock, self.builder.load(clock).binary(BinaryOp::Add, Expr::int(1)));
            self.builder.assign(time, self.builder.load(clock));
        }
    }

    pub fn next(&mut self, name: &Name) {
        let meeting = self.loops.meetings.get(&self.position).cloned();
        let exit = self.block_at(self.position + 1);
        match (self.loops.entries.get(&name.text).copied(), meeting) {
            (Some(entry), Some(meeting)) if !self.is_plain(self.position, &meeting) => {
                self.general_next(name, entry, &meeting, exit)
            }
            (_, meeting) => {
                let Open { counter, start, body, has_run } =
                    self.loops.open[&self.program.partners[&self.position]].clone();
                if let Some(flag) = has_run {
                    self.builder.jump_unless(self.builder.load(flag), exit);
                }
                let (variable, step) = (counter.variable, self.builder.current_block());
                self.builder.function().loops.push(CountedLoop {
                    variable,
                    start,
                    body,
                    step,
                    exit,
                });
                self.drop_entries(name, &meeting.unwrap_or_default());
                self.test(&name.text, exit, |lowering, leave| {
                    lowering.count(&counter, body, leave)
                });
            }
        }
    }

    fn general_next(&mut self, name: &Name, entry: Entry, meeting: &Meeting, exit: BlockId) {
        let start = self.builder.load(entry.start);
        if meeting.may_find_none {
            self.when(start.clone().compare(Relation::Equal, Expr::int(0)), |lowering| {
                if !lowering.loop_fault(|faults| faults.no_for) {
                    lowering.builder.jump(exit);
                }
            });
        }
        let mut bodies: Vec<_> = meeting
            .loops
            .iter()
            .map(|&start| (self.tag(start), self.block_at(start + 1)))
            .collect();
        let counter =
            self.counter(name, self.builder.load(entry.limit), self.builder.load(entry.step));
        let again = self.builder.new_block();
        self.drop_entries(name, meeting);
        self.test(&name.text, exit, |lowering, leave| lowering.count(&counter, again, leave));
        self.builder.enter(again);
        let last = bodies.pop().map_or(exit, |(_, body)| body);
        if !bodies.is_empty() {
            self.builder.switch(start, bodies);
        }
        self.builder.jump(last);
    }

    fn drop_entries(&mut self, name: &Name, meeting: &Meeting) {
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
    }

    /// Lowers a test, whose way out of the loop pops any entry and goes to `exit`.
    fn test(&mut self, name: &str, exit: BlockId, lower: impl FnOnce(&mut Self, BlockId)) {
        let Some(entry) = self.loops.entries.get(name).copied() else { return lower(self, exit) };
        let leave = self.builder.new_block();
        lower(self, leave);
        self.builder.enter(leave);
        self.builder.assign(entry.start, Expr::int(0));
        self.builder.jump(exit);
    }

    /// A loop inside a statement. `lower` makes each part of it.
    pub(super) fn inner_loop(
        &mut self,
        header: &ForHeader,
        lower: &mut dyn FnMut(&mut Self, LoopPart),
    ) {
        let (start, counter) = (self.builder.current_block(), self.start_counter(header, false));
        let [body, step, again, exit] = [(); 4].map(|()| self.builder.new_block());
        self.first_test(&counter, body, exit);
        self.builder.enter(body);
        lower(self, LoopPart::Body);
        self.builder.enter(step);
        self.builder.function().loops.push(CountedLoop {
            variable: counter.variable,
            start,
            body,
            step,
            exit,
        });
        self.count(&counter, again, exit);
        self.builder.enter(again);
        lower(self, LoopPart::BetweenPasses);
        self.builder.jump(body);
        self.builder.enter(exit);
    }
}
