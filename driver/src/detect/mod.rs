//! `rebasic detect`.

use std::path::PathBuf;

use clap::Args;
use dialects::detect::{Detection, Identity, detect};
use frontend::render::text::printable;

use crate::batch::{Batch, Input};
use crate::failure::{Failure, Result};
use crate::library::{Folders, read};
use crate::terminal;

#[derive(Args)]
pub struct Arguments {
    /// Files, and folders of them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Another folder to search for included items
    #[arg(long, value_name = "DIR")]
    library: Vec<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result {
    Batch::new(&arguments.paths, &arguments.library)?.run(line, |line| terminal::print(line?))
}

/// The path, what the file is, and the evidence, with tabs between them.
fn line(input: &Input, library: &Folders) -> Result<String> {
    let (name, evidence) = match read(&input.path).map(|source| detect(&source, library)) {
        Ok(Detection { identity, evidence }) => match &identity {
            Identity::Dialects(fitting) if identity.is_ambiguous() => {
                let names: Vec<_> = fitting.iter().map(|dialect| dialect.name()).collect();
                (identity.name(), format!("{} ({evidence})", names.join(" ")))
            }
            _ => (identity.name(), evidence),
        },
        Err(error) if input.is_named => return Err(Failure::cannot("read", &input.path)(error)),
        Err(error) => ("unreadable", error.to_string()),
    };
    Ok(format!("{}\t{name}\t{evidence}\n", printable(&input.path.display().to_string())))
}
