//! From checked programs to IR.

mod common;
mod data;
mod expr;
mod functions;
mod guard;
mod lists;
mod loops;
mod matrix;

mod rules;
mod statement;
mod variables;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use frontend::tree::{Part, Statement, StatementKind};
use frontend::{Sources, Span};
use ir::{
    BlockId, Builder, Expr, Format, Function, FunctionId, Module, Origin, Relation, Terminator,
    Type, VariableId,
};
use runtime::abi::{Family, shared};

pub use guard::Handler;
pub use lists::Printer;
pub use matrix::Matrices;
pub(crate) use matrix::matrices;
pub(crate) use rules::common_functions;
pub use rules::{Counting, LoopFaults, LoopRules, Pairing, Rules, Semantics, TextUse};
pub use variables::{Target, characters};

use super::flow::Routes;
use super::{ArrayInfo, Numbered, Program};
use crate::Options;
use crate::dialect::Unit;
use loops::Loops;

pub fn build(
    dialect: &Numbered,
    units: &[Unit<Program>],
    sources: &Sources,
    options: Options,
) -> Module {
    let mut module = empty_module(dialect, sources);
    for unit in units {
        let mut builder = add_program(dialect, &mut module, &unit.name);
        match &unit.program {
            Ok(program) => {
                let mut starts = Starts::of(dialect, units, &unit.name);
                // What it invokes leaves it COM, as a CHAIN would.
                starts.is_chained |=
                    program.has(|kind| matches!(kind, StatementKind::Chain { returns: true, .. }));
                dialect.semantics.program(&mut Lowering::new(
                    dialect, program, builder, sources, options, starts,
                ));
            }
            Err(error) => {
                builder.origin.basic_line = error.basic_line.unwrap_or(0);
                builder.evaluate(dialect.semantics.refusal(error));
            }
        }
    }
    module
}

/// What each expression of a tree became, by its place.
pub type Trace = HashMap<Span, Expr>;

/// Lowers one program for an analysis, as if whatever it has in COM came from another.
pub fn traced(
    dialect: &Numbered,
    program: &Program,
    sources: &Sources,
    options: Options,
) -> (Module, Trace) {
    let mut module = empty_module(dialect, sources);
    let builder = add_program(dialect, &mut module, "");
    let starts = Starts { is_chained: true, lines: Some(BTreeSet::new()) };
    let mut lowering = Lowering::new(dialect, program, builder, sources, options, starts);
    lowering.trace = Some(Trace::new());
    dialect.semantics.program(&mut lowering);
    let trace = lowering.trace.unwrap_or_default();
    (module, trace)
}

fn empty_module(dialect: &Numbered, sources: &Sources) -> Module {
    let files = sources.iter().map(|(_, source)| source.path.clone()).collect();
    Module::new(dialect.rules.run.first(), files)
}

fn add_program<'m>(dialect: &Numbered, module: &'m mut Module, name: &str) -> Builder<'m> {
    let entry = module.functions.push(Function::new(name, Type::Unit));
    module.programs.push(ir::Program { name: name.to_owned(), entry });
    let mut builder = Builder::new(module, entry);
    builder.function().gosub_limit = dialect.rules.gosub_limit;
    builder
}

/// How the other programs of a build can start one.
#[derive(Clone, Debug, Default)]
pub struct Starts {
    /// Whether any CHAIN can reach it.
    pub is_chained: bool,
    /// The lines that they name; nothing if one of them computes its line.
    lines: Option<BTreeSet<u32>>,
}

impl Starts {
    fn of(dialect: &Numbered, units: &[Unit<Program>], name: &str) -> Self {
        let mut starts = Self { is_chained: false, lines: Some(BTreeSet::new()) };
        for statement in units.iter().flat_map(|unit| &unit.program).flat_map(Program::all) {
            let StatementKind::Chain { name: target, line, .. } = &statement.kind else { continue };
            let named = |text| {
                (dialect.rules.program_name)(text).map(|name| frontend::program_name(name.as_ref()))
            };
            let target = target.as_text().map(named);
            if target.is_none_or(|target| target.as_deref() == Some(name)) {
                starts.is_chained = true;
                match (line.as_ref().map(frontend::tree::Expr::as_integer), &mut starts.lines) {
                    (Some(Some(line)), Some(lines)) => _ = lines.insert(line),
                    (Some(None), _) => starts.lines = None,
                    _ => {}
                }
            }
        }
        starts
    }

    /// Each line that the program may be asked to start at or before, and its first statement.
    fn entries(&self, program: &Program) -> Vec<(u32, usize)> {
        let all = || program.lines.keys().copied().chain([u32::MAX]).collect();
        let lines: BTreeSet<u32> = self.lines.clone().unwrap_or_else(all);
        let entries = lines.into_iter().map(|line| (line, program.position_of(line)));
        entries.filter(|&(_, position)| program.enclosing(position).is_none()).collect()
    }
}

/// The lowering of one program.
pub struct Lowering<'a> {
    pub dialect: &'a Numbered,
    pub program: &'a Program,
    pub builder: Builder<'a>,
    pub format: &'static Format,
    pub options: Options,
    pub starts: Starts,
    /// The position of the statement being lowered.
    pub position: usize,
    pub sources: &'a Sources,
    /// The program's arrays and strings, and what more a dialect has proved of them.
    pub arrays: BTreeMap<Rc<str>, ArrayInfo>,
    pub capacities: BTreeMap<Rc<str>, u32>,
    pub first_subscript: i64,
    /// The names in the statement being lowered that the run may not have made yet, and whether each is an array of numbers.
    pub unsure: BTreeSet<(Rc<str>, bool)>,
    /// What a call of each name runs.
    pub functions: HashMap<Rc<str>, FunctionId>,
    /// Where control goes if the statement fails, in a program that traps errors.
    pub handler: Option<Handler>,
    entry: FunctionId,
    /// For each statement that is jumped to, and for the end after the last.
    blocks: HashMap<usize, BlockId>,
    /// By [`Program::key`], and whether it is an array.
    variables: HashMap<(Rc<str>, bool), VariableId>,
    loops: Loops,
    trace: Option<Trace>,
}

impl<'a> Lowering<'a> {
    fn new(
        dialect: &'a Numbered,
        program: &'a Program,
        builder: Builder<'a>,
        sources: &'a Sources,
        options: Options,
        starts: Starts,
    ) -> Self {
        let (blocks, variables, functions, loops, handler, position, unsure) = Default::default();
        let (format, entry) = (dialect.rules.format(options.numbers), builder.function_id());
        let (arrays, capacities, first_subscript) =
            (program.arrays.clone(), program.capacities.clone(), dialect.rules.first_subscript);
        Self {
            dialect,
            program,
            builder,
            format,
            options,
            starts,
            position,
            sources,
            arrays,
            capacities,
            first_subscript,
            unsure,
            functions,
            handler,
            entry,
            blocks,
            variables,
            loops,
            trace: None,
        }
    }

    /// The ways through the program, if it has no blocks.
    pub fn routes(&self) -> Routes {
        let entries = self.starts.entries(self.program).into_iter().map(|(_, position)| position);
        Routes::of(self.program, [0].into_iter().chain(entries).collect())
    }

    /// Lowers the main line of the program, with `statement` for each of its statements.
    pub fn main_line(&mut self, statement: &mut dyn FnMut(&mut Self, &'a Statement)) {
        self.load_data();
        if self.starts.is_chained {
            self.load_common();
        }
        self.dialect.semantics.start(self);
        self.builder.origin = Origin::default();
        self.go_to_start();
        self.body(None, statement);
        self.begin(self.program.statements.len());
        self.finish();
    }

    /// Lowers the statements of the function defined at a position, or those of none.
    fn body(
        &mut self,
        function: Option<usize>,
        statement: &mut dyn FnMut(&mut Self, &'a Statement),
    ) {
        let program = self.program;
        let range = function
            .map_or(0..program.statements.len(), |start| start + 1..program.scopes[&start].end + 1);
        let own = || range.clone().filter(|&position| program.enclosing(position) == function);
        for part in own()
            .flat_map(|position| program.statements[position].nested())
            .flat_map(Statement::parts)
        {
            if let Part::Destination(line) = part {
                self.line_block(line.number);
            }
        }
        for position in own() {
            self.begin(position);
            statement(self, &program.statements[position]);
            self.dialect.semantics.after_statement(self);
        }
    }

    fn begin(&mut self, position: usize) {
        self.position = position;
        if let Some(&block) = self.blocks.get(&position) {
            self.builder.enter(block);
        }
        self.builder.current_block();
    }

    fn go_to_start(&mut self) {
        let entries = self.starts.entries(self.program);
        if !entries.is_empty() {
            let (line, first) =
                (self.builder.hold("start", Expr::call(&shared::start_line, [])), (0, 0));
            for &(highest, position) in [first].iter().chain(&entries) {
                let block = self.block_at(position);
                self.builder.jump_if(
                    line.clone().compare(Relation::LessOrEqual, Expr::int(highest.into())),
                    block,
                );
            }
        }
    }

    /// Ends the program normally.
    pub fn finish(&mut self) {
        self.dialect.semantics.finish(self);
        self.leave();
    }

    /// Leaves the program, even from inside a function.
    pub fn leave(&mut self) {
        if self.is_in_main_line() {
            self.builder.terminate(Terminator::Exit(None))
        } else {
            self.perform(&shared::stop, [])
        }
    }

    pub fn is_in_main_line(&self) -> bool {
        self.builder.function_id() == self.entry
    }

    /// Makes what is lowered next belong to this statement.
    pub fn locate(&mut self, statement: &Statement) {
        let file_line = self.sources[statement.span.file].line_of(statement.span.start);
        self.builder.origin = Origin {
            file: statement.span.file.index() as u32,
            file_line,
            basic_line: statement.line,
            ..self.builder.origin
        };
    }

    /// The block that starts with the statement at `position`. One for an earlier statement must
    /// have been asked for before that was lowered.
    pub fn block_at(&mut self, position: usize) -> BlockId {
        *self.blocks.entry(position).or_insert_with(|| {
            match self.program.statements.get(position) {
                Some(statement) => self.builder.labelled_block(statement.line.to_string()),
                None => self.builder.new_block(),
            }
        })
    }

    pub fn line_block(&mut self, line: u32) -> BlockId {
        self.block_at(self.program.position_of(line))
    }

    /// A call of the runtime, in the program's number format.
    pub fn call(&self, function: &Family, arguments: impl Into<Vec<Expr>>) -> Expr {
        Expr::call_in(self.format, function, arguments)
    }

    /// A call of the runtime, in the number format that goes with a type.
    pub fn call_for(&self, ty: Type, function: &Family, arguments: impl Into<Vec<Expr>>) -> Expr {
        Expr::call_in(self.format_of(ty), function, arguments)
    }

    /// The format of a number or an array of them, and otherwise the program's.
    pub fn format_of(&self, ty: Type) -> &'static Format {
        match ty {
            Type::Number(format) | Type::Array(ir::Element::Number(format)) => format,
            _ => self.format,
        }
    }

    /// A call as a statement.
    pub fn perform(&mut self, function: &Family, arguments: impl Into<Vec<Expr>>) {
        self.builder.evaluate(self.call(function, arguments));
    }
}
