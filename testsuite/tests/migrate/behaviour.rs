//! A migrated program builds without warnings, and prints what it should.
//!
//! `REBASIC_EVERY=1` takes every conformance case, and `REBASIC_RANDOM=FIRST..LAST` other seeds.

use std::{env, fs};

use rebasic_testsuite::case::{self, Case};
use rebasic_testsuite::generator::{self, Size};
use rebasic_testsuite::{Workspace, root};

use crate::batch::Batch;
use crate::samples;

fn is_known_to_differ(case: &Case) -> bool {
    let listed = root().join("testsuite/cases").join(&case.dialect).join("known-differences.txt");
    fs::read_to_string(listed).unwrap_or_default().lines().any(|line| line == case.name)
}

#[test]
fn a_sample_of_the_conformance_cases_passes() {
    let every = env::var("REBASIC_EVERY").map_or(12, |every| every.parse().unwrap());
    let cases =
        case::all().into_iter().filter(|case| !case.is_refused() && !is_known_to_differ(case));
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

/// Each program has a name, a dialect, a kind of numbers and a source.
fn agree(name: &'static str, programs: impl Iterator<Item = [String; 4]>) {
    let mut batch = Batch::new(name);
    let build = |[name, dialect, numbers, source]: [String; 4]| {
        let workspace = Workspace::with(&[("main.bas", &source)]);
        let arguments = ["--dialect", &dialect, "--numbers", &numbers, "main.bas"];
        workspace.rebasic(&[&["build", "-O0", "-o", "native"], &arguments[..]].concat()).success();
        (batch.add(&workspace, &arguments), workspace, name)
    };
    let built: Vec<_> = programs.map(build).collect();
    batch.build();
    let differs = |(number, workspace, _): &(usize, Workspace, String)| {
        let native = workspace.run("native", "");
        !matches!(native.status, Some(0 | 1)) || batch.run(*number, workspace, b"") != native
    };
    assert_eq!(
        built.into_iter().filter(differs).map(|(.., name)| name).collect::<Vec<_>>(),
        [""; 0]
    );
}

#[test]
fn the_back_ends_agree_on_every_kind_of_structure() {
    let both = |sample: crate::Sample| {
        ["original", "ieee"].map(|numbers| {
            [
                format!("{} {numbers}", sample.name),
                sample.dialect.clone(),
                numbers.into(),
                sample.source.clone(),
            ]
        })
    };
    agree("samples", samples().into_iter().flat_map(both));
}

#[test]
fn the_back_ends_agree_on_random_programs() {
    let seeds = env::var("REBASIC_RANDOM").unwrap_or("0..12".into());
    let (first, last) = seeds.split_once("..").expect("a range of seeds");
    let program = |seed: u64| {
        let source = generator::program(seed, Size { lines: [30, 60, 150][seed as usize % 3] });
        [
            format!("seed {seed}"),
            "hp2000f".into(),
            ["original", "ieee"][usize::from(seed % 4 == 3)].into(),
            source,
        ]
    };
    agree("random", (first.parse().unwrap()..last.parse().unwrap()).map(program));
}
