//! Statements that search and change strings and dynamic arrays.

use frontend::code;
use frontend::feature::pick as feature;
use runtime::pick::abi;

use super::operand::three_positions;
use super::{Parsed, Parser, fault};
use crate::pick::tree::{Expr, ExprKind, StatementKind};

/// The operands of a LOCATE.
struct Search {
    sought: Expr,
    array: Expr,
    /// The attribute, and perhaps the value, whose parts are searched.
    within: Vec<Expr>,
    start: Option<Expr>,
    order: Option<Expr>,
    setting: Expr,
}

impl Parser<'_, '_> {
    pub(super) fn locate(&mut self) -> Parsed {
        let keyword = self.scanner.previous;
        let search = match self.attempt(Self::search_in_parentheses)? {
            Some(search) => search,
            None => {
                self.uses_at(&feature::LOCATE_IN, keyword);
                self.search_in_words()?
            }
        };
        let Search { sought, array, within, start, order, setting } = search;
        let [attribute, value, _] = three_positions(within);
        let start = start.unwrap_or_else(|| Expr::number(1));
        let order = order.unwrap_or_else(|| Expr::text(b""));
        let search = Expr::call(&abi::locate, [array, sought, attribute, value, start, order]);
        let clauses = self.clauses()?;
        self.finish(StatementKind::Locate { search, setting, clauses })
    }

    fn search_in_parentheses(&mut self) -> Parsed<Search> {
        self.expect("(")?;
        let sought = self.expression()?;
        self.expect(",")?;
        let mut within = self.list(Self::expression)?;
        let array = within.remove(0);
        let start = (within.len() == 3).then(|| within.remove(2));
        if within.len() > 2 {
            return self.expected("fewer positions");
        }
        let setting = self.target_after(";")?;
        let order = self.expression_after(";")?;
        self.expect(")")?;
        Ok(Search { sought, array, within, start, order, setting })
    }

    fn search_in_words(&mut self) -> Parsed<Search> {
        let sought = self.expression()?;
        self.expect("IN")?;
        let array = self.primary()?;
        let mut within = self.positions()?.unwrap_or_default();
        let mut start = self.expression_after(",")?;
        if start.is_none() && (self.locates_from_subscript || within.len() == 3) {
            start = within.pop();
        }
        let mut order = self.expression_after("BY")?;
        let setting = self.target_after("SETTING")?;
        if order.is_none() {
            order = self.expression_after("BY")?;
        }
        Ok(Search { sought, array, within, start, order, setting })
    }

    /// FIND, which seeks a whole element, or FINDSTR.
    pub(super) fn find(&mut self, is_whole: bool) -> Parsed {
        let sought = self.expression()?;
        self.expect("IN")?;
        let array = self.expression()?;
        let occurrence = self.expression_after(",")?.unwrap_or_else(|| Expr::number(1));
        self.expect("SETTING")?;
        let targets = self.list(Self::target)?;
        if targets.len() > 3 {
            return fault(&code::SYNTAX, self.scanner.previous, "there are only three positions");
        }
        let operands = [array, sought, occurrence, Expr::truth(is_whole)];
        self.branch_on(Expr::call(&abi::find, [&operands[..], &three_positions(targets)].concat()))
    }

    /// A variable and a position in it, as the operands of a routine that changes it.
    fn element(&mut self) -> Parsed<Vec<Expr>> {
        match &*self.target()? {
            ExprKind::Extract(array, positions) => {
                Ok([std::slice::from_ref(array), positions].concat())
            }
            _ => self.expected("`<`"),
        }
    }

    pub(super) fn ins(&mut self) -> Parsed {
        let value = self.expression()?;
        self.expect("BEFORE")?;
        let element = self.element()?;
        self.perform(&abi::insert, [element, vec![value]].concat())
    }

    pub(super) fn del(&mut self) -> Parsed {
        let element = self.element()?;
        self.perform(&abi::delete, element)
    }

    /// `old WORD new IN variable`, in the order variable, old, new.
    fn substitution(&mut self, word: &str) -> Parsed<[Expr; 3]> {
        let old = self.expression()?;
        self.expect(word)?;
        let new = self.expression()?;
        Ok([self.target_after("IN")?, old, new])
    }

    pub(super) fn convert(&mut self) -> Parsed {
        let operands = self.substitution("TO")?;
        self.perform(&abi::convert, operands)
    }

    pub(super) fn change(&mut self, word: &str) -> Parsed {
        let [target, old, new] = self.substitution(word)?;
        let operands = [target.clone(), old, new, Expr::number(0), Expr::number(1)];
        self.finish(StatementKind::Assign(target, Expr::call(&abi::change, operands)))
    }

    pub(super) fn remove(&mut self) -> Parsed {
        let element = self.target()?;
        let array = self.target_after("FROM")?;
        let position = if self.eat("AT") { Some(self.target()?) } else { None };
        let delimiter = self.target_after("SETTING")?;
        match position {
            Some(position) => self.perform(&abi::remove_at, [array, position, element, delimiter]),
            None => self.perform(&abi::remove, [array, element, delimiter]),
        }
    }

    fn delimiter(&mut self) -> Parsed<Expr> {
        if self.eat_any(&[",", "USING"]) { self.expression() } else { Ok(Expr::text(b"\xfe")) }
    }

    pub(super) fn matparse(&mut self) -> Parsed {
        let array = self.whole_array()?;
        self.expect("FROM")?;
        let (text, delimiter) = (self.expression()?, self.delimiter()?);
        self.perform(&abi::mat_parse, [array, text, delimiter])?;
        if self.at("SETTING") {
            let count = self.target_after("SETTING")?;
            self.emit(StatementKind::Assign(count, Expr::call(&abi::inmat, [])));
        }
        Ok(())
    }

    pub(super) fn matbuild(&mut self) -> Parsed {
        let target = self.target()?;
        self.expect("FROM")?;
        let array = self.whole_array()?;
        let first = self.expression_after(",")?.unwrap_or_else(|| Expr::number(1));
        let last = self.expression_after(",")?.unwrap_or_else(|| Expr::number(0));
        let built = Expr::call(&abi::mat_build, [array, first, last, self.delimiter()?]);
        self.finish(StatementKind::Assign(target, built))
    }
}
