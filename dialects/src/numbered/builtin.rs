//! A dialect's built-in functions, as data for its lexer, checks and lowering.

use frontend::tree::Type;
use ir::UnaryOp;
use runtime::abi::Family;
use runtime::number::Whole;

#[derive(Debug)]
pub struct Builtin {
    pub name: &'static str,
    pub params: &'static [Param],
    pub result: Type,
    pub meaning: Meaning,
}

/// What an argument must be, and the form in which the runtime takes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Param {
    Number,
    /// A number, made an integer.
    Integer(Whole),
    Text,
}

#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    Operator(UnaryOp),
    Call(&'static Family),
    /// LEN.
    Length,
    /// An item of PRINT: the call for a plain one, and that for PRINT USING.
    Carriage(&'static Family, &'static Family),
}

impl Builtin {
    /// A function from a number to a number.
    pub const fn numeric(name: &'static str, function: &'static Family) -> Self {
        Self {
            name,
            params: &[Param::Number],
            result: Type::Number,
            meaning: Meaning::Call(function),
        }
    }

    const fn operator(name: &'static str, op: UnaryOp) -> Self {
        Self {
            name,
            params: &[Param::Number],
            result: Type::Number,
            meaning: Meaning::Operator(op),
        }
    }
}

impl Param {
    pub fn ty(self) -> Type {
        if self == Self::Text { Type::Text } else { Type::Number }
    }
}

/// Those that every dialect has.
pub static COMMON: &[Builtin] = &[
    Builtin::operator("ABS", UnaryOp::Abs),
    Builtin::operator("INT", UnaryOp::Floor),
    Builtin::operator("SGN", UnaryOp::Sign),
    Builtin { name: "LEN", params: &[Param::Text], result: Type::Number, meaning: Meaning::Length },
];
