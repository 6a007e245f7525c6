//! The passes that make a module faster, or plainer, without changing what it does.

mod copies;
mod dead_stores;
mod formulas;
mod integers;
mod subroutines;

use crate::{Module, Violation, verify};

/// What the result of the passes is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Native code.
    Speed,
    /// Source that people will read: nothing is copied or dropped, and each variable keeps one type.
    Readability,
}

type Pass = (&'static str, fn(&mut Module, Goal));

const COPYING: [Pass; 3] = [
    ("formulas", formulas::inline),
    ("copies", copies::expand),
    ("subroutines", subroutines::inline),
];
const REWRITING: [Pass; 2] = [("integers", integers::run), ("dead stores", dead_stores::remove)];

/// Runs the passes in order, and blames a broken module on the one that broke it.
pub fn optimise(module: &mut Module, goal: Goal) -> Result<(), Violation> {
    for (name, pass) in COPYING.iter().filter(|_| goal == Goal::Speed).chain(&REWRITING) {
        pass(module, goal);
        verify(module)
            .map_err(|violation| Violation(format!("after the pass on {name}: {}", violation.0)))?;
    }
    Ok(())
}
