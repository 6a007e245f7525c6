//! A temporary folder in which to run the compiler and what it builds.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::{Duration, Instant};
use std::{env, thread};

use tempfile::TempDir;

/// Long enough for a build on a busy machine, and short enough to catch an endless loop.
const TIME_LIMIT: Duration = Duration::from_secs(240);

/// The root of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the package is in a workspace")
}

/// The `rebasic` executable: the one that `REBASIC` names, or else this checkout's, built now.
pub fn compiler() -> &'static Path {
    static COMPILER: OnceLock<PathBuf> = OnceLock::new();
    COMPILER.get_or_init(|| match env::var_os("REBASIC") {
        Some(named) => fs::canonicalize(named).expect("REBASIC names a file"),
        None => build_compiler(),
    })
}

fn build_compiler() -> PathBuf {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(root()).args([
        "build",
        "--package",
        "rebasic",
        "--message-format=json-render-diagnostics",
    ]);
    // What Cargo sets for a running test would make it think that dependencies had changed.
    for (name, _) in env::vars()
        .filter(|(name, _)| name.starts_with("CARGO_PKG") || name.starts_with("CARGO_MANIFEST"))
    {
        cargo.env_remove(name);
    }
    let built =
        cargo.args((!cfg!(debug_assertions)).then_some("--release")).output().expect("cargo runs");
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let messages =
        serde_json::Deserializer::from_slice(&built.stdout).into_iter::<serde_json::Value>();
    let executables =
        messages.flatten().filter_map(|message| message["executable"].as_str().map(PathBuf::from));
    executables.last().expect("the package has an executable")
}

/// How a command ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// Nothing if a signal or the time limit ended it.
    pub status: Option<i32>,
    /// Standard output and standard error, merged.
    pub output: Vec<u8>,
}

impl Outcome {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.output).into_owned()
    }

    /// The output of a command that must have succeeded.
    #[track_caller]
    pub fn success(&self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.text());
        self.text()
    }
}

pub struct Workspace(TempDir);

impl Default for Workspace {
    fn default() -> Self {
        Self(TempDir::new().expect("a temporary folder can be made"))
    }
}

impl Workspace {
    /// A folder with these files in it.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let workspace = Self::default();
        files.iter().for_each(|(name, contents)| workspace.write(name, contents));
        workspace
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        let written = path
            .parent()
            .map_or(Ok(()), fs::create_dir_all)
            .and_then(|()| fs::write(&path, contents));
        written.expect("the folder is writable");
    }

    /// The names of the files in the folder, in order.
    pub fn listing(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).expect("the folder exists").flatten();
        let mut names: Vec<_> =
            entries.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
        names.sort();
        names
    }

    /// A command that runs in the folder, whatever the caller's own settings for rebasic.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env_remove("REBASIC_DATA")
            .env_remove("REBASIC_ECHO")
            .env("REBASIC_SEED", "1");
        command
    }

    pub fn rebasic(&self, arguments: &[&str]) -> Outcome {
        self.rebasic_typing(arguments, "")
    }

    pub fn rebasic_typing(&self, arguments: &[&str], typed: impl AsRef<[u8]>) -> Outcome {
        Self::finish(self.command(compiler()).args(arguments), typed.as_ref())
    }

    /// Runs an executable of the folder.
    pub fn run(&self, name: &str, typed: impl AsRef<[u8]>) -> Outcome {
        Self::finish(&mut self.command(self.path(name)), typed.as_ref())
    }

    /// Runs a command to its end, or to the time limit.
    pub fn finish(command: &mut Command, typed: &[u8]) -> Outcome {
        let run = |command: &mut Command| -> std::io::Result<Outcome> {
            let (mut input, mut written): (File, File) =
                (tempfile::tempfile()?, tempfile::tempfile()?);
            input.write_all(typed).and_then(|()| input.rewind())?;
            let mut child = command
                .stdin(input)
                .stdout(written.try_clone()?)
                .stderr(written.try_clone()?)
                .spawn()?;
            let start = Instant::now();
            while child.try_wait()?.is_none() {
                if start.elapsed() > TIME_LIMIT || written.metadata()?.len() > 1 << 30 {
                    child.kill()?;
                }
                thread::sleep(Duration::from_millis(4));
            }
            let mut output = Vec::new();
            written.rewind().and_then(|()| written.read_to_end(&mut output))?;
            Ok(Outcome { status: child.wait()?.code(), output })
        };
        run(command).unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"))
    }
}
