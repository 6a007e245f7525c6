//! Runs of statements: labels, separators, the clauses THEN and ELSE, and recovery from errors.

use frontend::code;
use frontend::feature::pick as feature;

use super::{Parsed, Parser, fault};
use crate::pick::scan::{Scanner, Token};
use crate::pick::tree::{Block, Clauses, Expr, Position, StatementKind};

/// Words that end a block of any kind.
const CLOSERS: [&str; 4] = ["END", "NEXT", "REPEAT", "CASE"];
/// Words that end a clause on one line, and so need no semicolon before them.
const CLAUSE_ENDS: [&str; 9] =
    ["ELSE", "THEN", "END", "NEXT", "REPEAT", "WHILE", "UNTIL", "LOCKED", "CASE"];

impl Parser<'_, '_> {
    pub(super) fn outermost_block(&mut self) -> Block {
        loop {
            self.statements();
            if self.peek() == Token::ProgramEnd || self.is_abandoned {
                return std::mem::take(&mut self.block);
            }
            self.mark_position();
            self.starts_line = false;
            if self.at("END") && !self.scanner.ahead().peek().is_any(&["CASE", "ELSE"]) {
                self.scanner.advance();
                self.emit(StatementKind::End);
            } else {
                let message = format!("{} closes nothing", self.peek().description());
                let code =
                    if self.at("NEXT") { &code::UNMATCHED_LOOP } else { &code::UNMATCHED_BLOCK };
                self.error(code, self.scanner.span(), message);
                self.skip_line();
            }
        }
    }

    /// Statements up to a word that closes a block, which is not taken.
    pub(super) fn inner_block(&mut self) -> Parsed<Block> {
        self.collect(|parser| {
            parser.statements();
            Ok(())
        })
    }

    /// The statements that `parse` emits.
    pub(super) fn collect(&mut self, parse: impl FnOnce(&mut Self) -> Parsed) -> Parsed<Block> {
        let (outer, position) = (std::mem::take(&mut self.block), self.position);
        let parsed = self.nested(parse);
        (self.position, self.starts_line) = (position, false);
        let block = std::mem::replace(&mut self.block, outer);
        parsed.map(|()| block)
    }

    pub(super) fn statements(&mut self) {
        while !self.is_abandoned {
            self.mark_position();
            if self.peek() == Token::LineEnd || self.at(";") {
                self.starts_line = self.scanner.advance() == Token::LineEnd;
            } else if std::mem::take(&mut self.starts_line) && self.label_definition() {
            } else if self.peek() == Token::ProgramEnd || self.at_keyword(&CLOSERS) {
                return;
            } else if let Err(error) = self.whole_statement() {
                self.report(*error);
                self.skip_line();
            }
        }
    }

    fn whole_statement(&mut self) -> Parsed {
        self.mark_position();
        let opens = self.at_keyword(&["WHILE", "UNTIL"]);
        self.statement()?;
        if opens || self.at_statement_end() {
            return Ok(());
        }
        self.expected("the end of the statement")
    }

    pub(super) fn mark_position(&mut self) {
        self.position = Position { span: self.scanner.span(), line: self.scanner.line_number() };
    }

    pub(super) fn at_statement_end(&self) -> bool {
        self.peek().ends_line() || self.at(";") || self.peek().is_any(&CLAUSE_ENDS)
    }

    /// Whether one of these keywords is next, and is not a variable being assigned.
    fn at_keyword(&self, keywords: &[&str]) -> bool {
        self.peek().is_any(keywords) && !self.at_assignment()
    }

    /// Skips what is left of a faulty line, and the block that it seems to open.
    fn skip_line(&mut self) {
        let mut last = Token::LineEnd;
        while !self.peek().ends_line() {
            if self.at(";") && past_remark(self.scanner).peek().ends_line() {
                break;
            }
            last = self.scanner.advance();
        }
        self.scanner.take_rest();
        if last.is_any(&["THEN", "ELSE"]) {
            // The first error is enough for this statement.
            if self.clause().is_ok() && self.eat("ELSE") {
                let _ = self.clause();
            }
            self.scanner.take_rest();
        }
    }

    /// Ends a statement whose outcome chooses between THEN and ELSE.
    pub(super) fn branch_on(&mut self, outcome: Expr) -> Parsed {
        let clauses = self.clauses()?;
        self.finish(StatementKind::If(outcome, clauses))
    }

    /// As [`Self::branch_on`], for a statement that needs no clause.
    pub(super) fn optionally_branch_on(&mut self, outcome: Expr) -> Parsed {
        self.error_clause()?;
        if self.peek().is_any(&["THEN", "ELSE"]) {
            return self.branch_on(outcome);
        }
        self.finish(StatementKind::Perform(outcome))
    }

    /// THEN, ELSE or both.
    pub(super) fn clauses(&mut self) -> Parsed<Clauses> {
        self.error_clause()?;
        let then = if self.eat_clause_word("THEN") { Some(self.clause()?) } else { None };
        let otherwise = if self.eat_clause_word("ELSE") { Some(self.clause()?) } else { None };
        if then.is_none() && otherwise.is_none() {
            return self.expected("THEN or ELSE");
        }
        Ok(Clauses { then: then.unwrap_or_default(), otherwise: otherwise.unwrap_or_default() })
    }

    /// ON ERROR is for failures of the host, which always end the run here.
    pub(super) fn error_clause(&mut self) -> Parsed {
        if self.at("ON") && self.scanner.ahead().peek().is("ERROR") {
            self.scanner.advance();
            self.eat_later("ERROR");
            let clauses = Clauses { then: self.clause()?, otherwise: Vec::new() };
            self.emit(StatementKind::If(Expr::truth(false), clauses));
        }
        Ok(())
    }

    /// Takes a word that later systems also allow at the start of the next line.
    pub(super) fn eat_clause_word(&mut self, word: &str) -> bool {
        if past_remarks(self.scanner).peek().is(word) {
            self.continue_line();
        }
        self.eat(word)
    }

    /// The rest of the line, or if that is empty, the lines up to END.
    pub(super) fn clause(&mut self) -> Parsed<Block> {
        let opener = self.scanner.previous;
        if !past_remark(self.scanner).peek().ends_line() {
            return self.collect(Self::clause_on_line);
        }
        let block = self.inner_block()?;
        if self.at("END") && !self.scanner.ahead().peek().is("CASE") {
            self.scanner.advance();
        } else {
            self.error(&code::UNMATCHED_BLOCK, opener, "this clause has no END");
        }
        Ok(block)
    }

    fn clause_on_line(&mut self) -> Parsed {
        let mut is_empty = true;
        loop {
            while self.eat(";") {}
            if self.peek().ends_line() || self.at_keyword(&CLAUSE_ENDS) {
                break;
            }
            self.whole_statement()?;
            is_empty = false;
        }
        if self.at("END") && !self.scanner.ahead().peek().is("CASE") {
            self.eat_later("END");
            // With nothing to close, it is the statement.
            if is_empty && !self.at("ELSE") {
                self.emit(StatementKind::End);
            }
        } else if is_empty {
            self.uses(&feature::LATER_CLAUSE);
        }
        Ok(())
    }

    pub(super) fn outside_loop<T>(&self) -> Parsed<T> {
        fault(&code::MISPLACED_STATEMENT, self.scanner.previous, "this is not inside a loop")
    }
}

pub fn starts_remark(scanner: Scanner<'_>) -> bool {
    match scanner.peek() {
        Token::Symbol(symbol) => symbol.starts_with(['*', '!']),
        token => token.is("REM") && !scanner.ahead().peek().is("="),
    }
}

/// The end of the line if only a remark is left in it, and otherwise the same position.
fn past_remark(scanner: Scanner<'_>) -> Scanner<'_> {
    let mut next = scanner;
    next.eat_character(';');
    if next.peek().ends_line() || starts_remark(next) {
        next.take_rest();
        return next;
    }
    scanner
}

/// The next code, even if that is some lines on.
pub fn past_remarks(scanner: Scanner<'_>) -> Scanner<'_> {
    let mut next = past_remark(scanner);
    while next.peek() == Token::LineEnd {
        next.advance();
        if starts_remark(next) {
            next.take_rest();
        }
    }
    next
}
