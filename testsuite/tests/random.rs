//! Random programs must print the same with no analysis or optimisation as with all of it.
//!
//! `REBASIC_RANDOM=FIRST..LAST` runs other seeds.

#![allow(clippy::unwrap_used, reason = "a helper of tests may panic")]

use rebasic_testsuite::Workspace;
use rebasic_testsuite::generator::{self, Size};

fn seeds() -> std::ops::Range<u64> {
    let given = std::env::var("REBASIC_RANDOM").unwrap_or("0..30".into());
    let (first, last) = given.split_once("..").expect("a range of seeds");
    first.parse().unwrap()..last.parse().unwrap()
}

fn agree(numbers: &str) {
    let mut differing = Vec::new();
    for seed in seeds() {
        let source = generator::program(seed, Size { lines: [30, 60, 150][seed as usize % 3] });
        let workspace = Workspace::with(&[("random.bas", &source)]);
        let [plain, optimised] = ["-O0", "-O2"].map(|level| {
            workspace
                .rebasic(&[
                    "build",
                    "--dialect",
                    "hp2000f",
                    "--numbers",
                    numbers,
                    level,
                    "random.bas",
                    "-o",
                    "random",
                ])
                .success();
            workspace.run("random", "")
        });
        if plain != optimised || !matches!(plain.status, Some(0 | 1)) {
            eprintln!("seed {seed}:\n{source}");
            differing.push(seed);
        }
    }
    assert_eq!(differing, [0; 0]);
}

#[test]
fn the_passes_change_nothing_with_original_numbers() {
    agree("original");
}

#[test]
fn the_passes_change_nothing_with_ieee_numbers() {
    agree("ieee");
}
