//! Where variables live: in the function, in its parameters, or in COMMON.

use ir::{Element, Expr, Layout, Passing, Place, Role, Type, VariableId};
use runtime::array;
use runtime::pick::abi;

use super::inference::Representation;
use super::{Lowering, value_type};
use crate::pick::tree::{self, Shape, Storage, SymbolId};

#[derive(Clone, Copy)]
pub enum Slot {
    Own(VariableId),
    /// In the array `block`. The first use makes `name`, a constant that gives `position` its name.
    Common {
        block: VariableId,
        position: i64,
        name: Option<VariableId>,
    },
}

/// For an array whose shape the runtime sets.
pub const ANY_SHAPE: Layout = Layout { first: 1, fixed: None };

pub fn values_type() -> Type {
    Type::Array(Element::Object(&abi::types::value::TYPE))
}

impl Lowering<'_, '_> {
    pub(super) fn declare_variables(&mut self, representations: &[Representation]) {
        for block in &self.program.commons {
            let name = format!("COMMON.{}", block.name);
            let array =
                self.builder.array(name.trim_end_matches(['.', '@']), values_type(), ANY_SHAPE);
            self.commons.push(array);
        }
        // Parameters are symbols in their own order, unless an EQUATE has named one earlier.
        let mut slots = vec![None; self.program.symbols.len()];
        for symbol in self.program.parameters.iter().copied().chain(0..slots.len()) {
            slots[symbol].get_or_insert_with(|| self.declare(symbol, representations[symbol]));
        }
        self.slots = slots.into_iter().flatten().collect();
    }

    fn declare(&mut self, symbol: SymbolId, representation: Representation) -> Slot {
        let tree::Symbol { name, shape, storage } = &self.program.symbols[symbol];
        let (role, representation) = match *storage {
            Storage::Common { block, offset } => {
                return Slot::Common {
                    block: self.commons[block],
                    position: offset + 1,
                    name: None,
                };
            }
            Storage::Parameter => (Role::Parameter(Passing::Mutable), Representation::General),
            Storage::Local => (Role::Named, representation),
        };
        let element = match representation {
            Representation::Number => Element::Number(self.format),
            Representation::Tagged | Representation::General => {
                Element::Object(&abi::types::value::TYPE)
            }
        };
        let fixed = match *shape {
            Shape::Scalar => return Slot::Own(self.builder.variable(name, element.kind(), role)),
            Shape::Fixed { .. } if representation == Representation::General => None,
            Shape::Fixed { rows, columns: 0 } => Some(array::Shape::List(rows as usize)),
            Shape::Fixed { rows, columns } => {
                Some(array::Shape::Table(rows as usize, columns as usize))
            }
            Shape::Computed => None,
        };
        let array = self.builder.variable(name, Type::Array(element), role);
        self.builder.module.variables[array].layout = Some(Layout { fixed, ..ANY_SHAPE });
        Slot::Own(array)
    }

    /// Gives each array the shape that DIM declares. The result undoes that for the arguments.
    pub(super) fn shape_arrays(&mut self) -> Vec<Expr> {
        let inherits = self.build.hands_on_arrays && self.program.role == tree::Role::Main;
        let mut restorers = Vec::new();
        for &symbol in &self.program.arrays {
            let tree::Symbol { shape, storage, .. } = self.program.symbols[symbol];
            let (Slot::Own(variable), Shape::Fixed { rows, columns }) = (self.slots[symbol], shape)
            else {
                continue;
            };
            let (array, columns) = (self.builder.load(variable), Expr::int(columns));
            if storage == Storage::Parameter {
                let conform = |columns| {
                    Expr::call(&abi::conform, [array.clone(), Expr::int(shape.count()), columns])
                };
                restorers.push(conform(self.builder.hold("caller_columns", conform(columns))));
            } else if self.builder.module.variables[variable].layout == Some(ANY_SHAPE) {
                self.builder.evaluate(Expr::call(
                    &abi::dimension,
                    [array.clone(), Expr::int(rows), columns],
                ));
            }
            if inherits {
                self.builder.evaluate(Expr::call(&abi::inherit, [array]));
            }
        }
        restorers
    }

    pub(super) fn hand_on_arrays(&mut self) {
        for &symbol in &self.program.arrays {
            let array = self.whole_array(symbol);
            self.builder.evaluate(Expr::call(&abi::hand_on, [array]));
        }
    }

    pub(super) fn take_commons(&mut self) {
        for (block, &array) in self.program.commons.iter().zip(&self.commons) {
            let operands = [
                self.builder.load(array),
                Expr::bytes(block.name.as_bytes()),
                Expr::int(block.size),
            ];
            self.builder.evaluate(Expr::call(&abi::take_common, operands));
        }
    }

    pub(super) fn give_commons(&mut self) {
        for (block, &array) in self.program.commons.iter().zip(&self.commons) {
            let operands = [self.builder.load(array), Expr::bytes(block.name.as_bytes())];
            self.builder.evaluate(Expr::call(&abi::give_common, operands));
        }
    }

    /// For a symbol in COMMON, its block and the position of its first value.
    pub(super) fn common_position(&mut self, symbol: SymbolId) -> Option<(VariableId, Expr)> {
        let Slot::Common { block, position, name } = &mut self.slots[symbol] else { return None };
        let name = *name.get_or_insert_with(|| {
            let name =
                self.builder.variable(&self.program.symbols[symbol].name, Type::Int, Role::Named);
            self.builder.module.variables[name].initial = Some(Expr::int(*position));
            name
        });
        Some((*block, self.builder.load(name)))
    }

    /// The variable that holds a symbol, alone or with others.
    pub(super) fn holder(&self, symbol: SymbolId) -> VariableId {
        let (Slot::Own(variable) | Slot::Common { block: variable, .. }) = self.slots[symbol];
        variable
    }

    pub(super) fn place(&mut self, symbol: SymbolId, subscripts: &[tree::Expr]) -> Place {
        let subscripts: Vec<Expr> =
            subscripts.iter().map(|subscript| self.integer(subscript)).collect();
        let Some((block, first)) = self.common_position(symbol) else {
            let variable = self.holder(symbol);
            return if subscripts.is_empty() {
                Place::Variable(variable)
            } else {
                Place::Element(variable, subscripts)
            };
        };
        let position = match self.program.symbols[symbol].shape {
            Shape::Fixed { rows, columns: 0 } => {
                Expr::call(&abi::list_element, [vec![first, Expr::int(rows)], subscripts].concat())
            }
            Shape::Fixed { rows, columns } => {
                let array = vec![first, Expr::int(rows), Expr::int(columns)];
                Expr::call(&abi::table_element, [array, subscripts].concat())
            }
            Shape::Scalar | Shape::Computed => first,
        };
        Place::Element(block, vec![position])
    }

    /// An array, or for one in COMMON, a copy.
    pub(super) fn whole_array(&mut self, symbol: SymbolId) -> Expr {
        match (self.common_position(symbol), self.program.symbols[symbol].shape) {
            (Some((block, first)), Shape::Fixed { rows, columns }) => {
                let operands =
                    [self.builder.load(block), first, Expr::int(rows), Expr::int(columns)];
                Expr::call(&abi::common_array, operands)
            }
            _ => self.builder.load(self.holder(symbol)),
        }
    }

    /// A new variable with this value.
    pub(super) fn temporary(&mut self, name: &str, value: Expr) -> Expr {
        if value.ty == Type::Bytes && !matches!(value.kind, ir::ExprKind::Bytes(_)) {
            let copy = self.temporary(name, Expr::call(&abi::from_text, [value]));
            return Expr::call(&abi::text, [copy]);
        }
        let held = self.builder.hold(name, value);
        if let (ir::ExprKind::Load(place), Type::Array(_)) = (&held.kind, held.ty) {
            self.builder.module.variables[place.variable()].layout = Some(ANY_SHAPE);
        }
        held
    }

    /// A new variable for a tagged value.
    pub(super) fn tagged_temporary(&mut self, name: &str) -> VariableId {
        self.builder.variable(name, value_type(), Role::Temporary)
    }
}
