//! The [`Survey`] of a Pick program. Its tree knows only where each statement starts.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use frontend::behaviour::*;
use frontend::feature::{multivalue, numbered};
use frontend::xref::{Kind, Role};
use frontend::{Feature, Sources, Span};
use ir::analysis::ranges::Range;
use ir::{BinaryOp, Passing, Relation};
use runtime::abi::{Family, shared};
use runtime::pick::abi;

use super::scan::is_name_character;
use super::tree::{
    Block, Callee, Clauses, Expr, ExprKind, ForLoop, LabelId, Program, Routine, Shape, Statement,
    StatementKind, Storage, SymbolId, Transfer,
};
use crate::survey::{Chance, Clues, Operand, Place, Survey};

pub fn of(program: &Program, sources: &Sources) -> Survey {
    let mut surveyor = Surveyor::new(program, sources, HashMap::new());
    surveyor.block(&program.body);
    // The first pass has found all that is stored in each variable.
    let mut surveyor = Surveyor::new(program, sources, surveyor.stored);
    surveyor.block(&program.body);
    surveyor.finish()
}

struct Surveyor<'a> {
    program: &'a Program,
    sources: &'a Sources,
    names: Vec<Rc<str>>,
    survey: Survey,
    /// The statement being looked at.
    place: Place,
    /// All the values that each variable gets: as far as this pass has seen, and as the last found.
    stored: HashMap<SymbolId, (Range, Clues)>,
    known: HashMap<SymbolId, (Range, Clues)>,
    /// The variables that each feature has been reported for.
    reported: HashSet<(SymbolId, &'static str)>,
    /// The open FOR loops, each named by where it starts.
    loops: Vec<Span>,
    /// The innermost loop around each label, and the loops around each jump.
    labels: HashMap<LabelId, Span>,
    jumps: Vec<(LabelId, Vec<Span>, Place)>,
}

fn is(routine: Routine, families: &[&'static Family]) -> bool {
    families.iter().any(|&family| routine == Routine(family))
}

fn is_text(expr: &Expr) -> bool {
    matches!(**expr, ExprKind::Text(_) | ExprKind::Concatenate(_) | ExprKind::Substring(..))
}

impl<'a> Surveyor<'a> {
    fn new(
        program: &'a Program,
        sources: &'a Sources,
        known: HashMap<SymbolId, (Range, Clues)>,
    ) -> Self {
        let names = program.symbols.iter().map(|symbol| symbol.name.as_str().into()).collect();
        let (survey, place, stored, reported, loops, labels, jumps) = Default::default();
        Self {
            program,
            sources,
            names,
            survey,
            place,
            stored,
            known,
            reported,
            loops,
            labels,
            jumps,
        }
    }

    fn finish(mut self) -> Survey {
        let symbols = self.program.symbols.iter().zip(&self.names);
        self.survey.given.extend(
            symbols
                .filter(|(symbol, _)| symbol.storage != Storage::Local)
                .map(|(_, name)| name.clone()),
        );
        for (label, open, place) in &self.jumps {
            let enters = self.labels.get(label).is_some_and(|around| !open.contains(around));
            self.survey.site(&LOOP_PAIRING, *place, enters.then_some(Chance::Evident));
        }
        let starts_unnumbered = |place: &&Place| {
            let source = &self.sources[place.span.file];
            let line = &source.text[source.line_range(source.line_of(place.span.start))];
            !line.trim_start().starts_with(|first: char| first.is_ascii_digit())
        };
        let first = self.survey.actions.iter().find(starts_unnumbered).copied();
        first.into_iter().for_each(|first| self.survey.uses(&multivalue::UNNUMBERED_LINES, first));
        self.survey.evident(&PRECISION, Place::default());
        self.survey
    }

    fn uses(&mut self, feature: &'static Feature) {
        self.survey.uses(feature, self.place);
    }

    fn evident(&mut self, behaviour: &'static Behaviour) {
        self.survey.evident(behaviour, self.place);
    }

    /// Records a use that is mended for all of a variable's uses at once.
    fn uses_once(&mut self, feature: &'static Feature, symbol: SymbolId) {
        if self.reported.insert((symbol, feature.id)) {
            self.uses(feature);
        }
    }

    /// Makes what follows be about the rest of the line from `start`.
    fn enter(&mut self, start: Span) {
        let source = &self.sources[start.file];
        let end = source.line_range(source.line_of(start.start)).end as u32;
        self.place = Place { span: Span { end: end.max(start.start), ..start }, basic_line: None };
    }

    fn block(&mut self, block: &Block) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement) {
        use StatementKind::*;
        self.enter(statement.position.span);
        if !matches!(statement.kind, Remark(_) | Label(_) | End) {
            self.survey.actions.push(self.place);
        }
        match &statement.kind {
            Remark(_) | Return | End | Exit | Continue | HandOnArrays => {}
            Label(label) => {
                self.labels.extend(self.loops.last().map(|&around| (*label, around)));
                self.survey.mention(
                    &self.program.labels[*label].as_str().into(),
                    Kind::Line,
                    Role::Declare,
                    self.place,
                );
            }
            Assign(target, value) => self.assignment(target, value),
            Fill(array, value) => {
                self.read(value);
                self.mention(*array, Role::Set);
            }
            Clear => self.survey.given.extend(self.names.iter().cloned()),
            Perform(call) | Input(call) | ReturnValue(call) => self.read(call),
            If(condition, clauses) => {
                self.read(condition);
                self.clauses(statement, clauses);
            }
            Case(cases) => {
                self.uses(&multivalue::BEGIN_CASE);
                for case in cases {
                    self.enter(case.position.span);
                    self.read(&case.condition);
                    self.block(&case.body);
                }
            }
            Locate { search, setting, clauses } => {
                self.uses(&multivalue::DYNAMIC_ARRAY);
                self.read(search);
                self.store(setting, Range::ANY, Clues::default());
                self.clauses(statement, clauses);
            }
            For(counted) => self.for_loop(counted),
            Loop(body) => {
                self.uses(&multivalue::LOOP);
                self.block(body);
            }
            ExitWhen(condition, _) => {
                self.uses(&multivalue::LOOP);
                self.read(condition);
            }
            Transfer(_, label) | ReturnTo(label) => self.jump(*label),
            On(selector, _, labels) | Trap { keys: selector, labels, .. } => {
                self.uses(&numbered::ON_JUMP);
                self.read(selector);
                labels.iter().for_each(|label| self.jump(*label));
            }
            Call(callee, arguments) => {
                if let Callee::Computed(name) = callee {
                    self.read(name);
                }
                self.call(arguments);
            }
        }
    }

    fn assignment(&mut self, target: &Expr, value: &Expr) {
        self.read(value);
        let Operand { range, clues, .. } = self.operand(value);
        // What another variable holds is not known until the first pass is over.
        let is_constant = !value.any(&|part| matches!(part, ExprKind::Variable(..)));
        self.store(target, if is_constant { range } else { Range::ANY }, clues);
        if let (ExprKind::Variable(symbol, _), true) = (&**target, is_text(value))
            && !self.names[*symbol].ends_with('$')
        {
            self.uses_once(&multivalue::UNTYPED_VARIABLE, *symbol);
        }
        if matches!(&**value, ExprKind::Compare(Relation::Equal, left, _) if left.is_assignable())
            && !self.sources.text(self.place.span).contains('(')
        {
            self.evident(&CHAINED_ASSIGNMENT);
        }
    }

    fn clauses(&mut self, statement: &Statement, Clauses { then, otherwise }: &Clauses) {
        let is_jump = matches!(
            then[..],
            [Statement { kind: StatementKind::Transfer(Transfer::Goto, _), .. }]
        );
        if then.iter().chain(otherwise).any(|inner| inner.position.line != statement.position.line)
        {
            self.uses(&multivalue::END_BLOCK);
        } else if !otherwise.is_empty() {
            self.uses(&numbered::ELSE);
        } else if !is_jump {
            self.uses(&numbered::STATEMENT_AFTER_THEN);
        }
        self.block(then);
        self.block(otherwise);
    }

    fn for_loop(&mut self, ForLoop { variable, first, limit, step, body }: &ForLoop) {
        let (place, before) = (self.place, self.survey.mentions.len());
        [limit, step].into_iter().for_each(|value| self.read(value));
        let bounds: Vec<_> =
            self.survey.mentions[before..].iter().map(|read| read.name.clone()).collect();
        self.read(first);
        let [first, limit, step] = [first, limit, step].map(|value| self.operand(value).range);
        let places = first.join(step).places;
        self.store(variable, Range { places, ..first.join(limit) }, Clues::default());
        if self.survey.mentions.last().is_some_and(|counter| bounds.contains(&counter.name)) {
            self.evident(&LOOP_ORDER);
        }
        self.loops.push(place.span);
        self.survey.needs(&LOOP_DEPTH, place, self.loops.len() as u64);
        self.block(body);
        self.loops.pop();
        if self.survey.mentions[before..]
            .iter()
            .any(|found| found.role == Role::Set && bounds.contains(&found.name))
        {
            self.survey.evident(&LOOP_LIMIT, place);
        }
    }

    fn jump(&mut self, label: LabelId) {
        self.survey.mention(
            &self.program.labels[label].as_str().into(),
            Kind::Line,
            Role::Use,
            self.place,
        );
        self.jumps.push((label, self.loops.clone(), self.place));
    }

    /// Another program may read or set each variable that it is given.
    fn call(&mut self, arguments: &[Expr]) {
        self.uses(&multivalue::EXTERNAL_CALL);
        for argument in arguments {
            if let ExprKind::Variable(symbol, _) | ExprKind::Array(symbol) = **argument {
                self.survey.given.insert(self.names[symbol].clone());
            }
            self.store(argument, Range::ANY, Clues::default());
        }
    }

    fn mention(&mut self, symbol: SymbolId, role: Role) {
        let (name, known) = (self.names[symbol].clone(), &self.program.symbols[symbol]);
        let text = self.sources.text(self.place.span);
        let stands_alone = |&(at, _): &(usize, &str)| {
            !text[..at].ends_with(is_name_character)
                && !text[at + name.len()..].starts_with(is_name_character)
        };
        let span =
            text.match_indices(&*name).find(stands_alone).map_or(self.place.span, |(at, _)| {
                let start = self.place.span.start as usize + at;
                Span::new(self.place.span.file, start..start + name.len())
            });
        let kind = if known.shape == Shape::Scalar { Kind::Variable } else { Kind::Array };
        self.survey.mention(&name, kind, role, Place { span, basic_line: None });
        if !matches!(name.trim_end_matches('$').as_bytes(), [_] | [_, b'0'..=b'9'])
            && self.reported.insert((symbol, numbered::LONG_NAME.id))
        {
            self.survey.uses(&numbered::LONG_NAME, Place { span, basic_line: None });
        }
        if matches!(known.storage, Storage::Common { .. }) {
            self.uses_once(&numbered::COM, symbol);
        }
    }

    fn store(&mut self, target: &Expr, range: Range, clues: Clues) {
        match &**target {
            ExprKind::Variable(symbol, subscripts) => {
                self.subscripts(subscripts);
                let stored = self.stored.entry(*symbol).or_insert((Range::EMPTY, Clues::default()));
                *stored = (stored.0.join(range), stored.1.or(clues));
                self.mention(*symbol, Role::Set);
            }
            ExprKind::Array(symbol) => {
                self.stored.insert(*symbol, (Range::ANY, clues));
                self.mention(*symbol, Role::Set);
            }
            ExprKind::Extract(whole, _) | ExprKind::Substring(whole, _) => {
                self.note(target);
                target.operands().skip(1).for_each(|position| self.read(position));
                self.store(whole, Range::ANY, Clues::default());
            }
            _ => self.read(target),
        }
    }

    fn subscripts(&mut self, subscripts: &[Expr]) {
        for subscript in subscripts {
            self.read(subscript);
            self.survey.subscript(self.operand(subscript), self.place);
        }
    }

    fn read(&mut self, expr: &Expr) {
        self.note(expr);
        match &**expr {
            ExprKind::Variable(symbol, subscripts) => {
                self.subscripts(subscripts);
                self.mention(*symbol, Role::Use);
            }
            ExprKind::Array(symbol) => self.mention(*symbol, Role::Use),
            ExprKind::Function(_, arguments) => self.call(arguments),
            ExprKind::Call(routine, operands) => {
                let clues = if is(*routine, &[&abi::input, &abi::input_at]) {
                    Clues::TYPED
                } else {
                    Clues::default()
                };
                for (param, operand) in (routine.0.first().signature)().params.iter().zip(operands)
                {
                    if param.passing == Passing::Mutable {
                        self.store(operand, Range::ANY, clues)
                    } else {
                        self.read(operand)
                    }
                }
            }
            _ => expr.operands().for_each(|operand| self.read(operand)),
        }
    }

    /// Records the features and behaviours of the top of an expression.
    fn note(&mut self, expr: &Expr) {
        match &**expr {
            ExprKind::Number(spelling) => self.survey.constant(spelling, self.place),
            ExprKind::Text(text)
                if text.iter().any(u8::is_ascii_lowercase)
                    && self.reported.insert((0, LOWER_CASE.code.id)) =>
            {
                self.evident(&LOWER_CASE)
            }
            ExprKind::Extract(..) | ExprKind::Edited(..) => self.uses(&multivalue::DYNAMIC_ARRAY),
            ExprKind::Substring(..) => self.uses(&multivalue::LENGTH_SUBSTRING),
            ExprKind::Concatenate(_) => self.uses(&multivalue::COLON_JOINS_STRINGS),
            ExprKind::Binary(BinaryOp::Divide, _, divisor) => {
                self.survey.division(self.operand(divisor), self.place)
            }
            ExprKind::Binary(BinaryOp::And, left, _)
                if matches!(**left, ExprKind::Binary(BinaryOp::Or, ..))
                    && !self.sources.text(self.place.span).contains('(') =>
            {
                self.uses(&numbered::LOGICAL_OPERATOR);
                self.evident(&AND_AFTER_OR);
            }
            ExprKind::Not(_) | ExprKind::Binary(BinaryOp::And | BinaryOp::Or, ..) => {
                self.uses(&numbered::LOGICAL_OPERATOR)
            }
            ExprKind::Compare(relation, left, right)
                if !matches!(relation, Relation::Equal | Relation::NotEqual)
                    && (is_text(left) || is_text(right)) =>
            {
                self.evident(&COLLATION)
            }
            ExprKind::Call(routine, operands) => self.routine(*routine, operands),
            _ => {}
        }
    }

    fn routine(&mut self, routine: Routine, operands: &[Expr]) {
        let place = self.place;
        let operands: Vec<_> =
            operands.iter().take(2).map(|operand| self.operand(operand)).collect();
        if is(routine, &[&abi::sqrt, &abi::ln, &abi::power, &abi::remainder]) {
            self.uses(&multivalue::PICK_MATHEMATICS);
        }
        match operands[..] {
            [operand] if is(routine, &[&abi::sqrt]) => self.survey.square_root(operand, place),
            [operand] if is(routine, &[&abi::ln]) => self.survey.logarithm(operand, place),
            [operand] if is(routine, &[&abi::int]) => self.survey.whole_part(operand, place),
            [dividend, divisor] if is(routine, &[&abi::remainder]) => {
                self.survey.remainder(dividend, divisor, place)
            }
            _ if is(routine, &[&abi::sin, &abi::cos, &abi::tan]) => self.evident(&ANGLES),
            _ if is(routine, &[&abi::rnd]) => self.evident(&RANDOM_RANGE),
            _ if is(routine, &[&abi::input]) => self.evident(&TYPED_INPUT),
            _ if is(routine, &[&abi::print_tabbed]) => self.evident(&PRINT_ZONES),
            _ if is(routine, &[&abi::print, &abi::print_line]) => self.evident(&NUMBER_LAYOUT),
            _ if is(
                routine,
                &[
                    &abi::exp,
                    &abi::len,
                    &abi::power,
                    &shared::stop,
                    &abi::chain,
                    &abi::default_file,
                ],
            ) => {}
            _ if is(routine, &[&abi::oconv, &abi::iconv, &abi::format, &abi::matches]) => {
                self.uses(&multivalue::CONVERSION)
            }
            _ if is(routine, ITEM_ROUTINES) => self.uses(&multivalue::ITEM_FILES),
            _ => self.uses(&multivalue::PICK_FACILITY),
        }
    }

    /// A variable has the range of all the constants that it is given anywhere.
    fn operand(&self, expr: &Expr) -> Operand {
        let (range, clues) = match &**expr {
            ExprKind::Number(spelling) => {
                (spelling.parse().map_or(Range::ANY, Range::exactly), Clues::default())
            }
            ExprKind::Variable(symbol, _)
                if self.program.symbols[*symbol].storage == Storage::Local =>
            {
                self.known.get(symbol).copied().unwrap_or((Range::ANY, Clues::default()))
            }
            ExprKind::Negate(inner) => {
                (self.operand(inner).range.negated(), Clues { has_sign: true, ..Clues::default() })
            }
            ExprKind::Abs(_) => (Range::between(0.0, f64::INFINITY), Clues::default()),
            ExprKind::Binary(op, ..) => {
                let clues = Clues {
                    has_fraction: *op == BinaryOp::Divide,
                    has_sign: *op == BinaryOp::Subtract,
                    ..Clues::default()
                };
                (
                    expr.whole_constant().map_or(Range::ANY, |value| Range::exactly(value as f64)),
                    clues,
                )
            }
            _ => (Range::ANY, Clues::default()),
        };
        Operand { range, clues, is_tested: false }
    }
}

static ITEM_ROUTINES: &[&Family] = &[
    &abi::open,
    &abi::open_default,
    &abi::read,
    &abi::read_attribute,
    &abi::mat_read,
    &abi::write,
    &abi::write_attribute,
    &abi::mat_write,
    &abi::delete_item,
    &abi::clear_file,
    &abi::select,
    &abi::read_next,
];
