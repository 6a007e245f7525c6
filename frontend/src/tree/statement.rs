//! Statements.

use super::{Expr, Name, Reference};
use crate::Span;

#[derive(Clone, Debug)]
pub struct Statement {
    /// The number of the line that it is on.
    pub line: u32,
    pub span: Span,
    pub kind: StatementKind,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    /// One that did not parse.
    Damaged(Damage),
    Remark(String),
    Let(Vec<Assignment>),
    Jump(Jump, LineRef),
    /// The selector counts the lines from 1.
    ComputedJump {
        jump: Jump,
        selector: Expr,
        lines: Vec<LineRef>,
    },
    Return,
    If {
        condition: Expr,
        then: Branch,
    },
    For(ForHeader),
    Next(Name),
    Stop,
    End,
    Dim(Vec<Declaration>),
    Com(Vec<Declaration>),
    Def(Definition),
    Data(Vec<Datum>),
    Restore(Option<LineRef>),
    /// From DATA, or from a file.
    Read {
        channel: Option<Channel>,
        entry: Entry,
        targets: Vec<Reference>,
    },
    Input {
        entry: Entry,
        items: Vec<ListItem>,
    },
    Print(Output),
    Image(Vec<u8>),
    Mat {
        target: Name,
        value: MatValue,
    },
    Enter {
        terminal: Option<Reference>,
        timed: Option<(Expr, Reference, Reference)>,
    },
    Files(Vec<Name>),
    Assign {
        name: Expr,
        number: Expr,
        status: Reference,
        mask: Option<Expr>,
    },
    IfEnd {
        number: Expr,
        then: LineRef,
    },
    Chain {
        name: Expr,
        line: Option<Expr>,
    },
}

/// What a damaged statement was meant to be, so that its absence causes no further errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Damage {
    Loop,
    Definition,
    Declaration,
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct LineRef {
    pub number: u32,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    Goto,
    Gosub,
}

/// What follows THEN.
#[derive(Clone, Debug)]
pub enum Branch {
    Line(LineRef),
    Statement(Box<Statement>),
}

#[derive(Clone, Debug)]
pub struct Assignment {
    pub targets: Vec<Reference>,
    pub value: Expr,
}

#[derive(Clone, Debug)]
pub struct ForHeader {
    pub variable: Name,
    pub start: Expr,
    pub limit: Expr,
    pub step: Option<Expr>,
}

/// An item of DIM or COM. Its subscripts are the bounds.
pub type Declaration = Reference;

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub params: Vec<Name>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub enum Datum {
    /// With its sign.
    Number(String, Span),
    Text(Vec<u8>, Span),
}

/// `#number` or `#number, record`.
#[derive(Clone, Debug)]
pub struct Channel {
    pub number: Expr,
    pub record: Option<Expr>,
}

/// What the names in a list of READ, INPUT or PRINT stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Values,
    /// After MAT.
    Arrays,
}

#[derive(Clone, Debug)]
pub struct Output {
    pub entry: Entry,
    pub channel: Option<Channel>,
    pub format: Option<Format>,
    pub items: Vec<ListItem>,
}

#[derive(Clone, Debug)]
pub enum Format {
    Image(LineRef),
    Text(Expr),
}

#[derive(Clone, Debug)]
pub enum ListItem {
    Value(Expr),
    Separator(Separator, Span),
    /// END, which marks the end of a file.
    End(Span),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    Comma,
    Semicolon,
    /// None is written, beside a quoted string.
    Adjacent,
}

#[derive(Clone, Debug)]
pub enum MatValue {
    /// These three may have new extents.
    Zero(Vec<Expr>),
    One(Vec<Expr>),
    Identity(Vec<Expr>),
    Copy(Name),
    Sum(Name, Name),
    Difference(Name, Name),
    Product(Name, Name),
    Scaled(Expr, Name),
    Transpose(Name),
    Inverse(Name),
}
