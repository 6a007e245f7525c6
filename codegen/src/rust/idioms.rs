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
    /// A string or a number into a tagged variable.
    Assign,
    /// The same, onto its end.
    Push,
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
            ("pick", "set" | "set_number") => Self::Assign,
            ("pick", "append") => Self::Push,
            ("pick", "compare_text") => Self::CompareNumerals,
            ("pick", "compare" | "compare_with") => Self::CompareValue,
            _ => return None,
        })
    }
}

/// The positions of some arguments, and their values. A truth value is 0 or 1.
type Settled = &'static [(usize, i64)];

/// A function with some of its arguments settled, under a name of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Form {
    pub function: &'static Function,
    pub name: &'static str,
    settled: Settled,
}

/// A name for a common way of calling a function.
struct ShortForm {
    module: &'static str,
    function: &'static str,
    name: &'static str,
    settled: Settled,
}

const fn short(
    module: &'static str,
    function: &'static str,
    name: &'static str,
    settled: Settled,
) -> ShortForm {
    ShortForm { module, function, name, settled }
}

/// The first that suits a call is taken.
const SHORT_FORMS: &[ShortForm] = &[
    short("data", "load", "load_data", &[]),
    short("text", "new_text", "empty_text", &[(0, 0)]),
    short("comal", "assign_part", "assign", &[(1, 0), (2, 0)]),
    short("comal", "end_using", "end_using", &[(0, 0)]),
    short("comal", "end_using", "end_using_in_zone", &[(0, 1)]),
    short("hp3000", "begin_using", "begin_using", &[(1, 0)]),
    short("hp3000", "begin_using", "begin_kept_using", &[(1, 1)]),
    short("pick", "element_of", "attribute_of", &[(2, 0), (3, 0)]),
    short("pick", "element_of", "value_of", &[(3, 0)]),
    short("pick", "element_of", "subvalue_of", &[]),
    short("pick", "replace", "replace_attribute", &[(2, 0), (3, 0)]),
    short("pick", "replace", "replace_value", &[(3, 0)]),
    short("pick", "insert", "insert_attribute", &[(2, 0), (3, 0)]),
    short("pick", "insert", "insert_value", &[(3, 0)]),
    short("pick", "delete", "delete_attribute", &[(2, 0), (3, 0)]),
    short("pick", "delete", "delete_value", &[(3, 0)]),
    short("pick", "input", "input_line", &[(1, 0), (2, 1)]),
    short("pick", "input", "input_at_most", &[(2, 1)]),
    short("pick", "read", "read", &[(3, 0)]),
    short("pick", "read", "read_and_lock", &[(3, 1)]),
    short("pick", "write", "write", &[(3, 0)]),
    short("pick", "write", "write_keeping_lock", &[(3, 1)]),
];

impl Form {
    pub fn of(function: &'static Function, arguments: &[Expr]) -> Self {
        let is_given = |&(position, value): &(usize, i64)| match arguments
            .get(position)
            .map(|argument| &argument.kind)
        {
            Some(&ExprKind::Bool(truth)) => i64::from(truth) == value,
            given => given == Some(&ExprKind::Int(value)),
        };
        let suits = |form: &&ShortForm| {
            (form.module, form.function) == (function.module, function.name)
                && form.settled.iter().all(is_given)
        };
        let (name, settled) = SHORT_FORMS
            .iter()
            .find(suits)
            .map_or((function.name, &[][..]), |form| (form.name, form.settled));
        Self { function, name, settled }
    }

    pub fn settled(&self, position: usize) -> Option<i64> {
        self.settled.iter().find(|&&(at, _)| at == position).map(|&(_, value)| value)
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

/// Whether the value is that of `place`, or 0 if that has none.
pub fn defaults_to_zero(place: &Place, value: &Expr) -> bool {
    let ExprKind::Call(function, arguments) = &value.kind else { return false };
    let [Expr { kind: ExprKind::Load(read), .. }] = &arguments[..] else { return false };
    function.name == "or_zero" && read == place
}

/// A call that replaces a tagged variable, as the assignment that it is; or the statement itself.
pub fn as_assignment(statement: &StatementKind) -> StatementKind {
    if let StatementKind::Evaluate(Expr { kind: ExprKind::Call(function, arguments), .. }) =
        statement
        && Idiom::of(function) == Some(Idiom::Assign)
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
