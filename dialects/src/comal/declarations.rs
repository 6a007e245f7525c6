//! DIM, LOWBOUND and DEF, which act when they are executed.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use frontend::tree::{self, Declaration, ExprKind, MatValue, Name, Part, Statement, StatementKind};
use ir::{BinaryOp, Expr, Function, FunctionId, Passing, ReportedLine, Role, Terminator, Type};
use runtime::abi::shared;
use runtime::array::MAX_ELEMENTS;
use runtime::comal::{Error, abi};

use super::facts::{self, Facts, LOWBOUND};
use crate::numbered::lower::Lowering;

/// The register that holds LOWBOUND less 1, in a program that may change it.
const SHIFT: &str = "lowbound_shift";

/// Every statement, with the position of its line.
fn statements<'a>(
    lowering: &Lowering<'a>,
) -> impl Iterator<Item = (usize, &'a Statement)> + Clone + use<'a> {
    let lines = lowering.program.statements.iter().enumerate();
    lines.flat_map(|(position, line)| {
        line.nested().map(move |statement| (position, statement)).collect::<Vec<_>>()
    })
}

/// Gives a fixed shape to each array that has only one, before any use.
pub fn plan_arrays(lowering: &mut Lowering<'_>, facts: &Facts) {
    let (all, mut dims) =
        (statements(lowering), BTreeMap::<Rc<str>, Vec<(usize, &Declaration)>>::new());
    let (mut settings, mut loose, mut ranks) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    for (position, statement) in all.clone() {
        match &statement.kind {
            StatementKind::Dim(items) => items.iter().for_each(|item| {
                dims.entry(item.name.text.clone()).or_default().push((position, item))
            }),
            StatementKind::Command(command) if command.name == LOWBOUND => {
                settings.push(command.arguments[0].as_integer())
            }
            StatementKind::Mat {
                value: MatValue::Zero(_) | MatValue::One(_) | MatValue::Identity(_),
                ..
            } => {}
            StatementKind::Mat { target, .. } => _ = loose.insert(target.text.clone()),
            _ => {}
        }
        loose.extend(
            facts::uses(statement)
                .into_iter()
                .filter(|key| !key.1 || !facts.is_made(position, key))
                .map(|key| key.0),
        );
        ranks.extend(
            facts::references(statement)
                .into_iter()
                .map(|found| (found.name.text.clone(), found.subscripts.len())),
        );
    }
    let follows_setting = |&(position, item): &(usize, &Declaration)| {
        !lowering.arrays.contains_key(&item.name.text)
            || facts.is_made(position, &(LOWBOUND.into(), false))
    };
    match settings[..] {
        [] => {}
        [Some(first)] if dims.values().flatten().all(follows_setting) => {
            lowering.first_subscript = first.into()
        }
        _ => {
            lowering.register(SHIFT);
            return;
        }
    }
    // Fixed arrays are part of the executable. Any more are made in the run, which can refuse them.
    let mut room = MAX_ELEMENTS as i64;
    for (name, array) in lowering
        .arrays
        .iter_mut()
        .filter(|(name, _)| !loose.contains(*name) && !name.ends_with('$'))
    {
        let Some([(_, item)]) = dims.get(name).map(Vec::as_slice) else { continue };
        let bounds: Option<Vec<u32>> = item.bounds.iter().map(tree::Expr::as_integer).collect();
        let extents = bounds
            .iter()
            .flatten()
            .map(|&bound| (i64::from(bound) + 1 - lowering.first_subscript).max(0));
        let count = extents.fold(1, i64::saturating_mul);
        if (1..=room).contains(&count) && !ranks.contains(&(name.clone(), 3 - item.bounds.len())) {
            room -= count;
            array.bounds = bounds.unwrap_or_default();
        }
    }
}

pub fn set_lowbound(lowering: &mut Lowering<'_>, value: &tree::Expr) {
    if lowering.registered(SHIFT).is_some() {
        let (shift, value) = (lowering.register(SHIFT), lowering.subscript(value));
        lowering.builder.assign(shift, value.binary(BinaryOp::Subtract, Expr::int(1)));
    }
}

/// A subscript, as the array counts it.
pub fn shifted(lowering: &mut Lowering<'_>, subscript: &tree::Expr) -> Expr {
    let subscript = lowering.subscript(subscript);
    lowering
        .registered(SHIFT)
        .into_iter()
        .fold(subscript, |subscript, shift| subscript.binary(BinaryOp::Subtract, shift))
}

pub fn dimension(lowering: &mut Lowering<'_>, Declaration { name, bounds, .. }: &Declaration) {
    let (first, array) = (Expr::int(lowering.first_subscript), lowering.arrays.get(&name.text));
    let (function, arguments) = match (name.ty(), &bounds[..]) {
        _ if array.is_some_and(|array| !array.bounds.is_empty()) => return,
        (tree::Type::Text, [_]) if array.is_some() => {
            return lowering.fail(&abi::fail, Error::SUBSCRIPT.number());
        }
        (tree::Type::Text, [length]) => (
            &abi::dim_text,
            vec![lowering.text_place(&name.clone().into()).0, lowering.subscript(length)],
        ),
        (tree::Type::Text, [last, length]) => (
            &abi::dim_texts,
            vec![
                lowering.whole_array(name),
                first,
                shifted(lowering, last),
                lowering.subscript(length),
            ],
        ),
        _ => {
            let mut arguments = vec![lowering.whole_array(name), first];
            arguments.extend(bounds.iter().map(|bound| shifted(lowering, bound)));
            (if bounds.len() == 1 { &abi::dim_list } else { &abi::dim_table }, arguments)
        }
    };
    lowering.perform(function, arguments);
}

/// Checks what a statement needs a DIM for. An array that it only reads is checked as it is read.
pub fn require_dimensions(lowering: &mut Lowering<'_>, statement: &Statement) {
    let mut checks = Vec::new();
    let is_unsure = |lowering: &Lowering<'_>, name, is_array| {
        lowering.unsure.contains(&facts::key(name, is_array))
    };
    let mut texts = facts::references(statement);
    texts.retain(|found| {
        found.name.ty() == tree::Type::Text
            && is_unsure(lowering, &found.name, false)
            && !matches!(statement.kind, StatementKind::Def(_))
    });
    texts.dedup_by_key(|text| &text.name.text);
    for text in texts {
        checks.push(if lowering.program.is_element(text) {
            Expr::call(&abi::require_texts, [lowering.whole_array(&text.name)])
        } else {
            Expr::call(&abi::require_text, [lowering.text_place(&text.name.clone().into()).0])
        });
    }
    for part in statement.parts() {
        let (name, is_array) = match part {
            Part::Target(target, _) if target.name.ty() == tree::Type::Number => {
                (&target.name, !target.subscripts.is_empty())
            }
            Part::Array(name) | Part::TargetArray(name, _) => (name, true),
            _ => continue,
        };
        if is_array && is_unsure(lowering, name, true) {
            let array = lowering.whole_array(name);
            checks.push(lowering.call(&abi::require_declared, [array]));
        } else if !is_array && lowering.arrays.contains_key(&name.text) {
            let array = lowering.whole_array(name);
            checks.push(
                lowering.call(&abi::require_simple, [array, Expr::number(lowering.format, "0")]),
            );
        }
    }
    checks
        .into_iter()
        .for_each(|check| lowering.guarded(|lowering| lowering.builder.evaluate(check)));
}

/// The register that holds the line of the DEF in force, for a function that has no sure one.
fn in_force(name: &str) -> String {
    format!("{name}.definition")
}

pub fn define_functions(lowering: &mut Lowering<'_>, facts: &Facts) {
    let (mut definitions, mut called) =
        (BTreeMap::<Rc<str>, Vec<(usize, FunctionId)>>::new(), BTreeMap::new());
    for (position, statement) in statements(lowering) {
        if let StatementKind::Def(definition) = &statement.kind {
            definitions
                .entry(definition.name.text.clone())
                .or_default()
                .push((position, lowering.new_function(position)));
        }
        statement.walk(&mut |expr| {
            if let ExprKind::Call(name, _) = &expr.kind {
                *called.entry(name.text.clone()).or_insert(true) &=
                    facts.is_made(position, &facts::key(name, false));
            }
        });
    }
    let may_recur = definitions.values().any(|all| all.len() > 1);
    for (name, is_sure) in called {
        let function = match definitions.get(&name).map_or(&[][..], Vec::as_slice) {
            &[(_, only)] if is_sure => only,
            all => dispatcher(lowering, &name, all, may_recur),
        };
        lowering.functions.insert(name, function);
    }
    for &(position, function) in definitions.values().flatten() {
        lowering.unsure = facts.unsure(position, &lowering.program.statements[position]);
        lowering.define(function, position);
        lowering.builder.module.functions[function].reentrant |= may_recur;
    }
}

/// A function that calls the definition in force.
fn dispatcher(
    lowering: &mut Lowering<'_>,
    name: &str,
    definitions: &[(usize, FunctionId)],
    may_recur: bool,
) -> FunctionId {
    let (number, line, program) =
        (Type::Number(lowering.format), lowering.register(&in_force(name)), lowering.program);
    let function = lowering
        .builder
        .module
        .functions
        .push(Function { reentrant: true, ..Function::new(name, number) });
    let cursor = lowering.builder.switch_to(function);
    lowering.builder.origin.reported = ReportedLine::Caller;
    let argument = lowering.builder.variable("argument", number, Role::Parameter(Passing::Value));
    if may_recur {
        lowering.perform(&shared::check_stack, []);
    }
    let cases = definitions
        .iter()
        .map(|&(position, function)| (program.statements[position].line.into(), function));
    lowering.select(lowering.builder.load(line), cases, |lowering, function| {
        let result = lowering.builder.invoke(function, vec![lowering.builder.load(argument)]);
        lowering.builder.terminate(Terminator::Exit(Some(result)));
    });
    lowering.fail(&abi::fail, Error::UNDEFINED_FUNCTION.number());
    lowering.builder.switch_back(cursor);
    function
}

/// The execution of a DEF.
pub fn put_in_force(lowering: &mut Lowering<'_>, name: &Name, line: u32) {
    if lowering.registered(&in_force(&name.text)).is_some() {
        let register = lowering.register(&in_force(&name.text));
        lowering.builder.assign(register, Expr::int(line.into()));
    }
}
