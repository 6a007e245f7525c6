//! From a flat run of operands and operators to a tree, by a dialect's table.

use std::iter::Peekable;
use std::vec::IntoIter;

use frontend::Span;
use frontend::feature::numbered as feature;
use frontend::tree::{Assignment, Expr, ExprKind, Infix, Prefix, Reference, Relation, Type};

use super::Parsing;

/// How tightly each operator binds: higher is tighter. Equal levels group from the left.
pub struct Precedence {
    pub infix: fn(Infix) -> u8,
    /// A prefix takes all the operators above its level into its operand.
    pub prefix: fn(Prefix) -> u8,
}

/// An operand, with the signs before it.
pub struct Term {
    pub prefixes: Vec<(Prefix, Span)>,
    pub operand: Expr,
}

/// An expression before its operators are grouped.
pub struct Chain {
    pub first: Term,
    pub rest: Vec<(Infix, Term)>,
}

type Rest = Peekable<IntoIter<(Infix, Term)>>;

impl Parsing<'_> {
    pub(super) fn expression(&self, chain: Chain) -> Expr {
        for (operator, term) in &chain.rest {
            match (operator, term.prefixes.first()) {
                (Infix::Power, Some(&(_, span))) => self.uses(&feature::SIGN_AFTER_POWER, span),
                (
                    Infix::Multiply | Infix::Divide | Infix::Add | Infix::Subtract,
                    Some(&(_, span)),
                ) => {
                    self.uses(&feature::SIGN_AFTER_OPERATOR, span);
                }
                _ => {}
            }
        }
        self.above(0, chain.first, &mut chain.rest.into_iter().peekable())
    }

    /// `term`, with the operators after it that bind tighter than `level`.
    fn above(&self, level: u8, mut term: Term, rest: &mut Rest) -> Expr {
        let table = &self.syntax.precedence;
        let mut left = if term.prefixes.is_empty() {
            term.operand
        } else {
            let (prefix, span) = term.prefixes.remove(0);
            term.prefixes
                .first()
                .inspect(|&&(_, second)| self.uses(&feature::STACKED_SIGNS, span.to(second)));
            let operand = self.above((table.prefix)(prefix), term, rest);
            Expr {
                ty: Type::Number,
                span: span.to(operand.span),
                kind: ExprKind::Prefix(prefix, Box::new(operand)),
            }
        };
        while let Some((operator, term)) =
            rest.next_if(|(operator, _)| (table.infix)(*operator) > level)
        {
            let right = self.above((table.infix)(operator), term, rest);
            let ty = if operator == Infix::Add && left.ty == Type::Text && right.ty == Type::Text {
                Type::Text
            } else {
                Type::Number
            };
            left = Expr {
                ty,
                span: left.span.to(right.span),
                kind: ExprKind::Infix(operator, Box::new(left), Box::new(right)),
            };
        }
        left
    }

    /// Takes any further targets off the front of the value.
    pub(super) fn assignment(&self, target: Reference, mut value: Chain) -> Assignment {
        let mut targets = vec![target];
        while let (ExprKind::Reference(next), [], Some((Infix::Relation(Relation::Equal), _))) =
            (&value.first.operand.kind, &value.first.prefixes[..], value.rest.first())
            && self.syntax.chains_assignments
            && next.name.ty() == targets[0].name.ty()
        {
            let is_text = next.name.ty() == Type::Text;
            self.uses(
                if is_text {
                    &feature::MULTIPLE_STRING_ASSIGNMENT
                } else {
                    &feature::MULTIPLE_ASSIGNMENT
                },
                next.span,
            );
            targets.push(next.clone());
            value.first = value.rest.remove(0).1;
        }
        Assignment { targets, value: self.expression(value) }
    }
}
