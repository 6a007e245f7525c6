//! COM. Its variables are ordinary ones, which a program saves before CHAIN and loads at its start.

use frontend::tree::{Declaration, Name, StatementKind, Type};
use runtime::abi::shared;

use super::Lowering;
use crate::numbered::Program;

fn declarations(program: &Program) -> impl Iterator<Item = &Declaration> {
    program.statements.iter().flat_map(|statement| match &statement.kind {
        StatementKind::Com(items) => items.as_slice(),
        _ => &[],
    })
}

impl Lowering<'_> {
    pub(super) fn is_in_common(&self, array: &Name) -> bool {
        declarations(self.program)
            .any(|item| item.name.text == array.text && !item.subscripts.is_empty())
    }

    /// The variable, string or whole array that an item of COM declares.
    fn declared(&mut self, item: &Declaration) -> ir::VariableId {
        if item.name.ty() == Type::Number && !item.subscripts.is_empty() {
            self.array(&item.name)
        } else {
            self.variable(&item.name)
        }
    }

    pub fn load_common(&mut self) {
        let functions = &self.dialect.rules.program_data;
        for item in
            declarations(self.program).filter(|_| self.starts.is_chained).collect::<Vec<_>>()
        {
            let variable = self.declared(item);
            let value = self.builder.load(variable);
            match value.ty {
                ir::Type::Number(_) => {
                    self.builder.assign(variable, self.call(functions.load_number, [value]))
                }
                ir::Type::Array(_) => self.perform(functions.load_array, [value]),
                _ => self.perform(&shared::load_text, [value]),
            }
        }
    }

    pub fn save_common(&mut self) {
        let functions = &self.dialect.rules.program_data;
        self.perform(&shared::clear, []);
        for item in declarations(self.program) {
            let variable = self.declared(item);
            let value = self.builder.load(variable);
            let save = match value.ty {
                ir::Type::Number(_) => functions.save_number,
                ir::Type::Array(_) => functions.save_array,
                _ => &shared::save_text,
            };
            self.perform(save, [value]);
        }
    }
}
