//! `rebasic check`.

use std::io;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use dialects::Scope;
use frontend::render::{json, text};

use crate::cli::Language;
use crate::failure::{Failure, Result};
use crate::library::{Folders, read_source};
use crate::{pipeline, terminal};

#[derive(Args)]
pub struct Arguments {
    /// The programs
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    #[command(flatten)]
    language: Language,

    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn run(arguments: &Arguments) -> Result {
    let mut report = json::Report { version: json::VERSION, files: Vec::new() };
    let mut has_errors = false;
    for path in &arguments.paths {
        let source = read_source(path)?;
        let dialect = pipeline::choose_dialect(&arguments.language, &source)?;
        let library = Folders::new(path, &arguments.language.library)?;
        let checked =
            dialect.compile(vec![source], Scope::Check, &library, arguments.language.options());
        has_errors |= checked.has_errors();
        match arguments.format {
            Format::Text => {
                terminal::print(text::render(
                    &checked.sources,
                    &checked.diagnostics,
                    terminal::style(&io::stdout()),
                ))?;
            }
            Format::Json => report.files.push(json::File {
                path: path.display().to_string(),
                dialect: Some(dialect.name()),
                diagnostics: checked
                    .diagnostics
                    .iter()
                    .map(|found| json::Finding::new(&checked.sources, found))
                    .collect(),
            }),
        }
    }
    if arguments.format == Format::Json {
        terminal::print(serde_json::to_string(&report).map_err(Failure::internal)? + "\n")?;
    }
    if has_errors { Err(Failure::Program) } else { Ok(()) }
}
