//! A parsed program, and what its checks have found out.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use frontend::FileId;
use frontend::tree::{Damage, Definition, Statement, StatementKind};

pub struct Program {
    pub file: FileId,
    /// In the order of execution. Other tables name them by their position here.
    pub statements: Vec<Statement>,
    /// The first statement of each line.
    pub lines: BTreeMap<u32, usize>,
    /// The NEXT of each FOR, and the FOR of each NEXT.
    pub partners: HashMap<usize, usize>,
    /// The DEF of each function.
    pub functions: BTreeMap<Rc<str>, usize>,
    pub arrays: BTreeMap<Rc<str>, ArrayInfo>,
    /// The greatest length of each declared string.
    pub capacities: BTreeMap<Rc<str>, u32>,
}

#[derive(Clone, Debug)]
pub struct ArrayInfo {
    /// The highest value of each subscript.
    pub bounds: Vec<u32>,
    /// Whether a MAT statement may give it another shape.
    pub is_reshaped: bool,
}

impl Program {
    pub fn new(file: FileId, statements: Vec<Statement>) -> Self {
        let lines = statements
            .iter()
            .enumerate()
            .rev()
            .map(|(position, statement)| (statement.line, position))
            .collect();
        let (partners, functions, arrays, capacities) = Default::default();
        Self { file, statements, lines, partners, functions, arrays, capacities }
    }

    /// Every statement, and those inside it.
    pub fn all(&self) -> impl Iterator<Item = &Statement> {
        self.statements.iter().flat_map(Statement::nested)
    }

    pub fn has(&self, test: impl Fn(&StatementKind) -> bool) -> bool {
        self.all().any(|statement| test(&statement.kind))
    }

    pub fn has_damage(&self, damage: Damage) -> bool {
        self.has(|kind| matches!(kind, StatementKind::Damaged(found) if *found == damage))
    }

    /// The first statement at or after a line, or the count of statements.
    pub fn position_of(&self, line: u32) -> usize {
        self.lines.range(line..).next().map_or(self.statements.len(), |(_, &position)| position)
    }

    pub fn definition(&self, name: &str) -> Option<&Definition> {
        match &self.statements[*self.functions.get(name)?].kind {
            StatementKind::Def(definition) => Some(definition),
            _ => None,
        }
    }
}
