//! From checked programs to IR.

mod common;
mod data;
mod expr;
mod functions;
mod loops;
mod pairing;
mod rules;
mod statement;
mod variables;

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use frontend::Sources;
use frontend::tree::{Statement, StatementKind};
use ir::{
    BlockId, Builder, Expr, Format, Function, FunctionId, Module, Origin, Relation, Terminator,
    Type, VariableId,
};
use runtime::abi::{Family, shared};

pub(crate) use rules::program_data;
pub use rules::{ProgramData, Rules, Semantics, TextUse};
pub use variables::Target;

use super::{Numbered, Program};
use crate::Options;
use crate::dialect::Unit;
use loops::Loops;

pub fn build(
    dialect: &Numbered,
    units: &[Unit<Program>],
    sources: &Sources,
    options: Options,
) -> Module {
    let files = sources.iter().map(|(_, source)| source.path.clone()).collect();
    let mut module = Module::new(dialect.rules.run.first(), files);
    for unit in units {
        let entry = module.functions.push(Function::new(&unit.name, Type::Unit));
        module.programs.push(ir::Program { name: unit.name.clone(), entry });
        let mut builder = Builder::new(&mut module, entry);
        builder.function().gosub_limit = dialect.rules.gosub_limit;
        match &unit.program {
            Ok(program) => {
                let starts = Starts::of(dialect, units, &unit.name);
                Lowering::new(dialect, program, builder, sources, options, starts).run();
            }
            Err(error) => {
                builder.origin.basic_line = error.basic_line.unwrap_or(0);
                builder.evaluate(dialect.semantics.refusal(error));
            }
        }
    }
    module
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
            let StatementKind::Chain { name: target, line } = &statement.kind else { continue };
            let target = target.as_text().map(|target| {
                frontend::program_name((dialect.rules.program_name)(target).as_ref())
            });
            if target.is_none_or(|target| target == name) {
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
        match &self.lines {
            Some(lines) => lines.iter().map(|&line| (line, program.position_of(line))).collect(),
            None => program
                .lines
                .iter()
                .map(|(&line, &position)| (line, position))
                .chain([(u32::MAX, program.statements.len())])
                .collect(),
        }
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
    sources: &'a Sources,
    entry: FunctionId,
    /// For each statement that is jumped to, and for the end after the last.
    blocks: HashMap<usize, BlockId>,
    /// By name, and whether it is an array.
    variables: HashMap<(Rc<str>, bool), VariableId>,
    /// Those of the function being lowered.
    parameters: HashMap<Rc<str>, VariableId>,
    functions: HashMap<Rc<str>, FunctionId>,
    loops: Loops,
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
        let (blocks, variables, parameters, functions, loops) = Default::default();
        let (format, entry) = (dialect.rules.format(options.numbers), builder.function_id());
        Self {
            dialect,
            program,
            builder,
            format,
            options,
            starts,
            position: 0,
            sources,
            entry,
            blocks,
            variables,
            parameters,
            functions,
            loops,
        }
    }

    fn run(mut self) {
        let entries = self.starts.entries(self.program);
        self.plan_loops(&entries);
        self.define_functions();
        self.load_data();
        self.load_common();
        self.dialect.semantics.start(&mut self);
        self.builder.origin = Origin::default();
        self.go_to_start(&entries);
        for part in self.program.all().flat_map(Statement::parts) {
            if let frontend::tree::Part::Destination(line) = part {
                self.line_block(line.number);
            }
        }
        for (position, statement) in self.program.statements.iter().enumerate() {
            self.begin(position);
            self.statement(statement);
        }
        self.begin(self.program.statements.len());
        self.finish();
    }

    fn begin(&mut self, position: usize) {
        self.position = position;
        if let Some(&block) = self.blocks.get(&position) {
            self.builder.enter(block);
        }
        self.builder.current_block();
    }

    fn go_to_start(&mut self, entries: &[(u32, usize)]) {
        if !entries.is_empty() {
            let (line, first) =
                (self.builder.hold("start", Expr::call(&shared::start_line, [])), (0, 0));
            for &(highest, position) in [first].iter().chain(entries) {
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
        self.builder.terminate(Terminator::Exit(None));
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

    /// A call as a statement.
    pub fn perform(&mut self, function: &Family, arguments: impl Into<Vec<Expr>>) {
        self.builder.evaluate(self.call(function, arguments));
    }
}
