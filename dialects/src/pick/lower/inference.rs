//! Which variables can be plain numbers.
//!
//! It reads IR in which all are tagged values. A variable can be a number if only numbers are ever
//! stored in it, nothing gets a reference to it, and it has been assigned wherever it is read: so
//! that no read could have to warn. For an array, only a MAT assignment counts as assigning.

use std::collections::{HashMap, HashSet};

use fixedbitset::FixedBitSet;
use ir::{
    Block, BlockId, Expr, ExprKind, Function, FunctionId, Module, Passing, Place, StatementKind,
    Terminator, Type, VariableId,
};
use runtime::abi::Family;
use runtime::pick::abi;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Representation {
    Number,
    Tagged,
    /// Tagged, and if it is an array, one that a callee may reshape.
    General,
}

/// The representation that each variable of the module allows.
pub fn representations(module: &Module, function: FunctionId) -> HashMap<VariableId, Representation> {
    let function = &module.functions[function];
    let mut uses = Uses::default();
    let accesses: Vec<_> = function.blocks.values().map(|block| uses.of_block(block)).collect();
    let Uses { mut tagged, whole, copied_to } = uses;
    // A copy of what may not be a number may not be one.
    tagged.extend(module.variables.iter().filter(|(_, it)| it.role != ir::Role::Named).map(|(id, _)| id));
    let mut pending: Vec<_> = tagged.iter().copied().collect();
    while let Some(source) = pending.pop() {
        pending.extend(copied_to.get(&source).into_iter().flatten().filter(|&&it| tagged.insert(it)));
    }
    tagged.extend(read_unassigned(function, &accesses, module.variables.len()));
    let representation = |id| match (whole.contains(&id), tagged.contains(&id)) {
        (true, _) => Representation::General,
        (_, true) => Representation::Tagged,
        _ => Representation::Number,
    };
    module.variables.keys().map(|id| (id, representation(id))).collect()
}

#[derive(Clone, Copy)]
enum Access {
    Read(VariableId),
    Write(VariableId),
}

#[derive(Default)]
struct Uses {
    tagged: HashSet<VariableId>,
    /// The arrays that are passed as a whole.
    whole: HashSet<VariableId>,
    copied_to: HashMap<VariableId, Vec<VariableId>>,
}

/// The operands of an expression, if it is a call of this routine.
fn operands_of<'e>(expr: &'e Expr, routine: &Family) -> Option<&'e [Expr]> {
    let ExprKind::Call(function, operands) = &expr.kind else { return None };
    routine.0.contains(function).then_some(operands)
}

impl Uses {
    fn of_block(&mut self, block: &Block) -> Vec<Access> {
        let mut accesses = Vec::new();
        for statement in &block.statements {
            match &statement.kind {
                StatementKind::Assign(place, value) => {
                    self.stored(place.variable(), value);
                    self.write(place, value, &mut accesses);
                }
                StatementKind::Fill(array, value) => {
                    self.stored(*array, value);
                    self.write(&Place::Variable(*array), value, &mut accesses);
                }
                StatementKind::Evaluate(call) => match operands_of(call, &abi::set_number) {
                    Some([Expr { kind: ExprKind::Load(place), .. }, number]) => {
                        self.write(place, number, &mut accesses);
                    }
                    _ => self.read(call, &mut accesses),
                },
                StatementKind::RequireGosubRoom(_) | StatementKind::Remark(_) => {}
            }
        }
        match &block.terminator {
            Terminator::Branch { condition: expr, .. }
            | Terminator::Switch { selector: expr, .. }
            | Terminator::Exit(Some(expr)) => self.read(expr, &mut accesses),
            _ => {}
        }
        accesses
    }

    fn stored(&mut self, variable: VariableId, value: &Expr) {
        if let Some([Expr { kind: ExprKind::Load(source), .. }]) = operands_of(value, &abi::copy) {
            self.copied_to.entry(source.variable()).or_default().push(variable);
        } else if operands_of(value, &abi::from_number).is_none() {
            self.tagged.insert(variable);
        }
    }

    fn write(&mut self, place: &Place, value: &Expr, accesses: &mut Vec<Access>) {
        self.read(value, accesses);
        match place {
            Place::Variable(variable) => accesses.push(Access::Write(*variable)),
            Place::Element(_, subscripts) => subscripts.iter().for_each(|it| self.read(it, accesses)),
        }
    }

    fn read(&mut self, expr: &Expr, accesses: &mut Vec<Access>) {
        expr.walk(&mut |part| match &part.kind {
            ExprKind::Load(place) => {
                accesses.push(Access::Read(place.variable()));
                if let Type::Array(_) = part.ty {
                    self.whole.insert(place.variable());
                    self.tagged.insert(place.variable());
                }
            }
            ExprKind::Invoke(_, arguments) => arguments.iter().for_each(|it| self.referenced(it)),
            ExprKind::Call(routine, arguments) => {
                let params = (routine.signature)().params.into_iter().zip(arguments);
                let changed = params.filter(|(param, _)| param.passing == Passing::Mutable);
                changed.for_each(|(_, argument)| self.referenced(argument));
            }
            _ => {}
        });
    }

    fn referenced(&mut self, argument: &Expr) {
        if let ExprKind::Load(place) = &argument.kind {
            self.tagged.insert(place.variable());
        }
    }
}

/// The variables that some path reads before it assigns them.
fn read_unassigned(function: &Function, accesses: &[Vec<Access>], count: usize) -> HashSet<VariableId> {
    let bit = |variable: VariableId| variable.as_u32() as usize;
    let mut flow = Flow { at_start: vec![None; accesses.len()], pending: Default::default() };
    flow.reach(function.entry, &FixedBitSet::with_capacity(count));
    // What every RETURN has assigned, and so every GOSUB.
    let mut returned: Option<FixedBitSet> = None;
    let (mut gosubs, mut unassigned) = (HashSet::new(), HashSet::new());
    while let Some(block) = flow.pending.pop_first() {
        let position = block.as_u32() as usize;
        let mut assigned = flow.at_start[position].clone().unwrap_or_default();
        for access in &accesses[position] {
            match *access {
                Access::Write(variable) => assigned.insert(bit(variable)),
                Access::Read(variable) if !assigned[bit(variable)] => _ = unassigned.insert(variable),
                Access::Read(_) => {}
            }
        }
        match &function.blocks[block].terminator {
            Terminator::Gosub { target, then } => {
                gosubs.insert(block);
                flow.reach(*target, &assigned);
                returned.iter().for_each(|returned| flow.reach(*then, &(&assigned | returned)));
            }
            Terminator::Return if narrow(&mut returned, &assigned) => flow.pending.extend(&gosubs),
            other => other.targets().into_iter().for_each(|target| flow.reach(target, &assigned)),
        }
    }
    unassigned
}

struct Flow {
    /// What is assigned at the start of each block that has been reached.
    at_start: Vec<Option<FixedBitSet>>,
    pending: std::collections::BTreeSet<BlockId>,
}

impl Flow {
    fn reach(&mut self, block: BlockId, assigned: &FixedBitSet) {
        if narrow(&mut self.at_start[block.as_u32() as usize], assigned) {
            self.pending.insert(block);
        }
    }
}

/// Keeps only what is also in `other`, and says whether that is news.
fn narrow(known: &mut Option<FixedBitSet>, other: &FixedBitSet) -> bool {
    let is_news = known.as_ref().is_none_or(|known| !known.is_subset(other));
    known.get_or_insert_with(|| other.clone()).intersect_with(other);
    is_news
}
