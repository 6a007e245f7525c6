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
    let manifest = read("runtime/Cargo.toml")?;
    fs::write(out.join("runtime_files.rs"), table + "]")?;
    fs::write(out.join("runtime_manifest.toml"), standalone(&manifest, &read("Cargo.toml")?))?;
    fs::write(out.join("runtime.lock"), lock(&read("Cargo.lock")?, dependencies(&manifest)))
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

/// The sections of a manifest or a lock file, which blank lines part.
fn sections(text: &str) -> impl Iterator<Item = &str> {
    text.split("\n\n").map(str::trim_end)
}

fn key_of(line: &str) -> &str {
    line.split(['.', ' ']).next().unwrap_or_default()
}

/// The manifest with all that it inherits filled in, less what only the workspace's tests need.
fn standalone(manifest: &str, workspace: &str) -> String {
    let is_wanted = |section: &&str| {
        !section.starts_with("[lints]") && !section.starts_with("[dev-dependencies]")
    };
    let filled_in = |section: &str| -> String {
        section.lines().map(|line| inherit(line, workspace) + "\n").collect()
    };
    sections(manifest).filter(is_wanted).map(filled_in).collect::<Vec<_>>().join("\n")
}

fn inherit(line: &str, workspace: &str) -> String {
    let key = key_of(line);
    let value = workspace.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(" = "));
    match value.filter(|_| line.contains("workspace = true")) {
        None => line.to_owned(),
        Some(value) if !line.contains("optional = true") => format!("{key} = {value}"),
        Some(table) if let Some(fields) = table.strip_prefix('{') => {
            format!("{key} = {{ optional = true,{fields}")
        }
        Some(version) => format!("{key} = {{ optional = true, version = {version} }}"),
    }
}

fn dependencies(manifest: &str) -> Vec<String> {
    let listed = sections(manifest).filter(|section| section.starts_with("[dependencies]"));
    let lines = listed.flat_map(str::lines).filter(|line| line.contains('='));
    lines.map(|line| key_of(line).to_owned()).collect()
}

/// The entries of the lock file that `wanted` leads to. With them, Cargo asks no registry.
fn lock(whole: &str, mut wanted: Vec<String>) -> String {
    let entries: Vec<&str> = sections(whole).collect();
    // The first is the file's heading.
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
