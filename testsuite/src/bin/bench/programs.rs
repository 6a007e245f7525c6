//! How fast compiled programs run.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use rebasic_testsuite::{Workspace, compiler};

use crate::timing::{best, c_compiler, once};
use crate::{Selection, folder};

/// Each folder of programs that have C twins, and its dialect.
const FOLDERS: [(&str, &str); 5] = [
    ("hp2000f", "hp2000f"),
    ("classic", "hp2000f"),
    ("os78", "os78"),
    ("comal", "comal"),
    ("hp3000", "hp3000"),
];
const MODES: [&str; 2] = ["ieee", "original"];

/// The programs of a folder by name. One that needs files is a folder with a `main.bas`.
fn programs(name: &str, selection: &Selection) -> BTreeMap<String, PathBuf> {
    let paths =
        fs::read_dir(folder(name)).into_iter().flatten().flatten().map(|entry| entry.path());
    let named = paths.filter_map(|path| {
        let program = if path.is_dir() { path.join("main.bas") } else { path.clone() };
        (program.extension()? == "bas").then_some((path.file_stem()?.to_str()?.to_owned(), program))
    });
    named.filter(|(program, _)| selection.has(&format!("{name}/{program}"))).collect()
}

/// Builds a program, and gives its time and its output, which must end as its `.out` file does.
fn measure(program: &Path, options: &[&str], prepare: impl Fn(&Workspace)) -> (f64, Vec<u8>) {
    let workspace = Workspace::default();
    once(
        &workspace,
        workspace.command(compiler()).args(["build", "-o", "program"]).args(options).arg(program),
    );
    let mut output = Vec::new();
    let seconds = best(|| {
        let data = Workspace::default();
        prepare(&data);
        let taken = once(&data, &mut data.command(workspace.path("program")));
        output = fs::read(data.path("output")).expect("the output was kept");
        taken
    });
    let expected =
        fs::read(program.with_extension("out")).expect("a benchmark has an expected output");
    assert!(
        output.ends_with(&expected),
        "{} printed the wrong thing with {options:?}",
        program.display()
    );
    (seconds, output)
}

fn twin(source: &Path) -> (f64, Vec<u8>) {
    let workspace = Workspace::default();
    once(&workspace, c_compiler(&workspace).arg(source).args(["-lm", "-o", "twin"]));
    let seconds = best(|| once(&workspace, &mut workspace.command(workspace.path("twin"))));
    (seconds, fs::read(workspace.path("output")).expect("the output was kept"))
}

pub fn against_c(selection: &Selection) {
    for (name, dialect) in FOLDERS {
        let mut ratios = Vec::new();
        for (program, path) in programs(name, selection) {
            let own_twin = Some(path.with_extension("c")).filter(|twin| twin.exists());
            let (c_seconds, c_output) = twin(
                &own_twin.clone().unwrap_or(folder("hp2000f").join(&program).with_extension("c")),
            );
            let row = MODES.map(|mode| {
                let (seconds, output) =
                    measure(&path, &["--dialect", dialect, "--numbers", mode], |_| {});
                assert!(
                    own_twin.is_none() || output == c_output,
                    "{program} and its twin differ with {mode} numbers"
                );
                seconds / c_seconds
            });
            if ratios.is_empty() {
                println!("\n{name:<16}{:>10}{:>10}{:>10}", "C, seconds", MODES[0], MODES[1]);
            }
            println!("{program:<16}{c_seconds:>10.2}{:>10.2}{:>10.2}", row[0], row[1]);
            ratios.push(row);
        }
        let mean = |mode: usize| {
            (ratios.iter().map(|row| row[mode].ln()).sum::<f64>() / ratios.len() as f64).exp()
        };
        if ratios.len() > 1 {
            println!("{:<26}{:>10.2}{:>10.2}", "geometric mean", mean(0), mean(1));
        }
    }
}

pub fn pick(selection: &Selection) {
    for (position, (program, path)) in programs("pick", selection).into_iter().enumerate() {
        let files = fs::read_to_string(path.with_file_name("files.txt")).unwrap_or_default();
        let create = |data: &Workspace| {
            files.lines().for_each(|file| {
                _ = data.rebasic(&["data", "create", "--dialect", "pick", file]).success()
            })
        };
        if position == 0 {
            println!("\n{:<16}{:>10}", "pick", "seconds");
        }
        println!("{program:<16}{:>10.3}", measure(&path, &["--dialect", "pick"], create).0);
    }
}
