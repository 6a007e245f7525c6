//! A migrated program builds without warnings, and prints what it should.
//!
//! `REBASIC_EVERY=1` takes every conformance case, and `REBASIC_RANDOM=FIRST..LAST` other seeds.

use std::env;

use rebasic_testsuite::case::{self, Case};
use rebasic_testsuite::{Workspace, generator};

use crate::batch::Batch;
use crate::{Sample, samples};

#[test]
fn a_sample_of_the_conformance_cases_passes() {
    let every = env::var("REBASIC_EVERY").map_or(12, |every| every.parse().unwrap());
    let cases =
        case::all().into_iter().filter(|case| !case.is_refused() && !case.is_known_to_differ());
    let mut batch = Batch::new("cases");
    let migrate = |case: Case| {
        let (workspace, programs) = case.lay_out().unwrap();
        let arguments: Vec<&str> = ["--dialect", &case.dialect]
            .into_iter()
            .chain(programs.iter().map(String::as_str))
            .collect();
        (batch.add(&workspace, &arguments), workspace, case)
    };
    let migrated: Vec<_> = cases.step_by(every).map(migrate).collect();
    batch.build();
    let failure = |(number, workspace, case): (usize, Workspace, Case)| {
        let reason = case
            .judge(batch.run(number, &workspace, &case.part("in").unwrap_or_default()))
            .err()?;
        Some(format!("{}/{}: {reason}", case.dialect, case.name))
    };
    assert_eq!(migrated.into_iter().filter_map(failure).collect::<Vec<_>>(), [""; 0]);
}

/// Each program comes with the kind of numbers to give it.
fn agree(name: &'static str, programs: impl Iterator<Item = (Sample, &'static str)>) {
    let mut batch = Batch::new(name);
    let build = |(sample, numbers): (Sample, &str)| {
        let options = ["--dialect", &sample.dialect, "--numbers", numbers];
        let workspace = Workspace::built(&sample.source, &[&options[..], &["-O0"]].concat());
        let number = batch.add(&workspace, &[&options[..], &["main.bas"]].concat());
        (number, workspace, format!("{} {numbers}", sample.name))
    };
    let built: Vec<_> = programs.map(build).collect();
    batch.build();
    let differs = |(number, workspace, _): &(usize, Workspace, String)| {
        let native = workspace.run("main", "");
        !matches!(native.status, Some(0 | 1)) || batch.run(*number, workspace, b"") != native
    };
    let differing: Vec<_> = built.into_iter().filter(differs).map(|(.., name)| name).collect();
    assert_eq!(differing, [""; 0]);
}

#[test]
fn the_back_ends_agree_on_every_kind_of_structure() {
    let both = |sample: Sample| [(sample.clone(), "original"), (sample, "ieee")];
    agree("samples", samples().into_iter().flat_map(both));
}

#[test]
fn the_back_ends_agree_on_random_programs() {
    let program = |seed: u64| {
        let (name, source) = (format!("seed {seed}"), generator::small_program(seed));
        let numbers = if seed % 4 == 3 { "ieee" } else { "original" };
        (Sample { dialect: "hp2000f".into(), name, source }, numbers)
    };
    agree("random", generator::seeds(0..12).map(program));
}
