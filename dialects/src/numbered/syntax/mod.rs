//! From the text of a listing to statements.

mod actions;
mod complaint;
mod lexer;
mod listing;
mod precedence;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::unwrap_used, reason = "generated")]
    grammar,
    "/numbered/syntax/grammar.rs"
);

use std::cell::RefCell;

use frontend::tree::{Damage, Statement, StatementKind};
use frontend::{Diagnostic, Feature, FileId, Source, Span};

pub use precedence::Precedence;
pub use token::Keyword;

use super::Report;
use super::builtin::{self, Builtin};
use token::Token;

/// What the lexer and the grammar need to know of a dialect.
pub struct Syntax {
    pub keywords: &'static [Keyword],
    /// Besides [`builtin::COMMON`].
    pub builtins: &'static [Builtin],
    pub precedence: Precedence,
    /// Whether every leading `variable =` of an assignment is a target. If not, it compares.
    pub chains_assignments: bool,
    /// Whether `+` after a quoted string joins it to the next, or starts another item of a PRINT.
    pub joins_with_plus: bool,
}

impl Syntax {
    pub fn builtins(&self) -> impl Iterator<Item = &'static Builtin> + use<> {
        self.builtins.iter().chain(builtin::COMMON)
    }

    pub fn builtin(&self, name: &str) -> Option<&'static Builtin> {
        self.builtins().find(|builtin| builtin.name == name)
    }
}

/// What the grammar's actions work with.
pub struct Parsing<'a> {
    syntax: &'a Syntax,
    file: FileId,
    line: u32,
    /// They count only if the statement parses.
    features: RefCell<Vec<(&'static Feature, Span)>>,
}

impl Parsing<'_> {
    fn span(&self, start: usize, end: usize) -> Span {
        Span::new(self.file, start..end)
    }

    fn uses(&self, feature: &'static Feature, span: Span) {
        self.features.borrow_mut().push((feature, span));
    }
}

type Parsed<T> = Result<T, Box<Diagnostic>>;

/// A statement that does not parse is reported, and stands in the result as damaged.
pub fn parse(
    syntax: &Syntax,
    file: FileId,
    source: &Source,
    report: &mut Report<'_>,
) -> Vec<Statement> {
    let mut statements = Vec::new();
    for (line, span) in listing::numbered_lines(file, source, report) {
        report.line = Some(line);
        let parsing = Parsing { syntax, file, line, features: RefCell::default() };
        let mut tokens = Vec::new();
        let parsed = lexer::tokenise(&parsing, &source.text, span, &mut tokens).and_then(|()| {
            let parser = grammar::StatementParser::new();
            let parsed = parser.parse(&parsing, tokens.iter().cloned().map(Ok));
            parsed.map_err(|error| complaint::explain(&parsing, &source.text, &tokens, error))
        });
        statements.push(match parsed {
            Ok(statement) => {
                parsing
                    .features
                    .take()
                    .into_iter()
                    .for_each(|(feature, span)| report.uses(feature, span));
                statement
            }
            Err(error) => {
                report.add(*error);
                Statement {
                    line,
                    span,
                    kind: StatementKind::Damaged(damage(&source.text[span.range()], &tokens)),
                }
            }
        });
    }
    statements
}

fn damage(text: &str, tokens: &[(usize, Token, usize)]) -> Damage {
    let keyword = match tokens.first() {
        Some((_, Token::Word(keyword), _)) => Some(*keyword),
        _ => complaint::misspelt_keyword(text, Keyword::ALL),
    };
    match keyword {
        Some(Keyword::For | Keyword::Next) => Damage::Loop,
        Some(Keyword::Def) => Damage::Definition,
        Some(Keyword::Dim | Keyword::Com) => Damage::Declaration,
        _ => Damage::Other,
    }
}
