//! The text form of a module, for `--emit ir` and tests. Dead code and unused variables are left out.
//!
//! An operator stands bare when it is exact. `+~` rounds as its format does, and `+!` also checks
//! the range. `x?` faults if `x` is undefined.

use std::collections::HashMap;
use std::fmt::{self, Display, Formatter, Write};

use cranelift_entity::SecondaryMap;
use runtime::array::Shape;

use crate::analysis::usage::Usage;
use crate::{
    BinaryOp, Block, Datum, Element, Expr, ExprKind, FunctionId, Module, Place, Precision,
    Relation, Role, StatementKind, Terminator, Type, UnaryOp, VariableId,
};

impl Display for Module {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let usage = Usage::of(self);
        let printer = Printer { module: self, names: unique_names(self, &usage), usage };
        for program in &self.programs {
            writeln!(out, "program {:?} = {}", program.name, self.functions[program.entry].name)?;
        }
        for (id, table) in &self.tables {
            let item = |item: &Datum| match item {
                Datum::Number(literal) => literal.spelling.to_string(),
                Datum::Text(text) => quoted(text),
            };
            writeln!(out, "{id} {} = [{}]", table.name, listed(table.items.iter().map(item)))?;
        }
        printer.usage.functions.iter().try_for_each(|&function| printer.function(out, function))
    }
}

fn unique_names(module: &Module, usage: &Usage) -> SecondaryMap<VariableId, String> {
    let mut counts = HashMap::new();
    let mut names = SecondaryMap::new();
    let shown = |&(id, variable): &(_, &crate::Variable)| {
        usage.is_used(id) || matches!(variable.role, Role::Parameter(_))
    };
    for (id, variable) in module.variables.iter().filter(shown) {
        let count = counts.entry(&variable.name).and_modify(|count| *count += 1).or_insert(1);
        names[id] =
            if *count == 1 { variable.name.clone() } else { format!("{}.{count}", variable.name) };
    }
    names
}

fn listed(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

fn quoted(bytes: &[u8]) -> String {
    format!("\"{}\"", bytes.escape_ascii())
}

fn type_name(ty: Type) -> String {
    match ty {
        Type::Number(format) => format.name.into(),
        Type::Object(object) => object.name.into(),
        Type::Array(Element::Int(bits)) => format!("[int{bits}]"),
        Type::Array(element) => format!("[{}]", type_name(element.kind())),
        other => format!("{other:?}").to_lowercase(),
    }
}

fn mark(precision: Precision) -> &'static str {
    match precision {
        Precision::Rounded(_) => "!",
        Precision::InRange(_) => "~",
        Precision::Exact => "",
    }
}

struct Printer<'m> {
    module: &'m Module,
    usage: Usage,
    names: SecondaryMap<VariableId, String>,
}

impl Printer<'_> {
    fn function(&self, out: &mut impl Write, id: FunctionId) -> fmt::Result {
        let function = &self.module.functions[id];
        let params = listed(function.params.iter().map(|&param| self.declaration(param)));
        writeln!(out, "\nfunction {}({params}) -> {}", function.name, type_name(function.result))?;
        for (variable, _) in
            self.module.variables.iter().filter(|(_, variable)| variable.owner == id)
        {
            if self.usage.is_used(variable) && !function.params.contains(&variable) {
                writeln!(out, "    var {}", self.declaration(variable))?;
            }
        }
        for block in self.usage.flow(id).blocks() {
            let label = function.blocks[block].label.as_ref().map(|label| format!(" ({label})"));
            writeln!(out, "  {block}{}:", label.unwrap_or_default())?;
            self.block(out, &function.blocks[block])?;
        }
        Ok(())
    }

    fn declaration(&self, id: VariableId) -> String {
        let variable = &self.module.variables[id];
        let mut text = format!("{}: {}", self.names[id], type_name(variable.ty));
        if let Some(layout) = variable.layout {
            text += &match layout.fixed {
                Some(Shape::List(length)) => format!(" {length}"),
                Some(Shape::Table(rows, columns)) => format!(" {rows} by {columns}"),
                None => String::new(),
            };
            text += &format!(" from {}", layout.first);
        }
        text.extend(variable.initial.iter().map(|initial| format!(" = {}", self.expr(initial))));
        text
    }

    fn block(&self, out: &mut impl Write, block: &Block) -> fmt::Result {
        let statements = block.statements.iter().map(|statement| self.statement(&statement.kind));
        for (text, origin) in
            statements.chain([self.terminator(&block.terminator)]).zip(block.origins())
        {
            writeln!(out, "    {:>5}  {text}", origin.basic_line)?;
        }
        Ok(())
    }

    fn statement(&self, statement: &StatementKind) -> String {
        match statement {
            StatementKind::Assign(place, value) => {
                format!("{} = {}", self.place(place), self.expr(value))
            }
            StatementKind::Fill(array, value) => {
                format!("{}[..] = {}", self.names[*array], self.expr(value))
            }
            StatementKind::Evaluate(expr) => self.expr(expr),
            StatementKind::RequireGosubRoom(levels) => format!("require gosub room {levels}"),
            StatementKind::Remark(text) => format!("; {}", text.escape_debug()),
        }
    }

    fn terminator(&self, terminator: &Terminator) -> String {
        match terminator {
            Terminator::Jump(target) => format!("jump {target}"),
            Terminator::Branch { condition, then, otherwise } => {
                format!("if {} then {then} else {otherwise}", self.expr(condition))
            }
            Terminator::Switch { selector, cases, otherwise } => {
                let cases =
                    listed(cases.iter().map(|(value, target)| format!("{value}: {target}")));
                format!("switch {} [{cases}] else {otherwise}", self.expr(selector))
            }
            Terminator::Gosub { target, then } => format!("gosub {target} then {then}"),
            Terminator::Return => "return".into(),
            Terminator::Exit(None) => "exit".into(),
            Terminator::Exit(Some(value)) => format!("exit {}", self.expr(value)),
            Terminator::Unreachable => "unreachable".into(),
        }
    }

    fn place(&self, place: &Place) -> String {
        match place {
            Place::Variable(variable) => self.names[*variable].clone(),
            Place::Element(array, subscripts) => {
                format!("{}[{}]", self.names[*array], self.list(subscripts))
            }
        }
    }

    fn list(&self, items: &[Expr]) -> String {
        listed(items.iter().map(|item| self.expr(item)))
    }

    fn operand(&self, expr: &Expr) -> String {
        match expr.kind {
            ExprKind::Binary(..) | ExprKind::Compare(..) | ExprKind::Let(..) => {
                format!("({})", self.expr(expr))
            }
            _ => self.expr(expr),
        }
    }

    fn expr(&self, expr: &Expr) -> String {
        let infix = |left, symbol: &str, precision, right| {
            format!("{} {symbol}{} {}", self.operand(left), mark(precision), self.operand(right))
        };
        match &expr.kind {
            ExprKind::Bool(value) => value.to_string(),
            ExprKind::Int(value) => value.to_string(),
            ExprKind::Number(literal) => format!("#{}", literal.spelling),
            ExprKind::Bytes(bytes) => quoted(bytes),
            ExprKind::Undefined => "undefined".into(),
            ExprKind::Table(table) => table.to_string(),
            ExprKind::Routine(function) => format!("&{}", self.module.functions[*function].name),
            ExprKind::Load(place) => self.place(place),
            ExprKind::Defined(operand) => format!("{}?", self.operand(operand)),
            ExprKind::Unary(op, operand) => format!("{}({})", unary_name(*op), self.expr(operand)),
            ExprKind::Binary(op, precision, left, right) => {
                infix(left, binary_name(*op), *precision, right)
            }
            ExprKind::Compare(relation, precision, left, right) => {
                infix(left, relation_name(*relation), *precision, right)
            }
            ExprKind::Call(function, arguments) => {
                format!("{}::{}({})", function.module, function.name, self.list(arguments))
            }
            ExprKind::Invoke(function, arguments) => {
                format!("{}({})", self.module.functions[*function].name, self.list(arguments))
            }
            ExprKind::Let(variable, value, body) => {
                format!(
                    "let {} = {} in {}",
                    self.names[*variable],
                    self.expr(value),
                    self.expr(body)
                )
            }
        }
    }
}

fn unary_name(op: UnaryOp) -> String {
    match op {
        UnaryOp::ToInt(whole) => format!("int.{whole:?}").to_lowercase(),
        UnaryOp::ToIntExactly => "int".into(),
        UnaryOp::ToNumber => "number!".into(),
        UnaryOp::ToNumberExactly => "number".into(),
        _ => format!("{op:?}").to_lowercase(),
    }
}

fn binary_name(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "+",
        BinaryOp::Subtract => "-",
        BinaryOp::Multiply => "*",
        BinaryOp::Divide => "/",
        BinaryOp::FloorDivide => "div",
        BinaryOp::Modulo => "mod",
        BinaryOp::Minimum => "min",
        BinaryOp::Maximum => "max",
        BinaryOp::And => "and",
        BinaryOp::Or => "or",
    }
}

fn relation_name(relation: Relation) -> &'static str {
    match relation {
        Relation::Equal => "==",
        Relation::NotEqual => "<>",
        Relation::Less => "<",
        Relation::LessOrEqual => "<=",
        Relation::Greater => ">",
        Relation::GreaterOrEqual => ">=",
    }
}
