//! Expressions.

use frontend::tree::{self, ExprKind, Infix, Prefix, Reference};
use ir::{BinaryOp, Expr, Relation, Type, UnaryOp};
use runtime::abi::shared;
use runtime::number::Whole;

use super::variables::characters;
use super::{Lowering, TextUse};
use crate::numbered::builtin::{Builtin, Meaning, Param};

impl Lowering<'_> {
    pub fn number(&mut self, expr: &tree::Expr) -> Expr {
        self.value(expr).to_number(self.format)
    }

    pub fn condition(&mut self, expr: &tree::Expr) -> Expr {
        self.value(expr).to_bool()
    }

    pub fn integer(&mut self, expr: &tree::Expr, whole: Whole) -> Expr {
        self.value(expr).to_int(whole)
    }

    /// A subscript, a position, a selector or a file number.
    pub fn subscript(&mut self, expr: &tree::Expr) -> Expr {
        self.integer(expr, self.dialect.rules.subscripts)
    }

    pub fn text(&mut self, expr: &tree::Expr, purpose: TextUse) -> Expr {
        match &expr.kind {
            ExprKind::Reference(reference) => self.text_reference(reference, purpose),
            _ => characters(self.value(expr)),
        }
    }

    /// A number or characters, as the expression's type says.
    pub fn item(&mut self, expr: &tree::Expr, purpose: TextUse) -> Expr {
        if expr.ty == tree::Type::Text { self.text(expr, purpose) } else { self.number(expr) }
    }

    /// In whichever type comes most directly: a relation stays a truth value, and LEN an integer.
    fn value(&mut self, expr: &tree::Expr) -> Expr {
        match &expr.kind {
            ExprKind::Number(spelling) => Expr::number(self.format, spelling),
            ExprKind::Text(text) => Expr::bytes(text),
            ExprKind::Reference(reference) if expr.ty == tree::Type::Text => {
                self.text_reference(reference, TextUse::Other)
            }
            ExprKind::Reference(reference) => {
                let value = self.unchecked(reference);
                let is_parameter = reference.subscripts.is_empty()
                    && self.parameters.contains_key(&reference.name.text);
                if self.dialect.rules.starts_undefined && !is_parameter {
                    value.defined()
                } else {
                    value
                }
            }
            ExprKind::Builtin(name, arguments) => self.builtin(name, arguments),
            ExprKind::Call(name, arguments) => self.invoke(name, arguments),
            ExprKind::Group(inner) | ExprKind::Prefix(Prefix::Plus, inner) => self.value(inner),
            ExprKind::Prefix(Prefix::Minus, operand) => self.number(operand).unary(UnaryOp::Negate),
            ExprKind::Prefix(Prefix::Not, operand) => self.condition(operand).unary(UnaryOp::Not),
            ExprKind::Infix(operator, left, right) => self.infix(*operator, left, right),
        }
    }

    /// A number that may be undefined.
    pub fn unchecked(&mut self, reference: &Reference) -> Expr {
        let place = self.place(reference);
        self.builder.load_place(place)
    }

    fn text_reference(&mut self, reference: &Reference, purpose: TextUse) -> Expr {
        let variable = self.variable(&reference.name);
        let (text, positions) =
            (self.builder.load(variable), self.subscripts(&reference.subscripts));
        if positions.is_empty() {
            characters(text)
        } else {
            self.dialect.semantics.substring(text, positions, purpose)
        }
    }

    fn infix(&mut self, operator: Infix, left: &tree::Expr, right: &tree::Expr) -> Expr {
        let op = match operator {
            Infix::Relation(relation) => return self.relation(relation, left, right),
            Infix::And => return self.condition(left).binary(BinaryOp::And, self.condition(right)),
            Infix::Or => return self.condition(left).binary(BinaryOp::Or, self.condition(right)),
            Infix::Power => {
                let operands = [self.number(left), self.number(right)];
                return self.call(self.dialect.rules.power, operands);
            }
            Infix::Multiply => BinaryOp::Multiply,
            Infix::Divide => BinaryOp::Divide,
            Infix::Add => BinaryOp::Add,
            Infix::Subtract => BinaryOp::Subtract,
            Infix::Minimum => BinaryOp::Minimum,
            Infix::Maximum => BinaryOp::Maximum,
        };
        self.number(left).binary(op, self.number(right))
    }

    pub fn relation(
        &mut self,
        relation: tree::Relation,
        left: &tree::Expr,
        right: &tree::Expr,
    ) -> Expr {
        let relation = match relation {
            tree::Relation::Equal => Relation::Equal,
            tree::Relation::NotEqual => Relation::NotEqual,
            tree::Relation::Less => Relation::Less,
            tree::Relation::LessOrEqual => Relation::LessOrEqual,
            tree::Relation::Greater => Relation::Greater,
            tree::Relation::GreaterOrEqual => Relation::GreaterOrEqual,
        };
        let (left, right) = (self.item(left, TextUse::Other), self.item(right, TextUse::Other));
        match left.ty {
            Type::Bytes => Expr::call(self.dialect.rules.compare_texts, [left, right])
                .compare(relation, Expr::int(0)),
            _ => left.compare(relation, right),
        }
    }

    fn builtin_arguments(
        &mut self,
        name: &str,
        arguments: &[tree::Expr],
    ) -> (&'static Builtin, Vec<Expr>) {
        let builtin = self.dialect.syntax.builtin(name).expect("the lexer found it in this table");
        let argument = |(argument, param): (&tree::Expr, &Param)| match *param {
            Param::Number => self.number(argument),
            Param::Integer(whole) => self.integer(argument, whole),
            Param::Text => self.text(argument, TextUse::Other),
        };
        (builtin, arguments.iter().zip(builtin.params).map(argument).collect())
    }

    fn builtin(&mut self, name: &str, arguments: &[tree::Expr]) -> Expr {
        let (builtin, mut arguments) = self.builtin_arguments(name, arguments);
        match builtin.meaning {
            Meaning::Operator(op) => arguments.remove(0).unary(op),
            Meaning::Call(function) | Meaning::Carriage(function, _) => {
                self.call(function, arguments)
            }
            Meaning::Length => length(arguments.remove(0)),
        }
    }

    /// The call for TAB or one of its kin.
    pub fn carriage(&mut self, item: &tree::Expr, is_formatted: bool) -> Expr {
        if let ExprKind::Builtin(name, arguments) = &item.kind
            && is_formatted
            && let (Builtin { meaning: Meaning::Carriage(_, formatted), .. }, arguments) =
                self.builtin_arguments(name, arguments)
        {
            return self.call(formatted, arguments);
        }
        self.value(item)
    }
}

fn length(characters: Expr) -> Expr {
    let text = match characters.kind {
        ir::ExprKind::Call(function, mut arguments) if function == shared::characters.first() => {
            arguments.remove(0)
        }
        _ => Expr::call(&shared::copy_of, [characters]),
    };
    Expr::call(&shared::length, [text])
}
