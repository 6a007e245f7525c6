//! ON ERR and ON ESC: the statements that they arm, and where each may be armed.

use frontend::tree::{Event, Statement, StatementKind};

use crate::numbered::Program;
use crate::numbered::flow::{Routes, Ways};

pub struct Traps<'a> {
    pub errors: Trap<'a>,
    pub escapes: Trap<'a>,
}

pub struct Trap<'a> {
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

    /// Adds the ways to the handlers. An error abandons its statement; ESC comes before one, or abandons an INPUT.
    pub fn route(&mut self, program: &Program, mut routes: Routes) -> Routes {
        let mut trapped = routes.clone();
        for (position, ways) in trapped.ways.iter_mut().enumerate() {
            self.errors.add_ways(program, ways, position + 1);
            self.escapes.add_ways(program, ways, position + 1);
        }
        for (trap, comes_before) in [(&mut self.errors, false), (&mut self.escapes, true)] {
            trap.spread(&trapped);
            for (position, ways) in
                routes.ways.iter_mut().enumerate().filter(|&(position, _)| trap.is_armed[position])
            {
                (position + usize::from(!comes_before)..=position + 1)
                    .for_each(|then| trap.add_ways(program, ways, then));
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
        Self { handlers, is_armed: vec![false; program.statements.len()] }
    }

    fn add_ways(&self, program: &Program, ways: &mut Ways, then: usize) {
        self.handlers.iter().for_each(|(_, handler)| ways.add(Ways::of(program, handler, then)));
    }

    /// Marks all that can follow an ON.
    fn spread(&mut self, routes: &Routes) {
        let mut returns: Vec<_> =
            routes.ways.iter().flat_map(|ways| &ways.calls).map(|&(_, then)| then).collect();
        let mut pending: Vec<_> = self.handlers.iter().map(|&(position, _)| position + 1).collect();
        while let Some(position) = pending.pop() {
            if self
                .is_armed
                .get_mut(position)
                .is_some_and(|is_armed| !std::mem::replace(is_armed, true))
            {
                let ways = &routes.ways[position];
                pending.extend(ways.targets());
                if ways.returns {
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
