//! Each conformance case, as a test for each way of building it.

use std::fs;

use libtest_mimic::{Arguments, Failed, Trial};
use rebasic_testsuite::case::{self, Case, Verdict};
use rebasic_testsuite::root;

/// A case that `known-differences.txt` lists must still differ, so that the list stays true.
fn trial(case: &Case, way: &str, run: impl FnOnce(&Case) -> Verdict + Send + 'static) -> Trial {
    let listed = fs::read_to_string(
        root().join("testsuite/cases").join(&case.dialect).join("known-differences.txt"),
    );
    let is_known = listed.unwrap_or_default().lines().any(|line| line == case.name);
    let case = case.clone();
    Trial::test(format!("{}/{}/{way}", case.dialect, case.name), move || {
        match (run(&case), is_known) {
            (Ok(()), true) => Err(Failed::from("it passes, but is listed as a known difference")),
            (Err(reason), false) => Err(reason.into()),
            _ => Ok(()),
        }
    })
}

fn main() {
    let mut trials = Vec::new();
    for case in case::all() {
        if case.is_refused() {
            trials.push(trial(&case, "refused", Case::check_refusal));
        } else {
            trials.push(trial(&case, "O0", |case| case.run_natively(&["-O0"])));
            trials.push(trial(&case, "O2", |case| case.run_natively(&["-O2"])));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
