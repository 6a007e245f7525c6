//! Variables, and storing into them.

use frontend::tree::{self, Name, Reference};
use ir::{Element, Expr, Layout, Place, Role, StatementKind, Type, Variable, VariableId};
use runtime::abi::shared;
use runtime::array::Shape;

use super::Lowering;

/// Something to store into.
#[derive(Clone, Debug)]
pub enum Target {
    Number(Place),
    Text { variable: Expr, positions: Vec<Expr>, capacity: u32 },
}

impl Lowering<'_> {
    fn declare(
        &mut self,
        name: &Name,
        ty: Type,
        initial: Option<Expr>,
        layout: Option<Layout>,
    ) -> VariableId {
        let variable = Variable {
            name: name.text.to_string(),
            ty,
            owner: self.entry,
            role: Role::Named,
            initial,
            layout,
        };
        let id = self.builder.module.variables.push(variable);
        self.variables.insert((name.text.clone(), layout.is_some()), id);
        id
    }

    fn initial_number(&self) -> Expr {
        if self.dialect.rules.starts_undefined {
            Expr::undefined(self.format)
        } else {
            Expr::number(self.format, "0")
        }
    }

    pub fn capacity(&self, name: &Name) -> u32 {
        self.program
            .capacities
            .get(&name.text)
            .copied()
            .unwrap_or(self.dialect.rules.default_capacity)
    }

    /// The simple variable, string or parameter of this name.
    pub fn variable(&mut self, name: &Name) -> VariableId {
        if let Some(&known) =
            self.parameters.get(&name.text).or(self.variables.get(&(name.text.clone(), false)))
        {
            return known;
        }
        let initial = match name.ty() {
            tree::Type::Text => {
                Expr::call(self.dialect.rules.new_text, [Expr::int(self.capacity(name).into())])
            }
            _ => self.initial_number(),
        };
        self.declare(name, initial.ty, Some(initial), None)
    }

    pub fn array(&mut self, name: &Name) -> VariableId {
        if let Some(&known) = self.variables.get(&(name.text.clone(), true)) {
            return known;
        }
        let (rules, info) = (&self.dialect.rules, &self.program.arrays[&name.text]);
        let extents: Vec<_> = info.bounds.iter().map(|&bound| rules.extent(bound)).collect();
        let (shape, make) = match extents[..] {
            [rows, columns] => (Shape::Table(rows, columns), self.format.array.table),
            _ => (Shape::List(extents[0]), self.format.array.list),
        };
        // An array in COM comes with the shape that the last program left it in.
        let can_change = info.is_reshaped || (self.starts.is_chained && self.is_in_common(name));
        let mut initial = self.initial_number();
        if can_change {
            let sizes = [rules.first_subscript]
                .into_iter()
                .chain(extents.iter().map(|&extent| extent as i64));
            initial = Expr::call(make, sizes.map(Expr::int).chain([initial]).collect::<Vec<_>>());
        }
        let layout = Layout { first: rules.first_subscript, fixed: (!can_change).then_some(shape) };
        self.declare(name, Type::Array(Element::Number(self.format)), Some(initial), Some(layout))
    }

    pub fn whole_array(&mut self, name: &Name) -> Expr {
        let array = self.array(name);
        self.builder.load(array)
    }

    pub fn subscripts(&mut self, subscripts: &[tree::Expr]) -> Vec<Expr> {
        subscripts.iter().map(|subscript| self.subscript(subscript)).collect()
    }

    pub fn place(&mut self, reference: &Reference) -> Place {
        if reference.subscripts.is_empty() {
            return Place::Variable(self.variable(&reference.name));
        }
        Place::Element(self.array(&reference.name), self.subscripts(&reference.subscripts))
    }

    pub fn target(&mut self, reference: &Reference) -> Target {
        if reference.name.ty() == tree::Type::Number {
            return Target::Number(self.place(reference));
        }
        let (variable, capacity) = (self.variable(&reference.name), self.capacity(&reference.name));
        Target::Text {
            variable: self.builder.load(variable),
            positions: self.subscripts(&reference.subscripts),
            capacity,
        }
    }

    /// A target whose subscripts are evaluated now, once.
    pub fn held_target(&mut self, reference: &Reference) -> Target {
        let mut target = self.target(reference);
        if let Target::Number(Place::Element(_, subscripts))
        | Target::Text { positions: subscripts, .. } = &mut target
        {
            *subscripts = subscripts
                .drain(..)
                .map(|subscript| self.builder.hold("subscript", subscript))
                .collect();
        }
        target
    }

    /// The value may be a number, an integer or a truth value; or characters or a string object.
    pub fn store(&mut self, target: Target, value: Expr) {
        match target {
            Target::Number(place) => {
                self.builder.push(StatementKind::Assign(place, value.to_number(self.format)))
            }
            Target::Text { variable, positions, .. } => {
                self.builder.evaluate(self.dialect.semantics.store_text(
                    variable,
                    positions,
                    characters(value),
                ));
            }
        }
    }

    /// Stores whichever of two values suits the reference.
    pub fn store_either(&mut self, reference: &Reference, number: Expr, text: Expr) {
        let target = self.target(reference);
        self.store(target, if reference.name.ty() == tree::Type::Text { text } else { number });
    }
}

/// Characters, or those of a string object.
pub fn characters(value: Expr) -> Expr {
    if value.ty == Type::Bytes { value } else { Expr::call(&shared::characters, [value]) }
}
