//! The JSON report. Fields may be added to it, but none is ever removed or changed.

use serde::Serialize;

use crate::diagnostic::{Diagnostic, Severity};
use crate::source::Sources;

pub const VERSION: u32 = 1;

#[derive(Debug, Serialize)]
pub struct Report {
    pub version: u32,
    pub files: Vec<File>,
}

#[derive(Debug, Serialize)]
pub struct File {
    pub path: String,
    pub dialect: Option<&'static str>,
    pub diagnostics: Vec<Finding>,
}

#[derive(Debug, Serialize)]
pub struct Finding {
    pub code: &'static str,
    pub severity: Severity,
    pub message: String,
    /// The file that `line` is in, which differs from the program's for an included item.
    pub path: String,
    pub line: u32,
    pub column: u32,
    pub basic_line: Option<u32>,
    pub target: Option<&'static str>,
    pub help: Option<String>,
}

impl Finding {
    pub fn new(sources: &Sources, diagnostic: &Diagnostic) -> Self {
        let source = &sources[diagnostic.span.file];
        let (line, column) = source.position(diagnostic.span.start);
        Self {
            code: diagnostic.code.id,
            severity: diagnostic.severity,
            message: diagnostic.message.clone(),
            path: source.path.display().to_string(),
            line,
            column,
            basic_line: diagnostic.basic_line,
            target: diagnostic.target,
            help: diagnostic.help.clone(),
        }
    }
}
