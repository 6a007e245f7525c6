//! Embeds what `rebasic migrate` copies into a project: the runtime's source, a manifest for it that
//! needs no workspace, and the locked versions of its dependencies.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::Path;
use std::{fs, io};

pub fn embed(out: &Path) -> io::Result<()> {
    println!("cargo::rerun-if-changed=../Cargo.lock");
    let (root, mut files) = (fs::canonicalize("..")?, BTreeSet::new());
    let read = |name: &str| fs::read_to_string(root.join(name));
    list(&root.join("runtime"), "src", &mut files)?;
    let mut table = String::from("&[");
    for name in files {
        let _ = write!(table, "({name:?}, include_str!({:?})),", root.join("runtime").join(&name));
    }
    let (manifest, dependencies) = manifest(&read("runtime/Cargo.toml")?, &read("Cargo.toml")?);
    fs::write(out.join("runtime_files.rs"), table + "]")?;
    fs::write(out.join("runtime_manifest.toml"), manifest)?;
    fs::write(out.join("runtime.lock"), lock(&read("Cargo.lock")?, dependencies))
}

/// Leaves out the C boundary and the tests.
fn list(package: &Path, folder: &str, files: &mut BTreeSet<String>) -> io::Result<()> {
    for entry in fs::read_dir(package.join(folder))? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        let path = format!("{folder}/{name}");
        match name.trim_end_matches(".rs") {
            "abi" | "tests" => {}
            _ if package.join(&path).is_dir() => list(package, &path, files)?,
            _ => _ = files.insert(path),
        }
    }
    Ok(())
}

/// The manifest with all that it inherits filled in, and the names of its dependencies.
fn manifest(own: &str, workspace: &str) -> (String, Vec<String>) {
    let inherited = |key: &str| {
        workspace
            .lines()
            .find_map(|line| line.strip_prefix(key)?.strip_prefix(" = "))
            .unwrap_or_default()
    };
    let is_wanted = |section: &&str| {
        !section.starts_with("[lints]") && !section.starts_with("[dev-dependencies]")
    };
    let (mut sections, mut dependencies) = (Vec::new(), Vec::new());
    for section in own.split("\n\n").filter(is_wanted) {
        let mut text = String::new();
        for line in section.lines() {
            let key = line.split(['.', ' ']).next().unwrap_or_default();
            let _ = match (
                line.contains("workspace = true"),
                line.contains("optional = true"),
                inherited(key),
            ) {
                (false, ..) => writeln!(text, "{line}"),
                (true, false, value) => writeln!(text, "{key} = {value}"),
                (true, true, table) if table.starts_with('{') => {
                    writeln!(text, "{key} = {{ optional = true,{}", &table[1..])
                }
                (true, true, version) => {
                    writeln!(text, "{key} = {{ optional = true, version = {version} }}")
                }
            };
            dependencies.extend(
                (section.starts_with("[dependencies]") && line.contains('='))
                    .then(|| key.to_owned()),
            );
        }
        sections.push(text);
    }
    (sections.join("\n"), dependencies)
}

/// The entries of the lock file that `wanted` leads to. With them, Cargo asks no registry.
fn lock(whole: &str, mut wanted: Vec<String>) -> String {
    let entries: Vec<&str> = whole.split("\n\n").map(str::trim_end).collect();
    let mut kept = BTreeSet::from([0]);
    while let Some(dependency) = wanted.pop() {
        let (name, version) = dependency.split_once(' ').unwrap_or((&dependency, ""));
        let head = format!("name = \"{name}\"\nversion = \"{version}");
        for (position, entry) in entries.iter().enumerate() {
            if entry.contains(&head) && kept.insert(position) {
                let listed =
                    entry.lines().filter_map(|line| line.strip_prefix(" \"")?.strip_suffix("\","));
                wanted.extend(listed.map(str::to_owned));
            }
        }
    }
    kept.into_iter()
        .map(|position| format!("{}\n", entries[position]))
        .collect::<Vec<_>>()
        .join("\n")
}
