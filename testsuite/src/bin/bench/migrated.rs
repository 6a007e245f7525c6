//! How fast migrated programs run, as a ratio to the native executables.

use std::fs;
use std::path::{Path, PathBuf};

use rebasic_testsuite::{Workspace, compiler, root};

use crate::timing::{best, once};
use crate::{Selection, folder};

const DIALECTS: [&str; 5] = ["hp2000f", "os78", "comal", "hp3000", "pick"];

/// The seconds of the native executable, and of the migrated project's release build.
fn measure(program: &Path, dialect: &str) -> [f64; 2] {
    let (workspace, built) = (Workspace::default(), root().join("target/migrated"));
    workspace.write("timed.bas", fs::read(program).expect("the program is readable"));
    for (command, output) in [("build", "native"), ("migrate", "project")] {
        once(
            &workspace,
            workspace.command(compiler()).args([
                command,
                "--dialect",
                dialect,
                "timed.bas",
                "-o",
                output,
            ]),
        );
    }
    let mut cargo = workspace.command(env!("CARGO"));
    cargo.args(["build", "--quiet", "--release", "--manifest-path", "project/Cargo.toml"]);
    once(&workspace, cargo.env("CARGO_TARGET_DIR", &built));
    let files = fs::read_to_string(program.with_file_name("files.txt")).unwrap_or_default();
    let expected =
        fs::read(program.with_extension("out")).expect("a benchmark has an expected output");
    [workspace.path("native"), built.join("release/timed")].map(|executable| {
        best(|| {
            let data = Workspace::default();
            files.lines().for_each(|file| {
                _ = data.rebasic(&["data", "create", "--dialect", dialect, file]).success()
            });
            let taken = once(&data, &mut data.command(&executable));
            assert!(
                fs::read(data.path("output")).is_ok_and(|output| output.ends_with(&expected)),
                "{} printed the wrong thing",
                program.display()
            );
            taken
        })
    })
}

pub fn against_native(selection: &Selection) {
    let mut ratios = Vec::new();
    for dialect in DIALECTS {
        let mut paths: Vec<PathBuf> = fs::read_dir(folder(dialect))
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .collect();
        paths.sort();
        for path in paths {
            let name = format!("{dialect}/{}", path.file_stem().unwrap_or_default().display());
            let program = if path.is_dir() { path.join("main.bas") } else { path };
            if program.extension().is_none_or(|extension| extension != "bas")
                || !selection.has(&format!("migrated/{name}"))
            {
                continue;
            }
            if ratios.is_empty() {
                println!("\n{:<20}{:>16}{:>10}", "migrated", "native, seconds", "ratio");
            }
            let [native, migrated] = measure(&program, dialect);
            println!("{name:<20}{native:>16.2}{:>10.2}", migrated / native);
            ratios.push(migrated / native);
        }
    }
    if ratios.len() > 1 {
        let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64;
        println!("{:<36}{:>10.2}", "geometric mean", mean.exp());
    }
}
