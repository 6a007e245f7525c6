//! Where control can go from each statement, for the analyses that choose a simpler lowering.

use std::collections::{BTreeMap, BTreeSet};

use frontend::tree::{Branch, Jump, Output, Part, Statement, StatementKind};
use ir::analysis::flow::{Exit, Flow};

use super::Program;

/// The ways out of one statement. Statements are named by their positions.
#[derive(Clone, Debug, Default)]
pub struct Ways {
    /// For a FOR or NEXT, the statement after it comes first.
    pub jumps: Vec<usize>,
    /// Each subroutine that it may call, and where that comes back to.
    pub calls: Vec<(usize, usize)>,
    pub returns: bool,
}

/// The ways out of each statement.
#[derive(Clone, Debug)]
pub struct Routes {
    pub ways: Vec<Ways>,
    /// The statements that the program can begin at.
    pub starts: Vec<usize>,
}

impl Ways {
    /// Those of a statement that is no part of a block or loop, and that goes on at `then`.
    pub fn of(program: &Program, statement: &Statement, then: usize) -> Self {
        let parts = statement.parts().into_iter();
        let mut targets: Vec<usize> = parts
            .filter_map(|part| {
                if let Part::Destination(line) = part {
                    program.lines.get(&line.number).copied()
                } else {
                    None
                }
            })
            .collect();
        let calls =
            |targets: Vec<usize>| targets.into_iter().map(|target| (target, then)).collect();
        match &statement.kind {
            StatementKind::Jump(Jump::Goto, _) | StatementKind::Else(Branch::Line(_)) => {
                Self::to(targets)
            }
            StatementKind::Jump(Jump::Gosub, _) => {
                Self { calls: calls(targets), ..Self::default() }
            }
            StatementKind::Exec(name) => Self {
                calls: calls(
                    program.procedures.get(&name.text).map(|start| start + 1).into_iter().collect(),
                ),
                ..Self::default()
            },
            StatementKind::ComputedJump { jump: Jump::Gosub, .. } => {
                Self { calls: calls(targets), ..Self::to([then]) }
            }
            StatementKind::Return | StatementKind::EndProc => {
                Self { returns: true, ..Self::default() }
            }
            StatementKind::Stop
            | StatementKind::End
            | StatementKind::Chain { returns: false, .. } => Self::default(),
            StatementKind::If { then: Branch::Statement(inner), .. }
            | StatementKind::Else(Branch::Statement(inner)) => {
                let mut ways = Self::to([then]);
                ways.add(Self::of(program, inner, then));
                ways
            }
            _ => {
                targets.insert(0, then);
                Self::to(targets)
            }
        }
    }

    pub fn to(jumps: impl Into<Vec<usize>>) -> Self {
        Self { jumps: jumps.into(), ..Self::default() }
    }

    pub fn add(&mut self, other: Self) {
        self.jumps.extend(other.jumps);
        self.calls.extend(other.calls);
        self.returns |= other.returns;
    }

    /// Every statement that it may pass control to.
    pub fn targets(&self) -> impl Iterator<Item = usize> {
        self.jumps.iter().copied().chain(self.calls.iter().map(|&(target, _)| target))
    }
}

impl Routes {
    /// Those of a program with no blocks. A FOR leads past its NEXT, and a NEXT back to its FOR.
    pub fn of(program: &Program, starts: Vec<usize>) -> Self {
        let ways =
            program.statements.iter().enumerate().map(|(position, statement)| {
                match statement.kind {
                    StatementKind::For(_) | StatementKind::Next(_) => Ways::to(
                        [position]
                            .iter()
                            .chain(program.partners.get(&position))
                            .map(|before| before + 1)
                            .collect::<Vec<_>>(),
                    ),
                    _ => Ways::of(program, statement, position + 1),
                }
            });
        Self { ways: ways.collect(), starts }
    }

    /// Makes each IF END arm a jump, which any statement on a file may then take.
    pub fn arm_end_traps(&mut self, program: &Program) {
        let traps = program.all().filter_map(|statement| match statement.kind {
            StatementKind::IfEnd { then, .. } => Some(program.position_of(then.number)),
            _ => None,
        });
        let traps: BTreeSet<usize> = traps.collect();
        for (position, (ways, statement)) in
            self.ways.iter_mut().zip(&program.statements).enumerate()
        {
            match statement.kind {
                StatementKind::IfEnd { .. } => *ways = Ways::to([position + 1]),
                StatementKind::Read { channel: Some(_), .. }
                | StatementKind::Print(Output { channel: Some(_), .. }) => {
                    ways.jumps.extend(&traps);
                }
                _ => {}
            }
        }
    }

    /// The graph: a node for each statement, one for the end, one for the start, and then one for
    /// each call or return that is not a statement's only way out. `first_jumps` go before a
    /// statement's own.
    pub fn flow(&self, first_jumps: &BTreeMap<usize, Vec<usize>>) -> Flow {
        let (start, mut further) = (self.ways.len() + 1, Vec::new());
        let mut exits = Vec::new();
        for (position, ways) in self.ways.iter().enumerate() {
            let calls = ways.calls.iter().map(|&(target, then)| Exit::Gosub { target, then });
            let mut others: Vec<_> = calls.chain(ways.returns.then_some(Exit::Return)).collect();
            let mut jumps: Vec<_> = first_jumps
                .get(&position)
                .into_iter()
                .flatten()
                .chain(&ways.jumps)
                .copied()
                .collect();
            if jumps.is_empty() && others.len() == 1 {
                exits.append(&mut others);
                continue;
            }
            jumps.extend((start + 1 + further.len()..).take(others.len()));
            further.extend(others);
            exits.push(Exit::To(jumps));
        }
        exits.extend(
            [Exit::To(Vec::new()), Exit::To(self.starts.clone())].into_iter().chain(further),
        );
        Flow::new(exits, start)
    }
}
