//! Turns a syntax error into "this is a feature of X", if another dialect can read the line.

use frontend::feature::multivalue::{PICK_FACILITY, UNNUMBERED_LINES};
use frontend::feature::numbered::LONG_NAME;
use frontend::limits::DIAGNOSTICS_SHOWN;
use frontend::{Diagnostic, FeatureUse, Source, Sources, Span, code};

use super::foreign;
use super::trial::SLIPS;
use crate::build::judge;
use crate::{Dialect, NoLibrary, Options, Scope, Support};

pub fn attribute(dialect: &dyn Dialect, sources: &Sources, diagnostics: &mut [Diagnostic]) {
    let errors =
        diagnostics.iter_mut().filter(|found| *found.code == code::SYNTAX && found.is_error());
    for error in errors.take(DIAGNOSTICS_SHOWN) {
        let source = &sources[error.span.file];
        let line = Span::new(error.span.file, source.line_range(source.line_of(error.span.start)));
        let text = sources.text(line);
        let read_by = |numbered: bool| {
            let others = crate::ALL.iter().filter(|other| {
                other.has_line_numbers() == numbered
                    && other.family() == other.name()
                    && other.name() != dialect.family()
            });
            let uses = others.flat_map(|other| foreign_uses(dialect, *other, line, text));
            let used = uses.min_by_key(|used| {
                (used.span.end < error.span.start, used.span.start.abs_diff(error.span.start))
            })?;
            judge(
                dialect,
                &FeatureUse { basic_line: error.basic_line, ..used },
                sources,
                Options::default(),
            )
        };
        let marked = || {
            let (language, mark) = foreign::mark_in(text).filter(|_| dialect.has_line_numbers())?;
            let message =
                format!("{mark} is a feature of {}, not of {}", language.title, dialect.name());
            Some(Diagnostic { code: &code::FOREIGN_FEATURE, message, ..error.clone() })
        };
        if let Some(mut better) = read_by(true).or_else(marked).or_else(|| read_by(false)) {
            // It may still be a slip.
            if let Some(guess) = error
                .help
                .as_ref()
                .filter(|help| help.ends_with('?') && better.feature == Some(&LONG_NAME))
            {
                better.help = better.help.map(|help| format!("{guess} If not, {help}"));
            }
            *error = better;
        }
    }
}

/// What `other` finds in a line that `dialect` lacks, if it can read the line.
fn foreign_uses(
    dialect: &dyn Dialect,
    other: &dyn Dialect,
    line: Span,
    text: &str,
) -> Vec<FeatureUse> {
    let number =
        if text.trim_start().starts_with(|first: char| first.is_ascii_digit()) { "" } else { "1 " };
    let alone = Source::decode("", format!("{number}{text}").as_bytes());
    let reading = other.compile(vec![alone], Scope::Outline, &NoLibrary, Options::default());
    let is_fatal = |found: &Diagnostic| {
        [&code::SYNTAX, &code::FOREIGN_FEATURE, &code::ARGUMENT_COUNT, &code::EXTENSION]
            .contains(&found.code)
    };
    if reading.diagnostics.iter().any(is_fatal)
        || reading.features.iter().any(|used| SLIPS.contains(&used.feature))
    {
        return Vec::new();
    }
    let shifted =
        |offset: u32| (line.start + offset.saturating_sub(number.len() as u32)).min(line.end);
    let uses = reading.features.into_iter().chain(reading.survey.features);
    // Pick makes something of many a mistyped line.
    let is_telling = |used: &FeatureUse| {
        ![&UNNUMBERED_LINES, &PICK_FACILITY].contains(&used.feature)
            && (other.has_line_numbers() || reading.diagnostics.is_empty())
    };
    // Where blanks do not count, `LETX` is a keyword and a name.
    let is_squeezed = |used: &FeatureUse| {
        let name = reading.sources.text(used.span).to_ascii_uppercase();
        *used.feature == LONG_NAME && ["LET", "FOR", "IF"].iter().any(|word| name.starts_with(word))
    };
    uses.filter(|used| !is_squeezed(used))
        .filter(|used| dialect.support(used.feature) == Support::Absent && is_telling(used))
        .map(|used| FeatureUse {
            span: Span { start: shifted(used.span.start), end: shifted(used.span.end), ..line },
            ..used
        })
        .collect()
}
