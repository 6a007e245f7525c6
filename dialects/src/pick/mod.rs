//! PICK BASIC.
//!
//! `lines` expands included items and conditional parts, `parse` makes a checked tree of them, and
//! `lower` turns that into IR. The parser is recursive descent over a scanner that it can rewind:
//! no keyword is reserved, `<` is both a relation and a bracket, and a format mask has no
//! operator, so the language has no LR grammar.

mod code;
mod lines;
mod literals;
mod lower;
mod parse;
mod scan;
#[cfg(test)]
mod tests;
mod tree;

use frontend::{Code, Feature, FileId, Source, Sources, feature};

use crate::dialect::{self, Context, Dialect, FrontEnd, Reference, Support, Unit};
use crate::{Compilation, Library, Options, Scope};

pub(crate) struct Pick;

pub(crate) static PICK: Pick = Pick;

impl Dialect for Pick {
    fn name(&self) -> &'static str {
        "pick"
    }

    fn title(&self) -> &'static str {
        "PICK BASIC"
    }

    fn support(&self, feature: &Feature) -> Support {
        if feature::pick::ALL.contains(&feature) { Support::Extension } else { Support::Absent }
    }

    fn codes(&self) -> &'static [&'static Code] {
        code::ALL
    }

    fn compile(
        &self,
        programs: Vec<Source>,
        scope: Scope,
        library: &dyn Library,
        options: Options,
    ) -> Compilation {
        dialect::compile(self, programs, scope, library, options)
    }
}

impl FrontEnd for Pick {
    type Program = tree::Program;

    fn analyse(&self, file: FileId, context: &mut Context<'_>) -> tree::Program {
        match lines::expand(file, context) {
            Some(lines) => parse::program(&lines, context),
            None => tree::Program::default(),
        }
    }

    fn references(&self, program: &tree::Program) -> Vec<Reference> {
        let named = program.references.iter().cloned();
        named.map(|(name, span)| Reference { name, span, basic_line: None }).collect()
    }

    fn lower(
        &self,
        units: &[Unit<tree::Program>],
        sources: &Sources,
        options: Options,
    ) -> ir::Module {
        lower::build(units, sources, options)
    }
}
