//! A Rust expression as text that knows when it needs parentheses.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Block,
    Or,
    And,
    Relation,
    BothOr,
    BothAnd,
    Sum,
    Product,
    Prefix,
    Atom,
}

#[derive(Clone, Debug)]
pub struct Code {
    /// Statements that must run first. Inside another expression, they make a block.
    pub before: Vec<String>,
    pub text: String,
    precedence: Precedence,
}

impl Code {
    pub fn new(text: impl Into<String>, precedence: Precedence) -> Self {
        Self { before: Vec::new(), text: text.into(), precedence }
    }

    /// A name, a call or a constant.
    pub fn atom(text: impl Into<String>) -> Self {
        let text = text.into();
        let is_negative = text.starts_with('-');
        Self::new(text, if is_negative { Precedence::Prefix } else { Precedence::Atom })
    }

    pub fn call(function: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::atom(format!("{function}({})", list(arguments)))
    }

    pub fn method(self, name: &str, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::call(&format!("{}.{name}", self.at_least(Precedence::Atom)), arguments)
    }

    pub fn prefixed(self, operator: &str) -> Self {
        let is_doubled = operator == "-" && self.text.starts_with('-');
        let operand = self.at_least(if is_doubled { Precedence::Atom } else { Precedence::Prefix });
        Self::new(format!("{operator}{operand}"), Precedence::Prefix)
    }

    /// Operators group from the left. Relations do not group, and `&` and `|` are never mixed bare.
    pub fn infix(self, operator: &str, precedence: Precedence, right: Self) -> Self {
        let (for_left, for_right) = match precedence {
            Precedence::Or | Precedence::And => (precedence, precedence),
            Precedence::BothOr | Precedence::BothAnd if self.precedence == precedence => {
                (precedence, Precedence::Sum)
            }
            Precedence::Sum => (precedence, Precedence::Product),
            Precedence::Product => (precedence, Precedence::Prefix),
            _ => (Precedence::Sum, Precedence::Sum),
        };
        Self::new(
            format!("{} {operator} {}", self.at_least(for_left), right.at_least(for_right)),
            precedence,
        )
    }

    pub fn after(mut self, statements: Vec<String>) -> Self {
        self.before.splice(..0, statements);
        self
    }

    pub fn at_least(&self, wanted: Precedence) -> String {
        let own = if self.before.is_empty() { self.precedence } else { Precedence::Block };
        if own < wanted { format!("({self})") } else { self.to_string() }
    }
}

pub fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.before.is_empty() {
            true => formatter.write_str(&self.text),
            false => write!(formatter, "{{\n{}\n{}\n}}", self.before.join("\n"), self.text),
        }
    }
}
