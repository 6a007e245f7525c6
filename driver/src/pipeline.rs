//! From the files on the command line to verified IR.

use std::io;

use dialects::{Dialect, Options, Scope};
use frontend::render::text;
use frontend::{Severity, Source, Sources};

use crate::cli::{Language, Programs};
use crate::failure::{Failure, Result};
use crate::library::{Folders, read_source};
use crate::terminal;

/// A build that has no errors.
pub struct Lowered {
    pub dialect: &'static dyn Dialect,
    pub sources: Sources,
    pub module: ir::Module,
}

/// The dialect that was asked for, or else the likeliest.
pub fn choose_dialect(language: &Language, _source: &Source) -> Result<&'static dyn Dialect> {
    language
        .dialect
        .or(dialects::ALL.first().copied())
        .ok_or_else(|| Failure::call("name a dialect with --dialect"))
}

/// Shows any warnings and errors on the way.
pub fn lower(programs: &Programs, options: Options) -> Result<Lowered> {
    let paths = [&programs.main].into_iter().chain(&programs.more);
    let sources = paths.map(|path| read_source(path)).collect::<Result<Vec<_>>>()?;
    let library = Folders::new(&programs.main, &programs.language.library)?;
    let dialect = choose_dialect(&programs.language, &sources[0])?;
    let mut compilation = dialect.compile(sources, Scope::Build, &library, options);
    compilation.diagnostics.retain(|diagnostic| diagnostic.severity > Severity::Note);
    terminal::tell(&text::render(
        &compilation.sources,
        &compilation.diagnostics,
        terminal::style(&io::stderr()),
    ));
    let module = compilation.module.ok_or(Failure::Program)?;
    ir::verify(&module).map_err(Failure::internal)?;
    Ok(Lowered { dialect, sources: compilation.sources, module })
}
