//! Links LLVM's shared library, or says what to install.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Each major version, and the variable in which llvm-sys takes its place.
const VERSIONS: [(&str, &str); 2] = [("22", "LLVM_SYS_221_PREFIX"), ("19", "LLVM_SYS_191_PREFIX")];

fn ask(tool: &Path, question: &str) -> Option<String> {
    let answer = Command::new(tool).arg(question).output().ok()?;
    answer.status.success().then(|| String::from_utf8_lossy(&answer.stdout).trim().to_owned())
}

/// Nothing unless the library is there: Debian packages it apart from `llvm-config`.
fn library_folder(version: &str, variable: &str) -> Option<String> {
    let tools = match env::var_os(variable) {
        Some(prefix) => vec![PathBuf::from(prefix).join("bin/llvm-config")],
        None => vec![format!("llvm-config-{version}").into(), "llvm-config".into()],
    };
    let fits = |tool: &&PathBuf| {
        ask(tool, "--version").is_some_and(|found| found.split('.').next() == Some(version))
    };
    let folder = ask(tools.iter().find(fits)?, "--libdir")?;
    Path::new(&folder).join(format!("libLLVM-{version}.so")).exists().then_some(folder)
}

fn main() {
    let is_chosen = |(version, _): &(&str, &str)| {
        env::var_os(format!("CARGO_FEATURE_LLVM_{version}")).is_some()
    };
    let Some((version, variable)) = VERSIONS.into_iter().find(is_chosen) else {
        return println!("cargo::error=choose the feature llvm-22 or llvm-19");
    };
    println!("cargo::rerun-if-env-changed={variable}");
    match library_folder(version, variable) {
        Some(folder) => {
            println!("cargo::rustc-link-search=native={folder}");
            println!("cargo::rustc-link-lib=dylib=LLVM-{version}");
        }
        None => println!(
            "cargo::error=LLVM {version} was not found. On Debian and Ubuntu, `apt install llvm-{version}-dev` \
             provides it; elsewhere, set {variable} to where it is. A system that offers only LLVM 19 needs \
             `--no-default-features --features llvm-19`."
        ),
    }
}
