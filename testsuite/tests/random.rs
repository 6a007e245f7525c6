//! Random programs must print the same with no analysis or optimisation as with all of it.
//!
//! `REBASIC_RANDOM=FIRST..LAST` runs other seeds.

use rebasic_testsuite::{Workspace, generator};

fn agree(numbers: &str) {
    let mut differing = Vec::new();
    for seed in generator::seeds(0..30) {
        let source = generator::small_program(seed);
        let [plain, optimised] = ["-O0", "-O2"].map(|level| {
            let options = ["--dialect", "hp2000f", "--numbers", numbers, level];
            Workspace::built(&source, &options).run("main", "")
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
