//! Statements that declare: headers, DIM, COMMON, EQUATE, PRECISION, DEFFUN and directives.

use frontend::feature::pick as feature;
use frontend::{Diagnostic, Span, code};
use runtime::array::MAX_ELEMENTS;
use runtime::pick::abi;

use super::names::Meaning;
use super::{Parsed, Parser, fault};
use crate::pick::code::PRECISION_IGNORED;
use crate::pick::literals;
use crate::pick::scan::{Token, is_name_character};
use crate::pick::tree::{
    CommonBlock, Expr, ExprKind, Role, Shape, StatementKind, Storage, SymbolId,
};

/// How many variables and elements a program could have.
const ORIGINAL_VARIABLES: i64 = 3274;

/// Directives about listings, catalogues and modes, none of which changes the program.
#[rustfmt::skip]
const IDLE_DIRECTIVES: &[&str] = &[
    "", "CATALOG", "CATALOGUE", "COPYRIGHT", "DEBUG", "EJECT", "LIST", "MAP", "NOLIST", "PAGE",
];

/// Settings under which the last subscript after `LOCATE ... IN` is where the search starts.
const INFORMATION_STYLES: [&str; 6] =
    ["U", "INFO.LOCATE", "INFORMATION", "PIOPEN", "DEFAULT", "UV.LOCATE"];

impl Parser<'_, '_> {
    pub(super) fn header(&mut self, role: Role) -> Parsed {
        let is_first = self.depth == 0
            && self.program.role == Role::Main
            && self.block.iter().all(|earlier| matches!(earlier.kind, StatementKind::Remark(_)));
        if !is_first {
            let message = "this must be the first statement of the item";
            return fault(&code::MISPLACED_STATEMENT, self.scanner.previous, message);
        }
        self.program.role = role;
        if !self.at("(") && !self.at_statement_end() {
            self.program_name()?;
        }
        if self.at("(") && role != Role::Main {
            self.program.parameters = self.parenthesised(Self::parameter)?;
        }
        Ok(())
    }

    fn parameter(&mut self) -> Parsed<SymbolId> {
        let is_array = self.eat_mat();
        let symbol = self.new_symbol("a parameter")?;
        let uses = &mut self.names.uses[symbol];
        *(if is_array { &mut uses.whole } else { &mut uses.subscripted[0] }) =
            Some(self.scanner.previous);
        self.program.symbols[symbol].storage = Storage::Parameter;
        Ok(symbol)
    }

    /// A name that the program has not used yet, except in an EQUATE.
    fn new_symbol(&mut self, what: &str) -> Parsed<SymbolId> {
        let name = self.word("a variable")?;
        let symbol = self.symbol(name)?;
        let is_used = self.names.uses[symbol].subscripted[0].is_some();
        if is_used || self.program.symbols[symbol].storage != Storage::Local {
            let message = format!("`{name}` is used before it is declared as {what}");
            return fault(&code::DECLARED_TWICE, self.scanner.previous, message);
        }
        Ok(symbol)
    }

    /// The one or two bounds of an array, and its shape.
    fn bounds(&mut self, symbol: SymbolId) -> Parsed<(Vec<Expr>, Shape)> {
        let start = self.scanner.previous;
        let bounds = self.parenthesised(Self::expression)?;
        let span = start.to(self.scanner.previous);
        let rank = std::mem::replace(&mut self.names.uses[symbol].rank, bounds.len());
        if !(1..=2).contains(&bounds.len()) || (rank != 0 && rank != bounds.len()) {
            self.names.uses[symbol].rank = rank;
            return fault(&code::ARRAY_SHAPE, span, "an array has one or two dimensions, for good");
        }
        let Some(sizes) = bounds.iter().map(Expr::whole_constant).collect::<Option<Vec<_>>>()
        else {
            self.uses_at(&feature::COMPUTED_DIMENSION, span);
            return Ok((bounds, Shape::Computed));
        };
        let shape = Shape::Fixed { rows: sizes[0], columns: sizes.get(1).copied().unwrap_or(0) };
        if sizes.iter().any(|&size| size < 1) {
            return fault(&code::ARRAY_SHAPE, span, "a dimension must be at least 1");
        }
        self.within_array_limit(shape.count())?;
        let before = self.names.elements;
        self.names.elements += shape.count();
        if sizes == [1] || (before..self.names.elements).contains(&ORIGINAL_VARIABLES) {
            self.uses_at(&feature::ARRAY_SIZE, span);
        }
        Ok((bounds, shape))
    }

    fn within_array_limit(&self, count: i64) -> Parsed {
        if count <= MAX_ELEMENTS as i64 {
            return Ok(());
        }
        let message = format!("an array or COMMON block may have {MAX_ELEMENTS} elements at most");
        fault(&code::LIMIT_EXCEEDED, self.scanner.previous, message)
    }

    pub(super) fn dimension(&mut self) -> Parsed {
        let symbol = self.array_name()?;
        let span = self.scanner.previous;
        let (mut bounds, shape) = self.bounds(symbol)?;
        let declared = &mut self.program.symbols[symbol];
        if let Storage::Common { .. } = declared.storage {
            let message = format!("`{}` has its size from COMMON", declared.name);
            return fault(&code::DECLARED_TWICE, span, message);
        }
        let earlier = std::mem::replace(&mut declared.shape, shape);
        if earlier == Shape::Scalar {
            self.program.arrays.push(symbol);
        } else {
            // The first size still holds from the start, and this one from here on.
            declared.shape = earlier;
            self.uses_at(&feature::COMPUTED_DIMENSION, span);
        }
        if earlier == Shape::Scalar && shape != Shape::Computed {
            return Ok(());
        }
        bounds.resize(2, Expr::number(0));
        self.perform(&abi::dimension, [vec![Expr::new(ExprKind::Array(symbol))], bounds].concat())
    }

    pub(super) fn common_block(&mut self, name: &str) -> usize {
        let blocks = &mut self.program.commons;
        blocks.iter().position(|block| block.name == name).unwrap_or_else(|| {
            blocks.push(CommonBlock { name: name.to_owned(), size: 0 });
            blocks.len() - 1
        })
    }

    pub(super) fn common(&mut self) -> Parsed {
        let mut name = "";
        if self.scanner.eat_character('/') {
            name = self.scanner.take_while(|character| character != '/').trim();
            self.uses(&feature::NAMED_COMMON);
            self.expect("/")?;
            self.continue_line();
        }
        let block = self.common_block(name);
        self.list(|parser| parser.common_variable(block)).map(drop)
    }

    fn common_variable(&mut self, block: usize) -> Parsed {
        let symbol = self.new_symbol("COMMON")?;
        let span = self.scanner.previous;
        let is_dimensioned = self.program.symbols[symbol].shape != Shape::Scalar;
        let shape = if self.at("(") { self.bounds(symbol)?.1 } else { Shape::Scalar };
        if shape == Shape::Computed || is_dimensioned {
            return fault(&code::ARRAY_SHAPE, span, "an array in COMMON has one, constant size");
        }
        let offset = self.program.commons[block].size;
        self.within_array_limit(offset + shape.count())?;
        self.program.commons[block].size += shape.count();
        let declared = &mut self.program.symbols[symbol];
        (declared.shape, declared.storage) = (shape, Storage::Common { block, offset });
        Ok(())
    }

    pub(super) fn equate(&mut self) -> Parsed {
        let name = self.word("a name")?;
        self.judge_name(name);
        let span = self.scanner.previous;
        if self.eat_any(&literals::KEYWORDS) {
            self.uses(&feature::EQUATED_EXPRESSION);
            let Token::Text(_) = self.peek() else { return self.expected("a string") };
            self.scanner.advance();
            return Ok(());
        }
        self.expect("TO")?;
        self.define(name, span)
    }

    /// Makes a name stand for the expression that is next.
    fn define(&mut self, name: &str, span: Span) -> Parsed {
        let start = self.scanner.span();
        // Its variables are used only where the name is, and may be declared after this.
        self.names.is_defining = true;
        let value = self.expression();
        self.names.is_defining = false;
        let value = value?;
        let is_plain = matches!(
            *value,
            ExprKind::Number(_) | ExprKind::Text(_) | ExprKind::Variable(..)
        ) || matches!(&*value, ExprKind::Negate(number) if matches!(**number, ExprKind::Number(_)));
        if !is_plain {
            self.uses_at(&feature::EQUATED_EXPRESSION, start.to(self.scanner.previous));
        }
        let message = match self.names.meanings.get(name) {
            Some(Meaning::Symbol(_)) => format!("`{name}` is used before its EQUATE"),
            Some(Meaning::Equate(old)) if *old != value => format!("`{name}` is equated twice"),
            _ => {
                self.names.meanings.insert(name.to_owned(), Meaning::Equate(value));
                return Ok(());
            }
        };
        fault(&code::DECLARED_TWICE, span, message)
    }

    pub(super) fn precision(&mut self) -> Parsed {
        let start = self.scanner.span();
        let digits = self.expression()?.whole_constant().filter(|digits| (0..=4).contains(digits));
        let message = match (digits, self.program.precision) {
            (Some(digits), None) => {
                self.program.precision = Some(digits as u8);
                return Ok(());
            }
            (None, _) => "PRECISION is not from 0 to 4, and is ignored",
            (_, Some(_)) => "PRECISION has been given before, and is ignored",
        };
        self.report(Diagnostic::warning(
            &PRECISION_IGNORED,
            start.to(self.scanner.previous),
            message,
        ));
        Ok(())
    }

    pub(super) fn deffun(&mut self) -> Parsed {
        let name = self.word("the name of a function")?;
        if self.at("(") {
            self.parenthesised(|parser| {
                parser.eat_mat();
                parser.word("a parameter")
            })?;
        }
        let program = if self.eat("CALLING") { self.program_name()? } else { name.to_owned() };
        self.names.functions.insert(name.to_owned(), program.trim_start_matches('*').to_owned());
        Ok(())
    }

    /// A directive that `lines` has left for the parser.
    pub(super) fn directive(&mut self) -> Parsed {
        let start = self.scanner.span();
        self.scanner.take_while(|character| matches!(character, '$' | '#'));
        let word = self.scanner.take_while(is_name_character).to_ascii_uppercase();
        let span = start.to(self.scanner.previous);
        match word.as_str() {
            "DEFINE" => {
                let name = self.word("a name")?;
                if !self.at_statement_end() {
                    self.define(name, self.scanner.previous)?;
                }
            }
            "OPTION" | "OPTIONS" | "BASICTYPE" | "MODE" => {
                let settings = self.scanner.take_rest().to_ascii_uppercase();
                let mut settings = settings.split([' ', ',', '"', '\'']);
                self.locates_from_subscript |= settings.any(|it| INFORMATION_STYLES.contains(&it));
            }
            _ if IDLE_DIRECTIVES.contains(&word.as_str()) => _ = self.scanner.take_rest(),
            _ => return fault(&code::SYNTAX, span, "this is no directive that rebasic knows"),
        }
        self.uses_at(&feature::DIRECTIVE, span);
        Ok(())
    }
}
