//! Which arm of an `if` comes first, and whether it has an `else`. Tests of one variable in turn, as
//! a CASE makes, are kept as one flat chain of `else if`.

use std::cmp::Ordering;

use ir::{Expr, ExprKind, Relation, VariableId};

use super::{Stmt, falls_through, is_short, span};
use crate::rust::expr;
use crate::rust::flow::graph::Test;

/// No chain of `else if` is made longer than this.
pub const LONGEST_CHAIN: usize = 64;

/// The statements that stand for `stmt`. An arm that ends by leaving needs no `else` after it.
pub fn arrange(mut stmt: Stmt) -> Vec<Stmt> {
    // Whether an empty arm stays first depends on the chain after it.
    continue_chain(&mut stmt);
    put_in_order(&mut stmt);
    continue_chain(&mut stmt);
    let after = match &mut stmt {
        Stmt::If { then, otherwise, .. } if !falls_through(then) => std::mem::take(otherwise),
        _ => Vec::new(),
    };
    [stmt].into_iter().chain(after).collect()
}

fn put_in_order(stmt: &mut Stmt) {
    if let Stmt::If { test, then, otherwise, .. } = stmt
        && is_reversed(test, then, otherwise)
    {
        *test = test.clone().negated();
        std::mem::swap(then, otherwise);
    }
}

/// Where an `else` starts with more tests of the same variable whose arms leave, gives each of
/// those its own `else` back.
fn continue_chain(stmt: &mut Stmt) {
    let Stmt::If { test, then, otherwise, .. } = stmt else { return };
    if test.is_negated() || is_ordering(test) || !falls_through(then) {
        return;
    }
    let links = count_links(test, otherwise);
    for link in (0..links).rev() {
        let rest = otherwise.split_off(link + 1);
        if let Stmt::If { otherwise, .. } = &mut otherwise[link] {
            *otherwise = rest;
        }
        put_in_order(&mut otherwise[link]);
    }
}

/// How many of the first statements of `code` are such tests, if what follows is fit for an arm.
fn count_links(first: &Test, code: &[Stmt]) -> usize {
    let mut links = 0;
    while let [Stmt::If { test, then, otherwise, .. }, rest @ ..] = &code[links..]
        && links < LONGEST_CHAIN
        && otherwise.is_empty()
        && !falls_through(then)
        && !is_ordering(test)
        && have_one_subject(first, test)
    {
        if test.is_negated() {
            // The source may have what follows as the last arm but one.
            return if order(then, rest) == Some(Ordering::Greater) { links + 1 } else { 0 };
        }
        links += 1;
    }
    if is_chain(&code[links..]) || is_short(&code[links..]) { links } else { 0 }
}

/// Of the source lines at which two arms start.
fn order(one: &[Stmt], other: &[Stmt]) -> Option<Ordering> {
    let start = |arm: &[Stmt]| span(arm.get(..1)?).map(|(first, _)| first);
    Some(start(one)?.cmp(&start(other)?))
}

/// Whether an `if` reads better with its arms the other way round: in the source's order, and
/// where the source has jumps and not arms, so as to make a chain.
fn is_reversed(test: &Test, then: &[Stmt], otherwise: &[Stmt]) -> bool {
    if otherwise.is_empty() {
        return false;
    }
    if then.is_empty() {
        return !is_empty_case(test, otherwise);
    }
    let order = order(then, otherwise);
    match (order, test.is_negated()) {
        // The author's own arms, one way round or the other.
        (Some(Ordering::Less), false) => false,
        (Some(Ordering::Greater), true) => true,
        _ if is_chain(then) != is_chain(otherwise) => is_chain(then),
        _ => order == Some(Ordering::Greater),
    }
}

fn is_chain(arm: &[Stmt]) -> bool {
    matches!(arm, [Stmt::If { .. }])
}

/// Whether an arm with nothing to do is a link of a chain.
fn is_empty_case(test: &Test, otherwise: &[Stmt]) -> bool {
    let [Stmt::If { test: next, .. }] = otherwise else { return false };
    !test.is_negated() && !next.is_negated() && have_one_subject(test, next)
}

/// Tests of size are more often a series of guards than a choice among cases.
fn is_ordering(test: &Test) -> bool {
    let orders = |part: &Expr| match part.kind {
        ExprKind::Compare(relation, ..) => {
            !matches!(relation, Relation::Equal | Relation::NotEqual)
        }
        _ => false,
    };
    test.expressions().iter().any(|expr| expr.any(&orders))
}

fn have_one_subject(one: &Test, other: &Test) -> bool {
    subject(one).is_some_and(|variable| subject(other) == Some(variable))
}

/// The first variable that a test reads.
fn subject(test: &Test) -> Option<VariableId> {
    let mut first = None;
    test.expressions().first()?.walk(&mut |part| first = first.or(expr::variable(part)));
    first
}
