//! ON ERR and ON ESC: the statements that they arm, and where each may be armed.

use frontend::tree::{Event, Statement, StatementKind};

use crate::numbered::Program;
use crate::numbered::flow::{Routes, Successors};

pub struct Traps<'a> {
    pub errors: Trap<'a>,
    pub escapes: Trap<'a>,
}

pub struct Trap<'a> {
    pub event: Event,
    /// Each statement that can be armed, and the position of its ON.
    pub handlers: Vec<(usize, &'a Statement)>,
    /// Whether one may be armed at each position.
    pub is_armed: Vec<bool>,
}

impl<'a> Traps<'a> {
    pub fn of(program: &'a Program) -> Self {
        Self { errors: Trap::of(program, Event::Error), escapes: Trap::of(program, Event::Escape) }
    }

    pub fn exist(&self) -> bool {
        !(self.errors.handlers.is_empty() && self.escapes.handlers.is_empty())
    }

    pub fn is_armed(&self, position: usize) -> bool {
        self.errors.is_armed[position] || self.escapes.is_armed[position]
    }

    /// Finds where each trap may be armed, and adds the ways from there to its handlers.
    pub fn route(&mut self, program: &Program, mut routes: Routes) -> Routes {
        if !self.exist() {
            return routes;
        }
        let mut trapped = routes.clone();
        for (position, successors) in trapped.successors.iter_mut().enumerate() {
            self.errors.add_handlers(program, successors, position + 1);
            self.escapes.add_handlers(program, successors, position + 1);
        }
        for trap in [&mut self.errors, &mut self.escapes] {
            trap.spread(&trapped);
            for (position, successors) in routes.successors.iter_mut().enumerate() {
                if !trap.is_armed[position] {
                    continue;
                }
                // An error abandons its statement. ESC comes before one, or abandons an INPUT.
                if trap.event == Event::Escape {
                    trap.add_handlers(program, successors, position);
                }
                trap.add_handlers(program, successors, position + 1);
            }
        }
        routes
    }
}

impl<'a> Trap<'a> {
    fn of(program: &'a Program, event: Event) -> Self {
        let handler = |statement: &'a Statement| match &statement.kind {
            StatementKind::Trap(found, handler) if *found == event && !disarms(event, handler) => {
                Some(&**handler)
            }
            _ => None,
        };
        let lines = program.statements.iter().enumerate();
        let handlers = lines
            .filter_map(|(position, line)| Some((position, line.nested().find_map(handler)?)))
            .collect();
        Self { event, handlers, is_armed: vec![false; program.statements.len()] }
    }

    fn add_handlers(&self, program: &Program, successors: &mut Successors, then: usize) {
        for (_, handler) in &self.handlers {
            successors.add(Successors::of(program, handler, then));
        }
    }

    /// Marks all that can follow an ON.
    fn spread(&mut self, routes: &Routes) {
        let calls = routes.successors.iter().flat_map(|successors| &successors.calls);
        let mut returns: Vec<_> = calls.map(|&(_, then)| then).collect();
        let mut pending: Vec<_> = self.handlers.iter().map(|&(position, _)| position + 1).collect();
        self.is_armed.fill(false);
        while let Some(position) = pending.pop() {
            if let Some(is_armed @ false) = self.is_armed.get_mut(position) {
                *is_armed = true;
                pending.extend(routes.successors[position].targets());
                if routes.successors[position].returns {
                    pending.append(&mut returns);
                }
            }
        }
    }
}

/// `ON ESC THEN STOP` gives the key its usual meaning again.
pub fn disarms(event: Event, handler: &Statement) -> bool {
    event == Event::Escape && matches!(handler.kind, StatementKind::Stop)
}
