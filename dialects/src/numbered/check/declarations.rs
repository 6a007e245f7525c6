//! The shape of each array and the length of each string, from declarations and from use.

use std::collections::BTreeMap;
use std::rc::Rc;

use frontend::feature::numbered as feature;
use frontend::tree::{Damage, Declaration, Expr, Name, Part, Statement, StatementKind, Type};
use frontend::{Diagnostic, Span, code};
use runtime::array::MAX_ELEMENTS;

use crate::numbered::program::ArrayInfo;
use crate::numbered::{Numbered, Program, Report};

/// The bound of each subscript of an array that is not declared.
const DEFAULT_BOUND: u32 = 10;
/// The longest string that can be declared.
const LONGEST_STRING: u32 = 32767;

pub fn collect(dialect: &Numbered, program: &mut Program, report: &mut Report<'_>) {
    let mut collector = Collector {
        dialect,
        report,
        arrays: BTreeMap::new(),
        capacities: BTreeMap::new(),
        first: BTreeMap::new(),
        elements: 0,
    };
    for statement in program.all() {
        if let StatementKind::Dim(items) | StatementKind::Com(items) = &statement.kind {
            collector.report.at(statement);
            items.iter().for_each(|item| {
                collector.declare(item, matches!(statement.kind, StatementKind::Com(_)))
            });
        }
    }
    program.all().for_each(|statement| collector.note_uses(statement));
    if !program.has_damage(Damage::Declaration) {
        program.all().for_each(|statement| collector.require_shapes(statement));
    }
    (program.arrays, program.capacities) = (collector.arrays, collector.capacities);
}

struct Collector<'a, 'r> {
    dialect: &'a Numbered,
    report: &'a mut Report<'r>,
    arrays: BTreeMap<Rc<str>, ArrayInfo>,
    capacities: BTreeMap<Rc<str>, u32>,
    /// Where each name was first declared or used, and whether as an array.
    first: BTreeMap<(Rc<str>, bool), Span>,
    elements: u64,
}

impl Collector<'_, '_> {
    fn declare(&mut self, item: &Declaration, is_common: bool) {
        let (name, is_text) = (&item.name, item.name.ty() == Type::Text);
        if item.subscripts.is_empty() && (is_text || !is_common) {
            let message = format!("{} needs its size in parentheses", name.text);
            return self.report.error(&code::ARRAY_SHAPE, item.span, message);
        }
        if let Some(first) = self
            .first
            .insert((name.text.clone(), !is_text && !item.subscripts.is_empty()), name.span)
        {
            let error = Diagnostic::error(
                &code::DECLARED_TWICE,
                name.span,
                format!("{} is declared twice", name.text),
            );
            return self.report.add(error.with_related(first, "the first declaration"));
        }
        let bounds: Vec<u32> = item.subscripts.iter().map(|bound| self.bound(bound)).collect();
        match (is_text, &bounds[..]) {
            (true, &[length]) if length > LONGEST_STRING => {
                self.report.error(
                    &code::LIMIT_EXCEEDED,
                    item.span,
                    format!("a string can have at most {LONGEST_STRING} characters"),
                );
            }
            (true, &[length]) => {
                self.report.uses_if(
                    length > self.dialect.limits.string_length,
                    &feature::LONG_STRING,
                    item.span,
                );
                self.capacities.insert(name.text.clone(), length);
            }
            (true, _) => self.report.error(
                &code::ARRAY_SHAPE,
                item.span,
                "a string is declared with one number, its greatest length",
            ),
            (false, []) => {}
            (false, _) => self.add_array(name, bounds, item.span),
        }
    }

    fn bound(&mut self, bound: &Expr) -> u32 {
        let value = bound
            .as_integer()
            .filter(|&value| i64::from(value) >= self.dialect.rules.first_subscript);
        value.unwrap_or_else(|| {
            let message = format!(
                "a size must be a whole number from {} up, written out",
                self.dialect.rules.first_subscript
            );
            self.report.error(&code::ARRAY_SHAPE, bound.span, message);
            DEFAULT_BOUND
        })
    }

    fn add_array(&mut self, name: &Name, bounds: Vec<u32>, span: Span) {
        let count = bounds.iter().fold(1, |count: u64, &bound| {
            count.saturating_mul(self.dialect.rules.extent(bound) as u64)
        });
        self.elements = self.elements.saturating_add(count);
        if bounds.len() > 2 {
            self.report.error(&code::ARRAY_SHAPE, span, "an array has one or two subscripts");
        } else if self.elements > MAX_ELEMENTS as u64 {
            self.report.error(
                &code::LIMIT_EXCEEDED,
                span,
                format!("a program's arrays can have at most {MAX_ELEMENTS} elements"),
            );
            self.elements = 0;
        }
        self.report.uses_if(
            count > self.dialect.limits.array_elements,
            &feature::LARGE_ARRAY,
            span,
        );
        self.arrays.insert(name.text.clone(), ArrayInfo { bounds, is_reshaped: false });
    }

    fn note_uses(&mut self, statement: &Statement) {
        self.report.at(statement);
        for part in statement.parts() {
            match part {
                Part::Target(target, _) => self.note_subscripts(&target.name, &target.subscripts),
                Part::TargetArray(name, extents @ [first, ..]) => {
                    self.report.uses(&feature::MAT_EXTENTS, first.span);
                    self.note_subscripts(name, extents);
                    if let Some(array) = self.arrays.get_mut(&name.text) {
                        array.is_reshaped |= !extents.iter().map(Expr::as_integer).eq(array
                            .bounds
                            .iter()
                            .copied()
                            .map(Some));
                    }
                }
                _ => {}
            }
        }
        statement.walk(&mut |expr| {
            expr.as_reference()
                .inspect(|reference| self.note_subscripts(&reference.name, &reference.subscripts));
        });
    }

    fn note_subscripts(&mut self, name: &Name, subscripts: &[Expr]) {
        let Some(last) = subscripts.last().filter(|_| name.ty() == Type::Number) else { return };
        let (span, first) = (
            name.span.to(last.span),
            *self.first.entry((name.text.clone(), true)).or_insert(name.span),
        );
        match self.arrays.get(&name.text).map(|array| array.bounds.len()) {
            Some(rank) if rank == subscripts.len() => {}
            Some(rank) => {
                let message = format!(
                    "{} has {} here, and {} elsewhere",
                    name.text,
                    counted(subscripts.len()),
                    counted(rank)
                );
                self.report.add(
                    Diagnostic::error(&code::ARRAY_SHAPE, span, message)
                        .with_related(first, counted(rank)),
                );
            }
            None => self.add_array(name, vec![DEFAULT_BOUND; subscripts.len()], span),
        }
    }

    fn require_shapes(&mut self, statement: &Statement) {
        for part in statement.parts() {
            let (Part::Array(name) | Part::TargetArray(name, _)) = part else { continue };
            if name.ty() == Type::Text {
                self.report.at(statement).error(
                    &code::TYPE_MISMATCH,
                    name.span,
                    "a MAT statement works on arrays of numbers",
                );
            } else if !self.arrays.contains_key(&name.text) {
                let error = Diagnostic::error(
                    &code::ARRAY_SHAPE,
                    name.span,
                    format!("nothing gives the shape of the array {}", name.text),
                );
                self.report.at(statement).add(error.with_help("declare it in a DIM"));
                self.add_array(name, vec![DEFAULT_BOUND], name.span);
            }
        }
    }
}

fn counted(subscripts: usize) -> String {
    if subscripts == 1 { "one subscript".into() } else { format!("{subscripts} subscripts") }
}
