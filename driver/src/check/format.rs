//! Writing a report in one of its forms, a file at a time.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek, Write};

use clap::ValueEnum;
use frontend::render::summary::Summary;
use frontend::render::{FileReport, html, json, sarif, text};

use crate::failure::{Failure, Result};
use crate::terminal;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For a terminal
    Text,
    /// For programs
    Json,
    /// SARIF 2.1.0, for code scanning services and editors
    Sarif,
    /// One page, with the table of files and their annotated listings
    Html,
}

impl Format {
    /// One file's part of the report. `index` is its place among the files.
    pub fn render(self, report: &FileReport, index: usize) -> String {
        match self {
            Self::Text => {
                let style = terminal::style(&io::stdout());
                text::render(&report.sources, &report.diagnostics, style)
                    + &text::cross_reference(report)
            }
            Self::Json => json::file(report),
            Self::Sarif => sarif::results(report),
            Self::Html => html::section(report, index),
        }
    }
}

pub enum Writer {
    Text,
    /// The parts are the elements of a JSON array, which `opening` leads up to.
    List {
        opening: Option<String>,
        closing: &'static str,
    },
    /// The listings wait in a file, as the table that comes before them is known last.
    Page(File),
}

fn cannot_spool(error: io::Error) -> Failure {
    Failure::temporary("keep the report in")(error)
}

impl Writer {
    pub fn new(format: Format) -> Result<Self> {
        Ok(match format {
            Format::Text => Self::Text,
            Format::Json => {
                Self::List { opening: Some(json::OPENING.into()), closing: json::CLOSING }
            }
            Format::Sarif => Self::List {
                opening: Some(sarif::opening(dialects::codes())),
                closing: sarif::CLOSING,
            },
            Format::Html => Self::Page(tempfile::tempfile().map_err(cannot_spool)?),
        })
    }

    pub fn add(&mut self, part: &str) -> Result {
        match self {
            _ if part.is_empty() => Ok(()),
            Self::Text => terminal::print(part),
            Self::List { opening, .. } => {
                terminal::print(opening.take().unwrap_or_else(|| ",\n".into()) + part)
            }
            Self::Page(spool) => spool.write_all(part.as_bytes()).map_err(cannot_spool),
        }
    }

    /// A text report has the table only if it `wants_table`.
    pub fn finish(self, summary: &Summary, wants_table: bool) -> Result {
        match self {
            Self::Text if wants_table => terminal::print(text::table(summary)),
            Self::Text => Ok(()),
            Self::List { opening, closing } => {
                terminal::print(opening.unwrap_or_default() + closing)
            }
            Self::Page(mut spool) => {
                terminal::print(html::opening(summary))?;
                spool.rewind().map_err(cannot_spool)?;
                let mut spool = BufReader::with_capacity(1 << 16, spool);
                while let chunk @ [_, ..] = spool.fill_buf().map_err(cannot_spool)? {
                    let length = chunk.len();
                    terminal::print(chunk)?;
                    spool.consume(length);
                }
                terminal::print(html::CLOSING)
            }
        }
    }
}
