//! Diagnostics for a person, each with its source line underlined.

use std::ops::Range;

use codespan_reporting::diagnostic::{self as report, Label};
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, termcolor::Buffer};

use crate::diagnostic::{Diagnostic, Severity};
use crate::limits::DIAGNOSTICS_SHOWN;
use crate::source::{Sources, Span};

/// The most of a line that is shown on either side of the underlined part, and of that part.
const CONTEXT_CHARACTERS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Coloured,
}

/// The first [`DIAGNOSTICS_SHOWN`] diagnostics, errors before others, and a count of the rest.
pub fn render(sources: &Sources, diagnostics: &[Diagnostic], style: Style) -> String {
    let mut shown: Vec<_> = diagnostics.iter().enumerate().collect();
    shown.sort_by_key(|(_, diagnostic)| !diagnostic.is_error());
    shown.truncate(DIAGNOSTICS_SHOWN);
    shown.sort_by_key(|&(position, _)| position);
    let mut text: String =
        shown.iter().map(|(_, found)| render_one(sources, found, style)).collect();
    if diagnostics.len() > shown.len() {
        text += &format!("... and {} more, not shown\n", diagnostics.len() - shown.len());
    }
    text
}

fn render_one(sources: &Sources, diagnostic: &Diagnostic, style: Style) -> String {
    let related = diagnostic.related.iter().map(|(span, message)| (*span, message.as_str()));
    let places: Vec<_> = [(diagnostic.span, "")].into_iter().chain(related).collect();
    let excerpts = Excerpts(places.iter().map(|&(span, _)| Excerpt::new(sources, span)).collect());
    let labels =
        places.iter().zip(&excerpts.0).enumerate().map(|(index, ((_, message), excerpt))| {
            let label = if index == 0 { Label::primary } else { Label::secondary };
            label(index, excerpt.underlined.clone()).with_message(printable(message))
        });
    let severity = match diagnostic.severity {
        Severity::Error => report::Severity::Error,
        Severity::Warning => report::Severity::Warning,
        Severity::Note => report::Severity::Note,
    };
    let line = diagnostic.basic_line.map(|line| format!("line {line}: ")).unwrap_or_default();
    let target = diagnostic.target.map(|target| format!("in {target}, ")).unwrap_or_default();
    let report = report::Diagnostic::new(severity)
        .with_code(diagnostic.code.id)
        .with_message(printable(&format!("{line}{target}{}", diagnostic.message)))
        .with_labels_iter(labels)
        .with_notes_iter(diagnostic.help.iter().map(|help| format!("help: {}", printable(help))));
    let mut buffer = if style == Style::Coloured { Buffer::ansi() } else { Buffer::no_color() };
    match term::emit_to_write_style(&mut buffer, &term::Config::default(), &excerpts, &report) {
        Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
        Err(_) => format!("{}\n", report.message),
    }
}

/// Control characters in a source must not reach the terminal, and a message must stay short.
fn printable(text: &str) -> String {
    let mut shown: String = text.chars().take(4 * CONTEXT_CHARACTERS).map(visible).collect();
    if text.chars().count() > 4 * CONTEXT_CHARACTERS {
        shown.push('…');
    }
    shown
}

fn visible(character: char) -> char {
    match character {
        '\t' => ' ',
        '\0'..' ' => char::from_u32(0x2400 + character as u32).unwrap_or('?'),
        _ if character.is_control() => '\u{fffd}',
        _ => character,
    }
}

/// The part of one line that a label shows.
struct Excerpt {
    path: String,
    position: (u32, u32),
    text: String,
    underlined: Range<usize>,
}

impl Excerpt {
    fn new(sources: &Sources, span: Span) -> Self {
        let source = &sources[span.file];
        let position = source.position(span.start);
        let line = source.line_range(position.0);
        let start = (span.start as usize).min(line.end);
        let end = (span.end as usize).clamp(start, line.end);
        let part = |range| source.text.get(range).unwrap_or("");
        let cut = |characters: &mut dyn Iterator<Item = char>| {
            let mut kept: String = characters.take(CONTEXT_CHARACTERS).map(visible).collect();
            kept.extend(characters.next().map(|_| '…'));
            kept
        };
        let mut text: String =
            cut(&mut part(line.start..start).chars().rev()).chars().rev().collect();
        let first = text.len();
        text += &cut(&mut part(start..end).chars());
        let underlined = first..text.len();
        text += &cut(&mut part(end..line.end).chars());
        Self { path: printable(&source.path.display().to_string()), position, text, underlined }
    }
}

/// Each excerpt poses as a file of one line.
struct Excerpts(Vec<Excerpt>);

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].path)
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].text)
    }

    fn line_index(&'a self, _: usize, _: usize) -> Result<usize, Error> {
        Ok(0)
    }

    fn line_range(&'a self, id: usize, _: usize) -> Result<Range<usize>, Error> {
        Ok(0..self.0[id].text.len())
    }

    fn line_number(&'a self, id: usize, _: usize) -> Result<usize, Error> {
        Ok(self.0[id].position.0 as usize)
    }

    fn column_number(&'a self, id: usize, _: usize, _: usize) -> Result<usize, Error> {
        Ok(self.0[id].position.1 as usize)
    }
}
