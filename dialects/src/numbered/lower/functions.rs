//! DEF, and calls of what it defines.

use std::collections::HashSet;

use frontend::tree::{self, Definition, ExprKind, Name};
use ir::{Expr, Function, Passing, ReportedLine, Role, Terminator, Type};
use runtime::Fault;
use runtime::abi::shared;

use super::{Lowering, TextUse};

impl Lowering<'_> {
    fn type_of(&self, name: &Name) -> Type {
        if name.ty() == tree::Type::Text {
            Type::Object(&shared::text::TYPE)
        } else {
            Type::Number(self.format)
        }
    }

    pub(super) fn define_functions(&mut self) {
        let program = self.program;
        let definitions = || {
            program
                .functions
                .iter()
                .filter_map(|(name, &position)| Some((program.definition(name)?, position)))
        };
        for (definition, _) in definitions() {
            let function = Function::new(&*definition.name.text, self.type_of(&definition.name));
            self.functions
                .insert(definition.name.text.clone(), self.builder.module.functions.push(function));
        }
        for (definition, position) in definitions() {
            let cursor = self.builder.switch_to(self.functions[&definition.name.text]);
            self.builder.origin.reported = ReportedLine::Caller;
            self.locate(&program.statements[position]);
            self.define(definition);
            self.builder.switch_back(cursor);
        }
    }

    fn define(&mut self, definition: &Definition) {
        for param in &definition.params {
            let variable = self.builder.variable(
                &*param.text,
                self.type_of(param),
                Role::Parameter(Passing::Value),
            );
            self.parameters.insert(param.text.clone(), variable);
        }
        // A formula has no way to stop calling itself.
        if self.calls_itself(definition) {
            self.builder.raise(Fault::OutOfMemory);
        } else {
            let result = self.owned_item(&definition.body);
            self.builder.terminate(Terminator::Exit(Some(result)));
        }
        self.parameters.clear();
    }

    /// A number, or a string of its own.
    fn owned_item(&mut self, expr: &tree::Expr) -> Expr {
        let value = self.item(expr, TextUse::Other);
        if value.ty == Type::Bytes { Expr::call(&shared::copy_of, [value]) } else { value }
    }

    fn calls_itself(&self, definition: &Definition) -> bool {
        let (mut called, mut pending) = (HashSet::new(), vec![definition]);
        while let Some(caller) = pending.pop() {
            caller.body.walk(&mut |expr| match &expr.kind {
                ExprKind::Call(name, _) if called.insert(&name.text) => {
                    pending.extend(self.program.definition(&name.text))
                }
                _ => {}
            });
        }
        called.contains(&definition.name.text)
    }

    pub(super) fn invoke(&mut self, name: &Name, arguments: &[tree::Expr]) -> Expr {
        let definition = self.program.definition(&name.text);
        let mut values = Vec::new();
        for (position, argument) in arguments.iter().enumerate() {
            let is_ignored = definition.is_some_and(|definition| {
                !mentions(&definition.body, &definition.params[position])
            });
            values.push(match argument.as_reference() {
                // Passing an undefined variable is no use of it.
                Some(reference) if is_ignored && argument.ty == tree::Type::Number => {
                    self.unchecked(reference)
                }
                _ => self.owned_item(argument),
            });
        }
        self.builder.invoke(self.functions[&name.text], values)
    }
}

fn mentions(formula: &tree::Expr, param: &Name) -> bool {
    let mut is_mentioned = false;
    formula.walk(&mut |expr| {
        is_mentioned |= expr
            .as_reference()
            .is_some_and(|found| found.name.text == param.text && found.subscripts.is_empty());
    });
    is_mentioned
}
