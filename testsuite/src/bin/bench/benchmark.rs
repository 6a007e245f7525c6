//! The programs under `testsuite/bench`.

use std::fs;
use std::path::{Path, PathBuf};

use rebasic_testsuite::{Workspace, compiler, entries, root};

use crate::timing::{Timed, best, once, output_of};

pub fn folder(name: &str) -> PathBuf {
    root().join("testsuite/bench").join(name)
}

pub struct Benchmark {
    pub name: String,
    pub dialect: &'static str,
    pub source: PathBuf,
}

impl Benchmark {
    /// Those of a folder, by name. One that needs data files is a folder with a `main.bas`.
    pub fn all_in(folder_name: &str, dialect: &'static str) -> impl Iterator<Item = Self> {
        entries(&folder(folder_name)).into_iter().filter_map(move |path| {
            let name = path.file_stem()?.to_str()?.to_owned();
            let source = if path.is_dir() { path.join("main.bas") } else { path };
            (source.extension()? == "bas").then_some(Self { name, dialect, source })
        })
    }

    /// Builds the native executable, and times it.
    pub fn time_native(&self, options: &[&str]) -> Timed {
        let workspace = Workspace::default();
        let mut build = workspace.command(compiler());
        build.args(["build", "--dialect", self.dialect, "-o", "program"]).args(options);
        once(&workspace, build.arg(&self.source));
        let timed = self.time(&workspace.path("program"));
        self.check(&timed, &format!("natively with {options:?}"));
        timed
    }

    /// Times an executable of the program, which gets new data files for each run.
    pub fn time(&self, executable: &Path) -> Timed {
        let mut output = Vec::new();
        let seconds = best(|| {
            let data = Workspace::default();
            data.create_data_files(self.dialect, &self.source.with_file_name("files.txt"))
                .expect("the data files can be made");
            let taken = once(&data, &mut data.command(executable));
            output = output_of(&data);
            taken
        });
        Timed { seconds, output }
    }

    /// The output must end as the `.out` file does.
    pub fn check(&self, timed: &Timed, way: &str) {
        let expected = fs::read(self.source.with_extension("out"));
        assert!(
            timed.output.ends_with(&expected.expect("a benchmark has an expected output")),
            "{} printed the wrong thing {way}",
            self.source.display()
        );
    }
}
