//! The runtime functions that are not written as plain calls, because Rust or
//! `runtime::migrated` has a better way to say them. They are known by how they are declared.

use ir::{Expr, ExprKind, Place, StatementKind, Type};
use runtime::abi::Function;
use runtime::pick::abi as values;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Idiom {
    /// A function of the same name is always in scope.
    Prelude,
    Raise,
    /// The characters of a string variable.
    Characters,
    /// The characters of a tagged value, which may warn.
    Spelling,
    /// A tagged value from a string, a number or another value.
    Tag,
    /// A number from a tagged value or a string.
    Untag,
    /// A tagged value with more at its end.
    Join,
    /// A method that takes a string, a number or a tagged value.
    Store(&'static str),
    /// A method that takes what the function does.
    Method(&'static str),
    /// A function of `Array` that takes the bounds and an element.
    NewArray(&'static str),
    Default,
    /// -1, 0 or 1, by character code.
    CompareBytes,
    /// The same for two strings that may be numbers.
    CompareNumerals,
    /// The same for a tagged value, and another or a number.
    CompareValue,
}

impl Idiom {
    pub fn of(function: &Function) -> Option<Self> {
        Some(match (function.module, function.name) {
            ("system", "stop" | "blame_line") => Self::Prelude,
            ("system", "raise") => Self::Raise,
            ("text", "characters") => Self::Characters,
            ("text", "length") => Self::Method("length"),
            ("text", "compare") => Self::CompareBytes,
            ("array", "fill") => Self::Method("fill"),
            ("array", name @ ("list" | "table")) => Self::NewArray(name),
            ("abi", "clone") => Self::Method("clone"),
            ("abi", "default") => Self::Default,
            ("pick", "text") => Self::Spelling,
            ("pick", "from_text" | "from_number" | "copy") => Self::Tag,
            ("pick", "number" | "number_of") => Self::Untag,
            ("pick", "join") => Self::Join,
            ("pick", "set" | "set_number") => Self::Store("assign"),
            ("pick", "append") => Self::Store("push"),
            ("pick", "compare_text") => Self::CompareNumerals,
            ("pick", "compare" | "compare_with") => Self::CompareValue,
            _ => return None,
        })
    }
}

/// The part that a call plays in a PRINT statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Printing {
    /// It prints its argument, a string or a number.
    Item(List),
    /// It stands in the list as a call: TAB, a comma, or an item of a rarer kind.
    Call(List),
    NewLine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum List {
    Plain,
    Using,
}

impl List {
    /// How the names of its functions start.
    pub fn prefix(self) -> &'static str {
        match self {
            Self::Plain => "print",
            Self::Using => "using",
        }
    }
}

impl Printing {
    pub fn of(function: &Function) -> Option<Self> {
        Some(match function.name {
            "print_text" | "print_number" => Self::Item(List::Plain),
            "using_text" | "using_number" => Self::Item(List::Using),
            "new_line" => Self::NewLine,
            "next_zone"
            | "tab"
            | "spa"
            | "lin"
            | "pnt"
            | "ctl"
            | "print_long"
            | "print_complex"
            | "print_text_in_zone"
            | "print_number_in_zone" => Self::Call(List::Plain),
            "begin_using" | "end_using" | "using_tab" | "using_spa" | "using_lin" => {
                Self::Call(List::Using)
            }
            _ => return None,
        })
    }
}

/// Whether it is part of a program's start or end that no message can come from.
pub fn is_housekeeping(function: &Function) -> bool {
    matches!(
        (function.module, function.name),
        ("pick", "begin" | "take_common" | "give_common" | "inherit")
    )
}

/// A call that replaces a tagged variable, as the assignment that it is; or the statement itself.
pub fn as_assignment(statement: &StatementKind) -> StatementKind {
    if let StatementKind::Evaluate(Expr { kind: ExprKind::Call(function, arguments), .. }) =
        statement
        && Idiom::of(function) == Some(Idiom::Store("assign"))
        && let [Expr { kind: ExprKind::Load(place @ Place::Variable(_)), .. }, value] =
            &arguments[..]
    {
        let tagged = match value.ty {
            Type::Number(format) => Expr::call_in(format, &values::from_number, [value.clone()]),
            _ => Expr::call(&values::from_text, [value.clone()]),
        };
        return StatementKind::Assign(place.clone(), tagged);
    }
    statement.clone()
}
