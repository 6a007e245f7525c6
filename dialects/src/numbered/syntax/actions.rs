//! The longer actions of the grammar.

use frontend::feature::numbered as feature;
use frontend::tree::{Expr, ExprKind, Format, Jump, LineRef, Name, StatementKind, Type};
use frontend::{Diagnostic, Span, code};
use lalrpop_util::ParseError;

use super::Parsing;
use super::lexer::plain;
use super::listing::is_blank;
use super::token::Token;

pub type Action<T> = Result<T, ParseError<usize, Token, Box<Diagnostic>>>;

pub fn refuse<T>(span: Span, message: &str) -> Action<T> {
    Err(ParseError::User { error: Diagnostic::error(&code::SYNTAX, span, message).into() })
}

pub fn line(value: &Expr) -> Action<LineRef> {
    match value.as_integer() {
        Some(number) => Ok(LineRef { number, span: value.span }),
        None => refuse(value.span, "expected a line number"),
    }
}

pub fn format(value: Expr) -> Action<Format> {
    match (value.ty, &value.kind) {
        (Type::Text, _) => Ok(Format::Text(value)),
        (_, ExprKind::Number(_)) => line(&value).map(Format::Image),
        _ => refuse(
            value.span,
            "the format of a PRINT USING is a string, or the number of an IMAGE line",
        ),
    }
}

pub fn image(text: &str) -> Vec<u8> {
    text.chars().map(plain).collect::<String>().into_bytes()
}

pub fn remark(text: &str) -> String {
    // What is left of the keyword when it is written out.
    let spelled_out = ["ARKS", "ARK"].into_iter().find_map(|ending| {
        text.strip_prefix(ending).filter(|rest| !rest.starts_with(char::is_alphanumeric))
    });
    spelled_out.unwrap_or(text).trim_matches(is_blank).to_owned()
}

impl Parsing<'_> {
    pub(super) fn jump(
        &self,
        jump: Jump,
        value: Expr,
        lines: Option<Vec<LineRef>>,
    ) -> Action<StatementKind> {
        let Some(lines) = lines else { return Ok(StatementKind::Jump(jump, line(&value)?)) };
        self.uses(&feature::JUMP_OF, value.span);
        Ok(StatementKind::ComputedJump { jump, selector: value, lines })
    }

    pub(super) fn file_names(&self, mut start: usize, list: &str) -> Action<Vec<Name>> {
        let mut names = Vec::new();
        for written in list.split(',') {
            let span = self.span(
                start + written.len() - written.trim_start_matches(is_blank).len(),
                start + written.len(),
            );
            let name = written.replace(is_blank, "").to_ascii_uppercase();
            if matches!(name.as_str(), "" | "$") {
                return refuse(span, "expected the name of a file, or `*`");
            }
            names.push(Name { text: name.into(), span });
            start += written.len() + 1;
        }
        Ok(names)
    }
}
