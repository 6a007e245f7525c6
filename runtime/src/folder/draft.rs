//! Replacing a file whole.
//!
//! The new contents go to a draft, which is then renamed. Where the file system allows, the draft
//! has no name until it is complete, so a process that is killed leaves nothing behind. Its writer
//! keeps it locked, and any that is left all the same is swept up by the next run that saves a file.

use std::fs::{self, File};
use std::io::{self, Write as _};
use std::path::Path;
use std::process;
use std::sync::Once;

use crate::host;

/// No name of a program's file starts with a point.
const DRAFT_PREFIX: &str = ".rebasic-draft-";

/// Gives `path` new contents, all at once: a crash or a full disk leaves the old ones.
pub fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    static SWEEP: Once = Once::new();
    let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
    SWEEP.call_once(|| sweep(folder));

    let draft = folder.join(format!("{DRAFT_PREFIX}{}", process::id()));
    let fill = |file| fill(file, contents, path);
    let complete = match host::create_unnamed(folder) {
        Ok(file) => fill(file).and_then(|file| match host::link(&file, &draft) {
            Ok(()) => Ok(file),
            Err(_) => File::create(&draft).and_then(fill),
        }),
        Err(_) => File::create(&draft).and_then(fill),
    };
    let renamed = complete.and_then(|_locked| fs::rename(&draft, path));
    if renamed.is_err() {
        let _ = fs::remove_file(&draft);
    }
    renamed
}

/// Makes `draft` ready to take the place of `path`.
fn fill(mut draft: File, contents: &[u8], path: &Path) -> io::Result<File> {
    // A file system may have neither locks nor permissions.
    let _ = draft.lock();
    let _ = fs::metadata(path).and_then(|old| draft.set_permissions(old.permissions()));
    draft.write_all(contents)?;
    draft.sync_data()?;
    Ok(draft)
}

/// Removes the drafts that nobody is writing.
fn sweep(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_draft = entry.file_name().as_encoded_bytes().starts_with(DRAFT_PREFIX.as_bytes());
        if is_draft && File::open(entry.path()).is_ok_and(|file| file.try_lock_shared().is_ok()) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    fn names(folder: &Path) -> Vec<String> {
        let entries = fs::read_dir(folder).unwrap().flatten();
        let mut names = Vec::from_iter(entries.map(|it| it.file_name().into_string().unwrap()));
        names.sort();
        names
    }

    #[test]
    fn a_replaced_file_keeps_its_permissions() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("F");
        replace(&path, b"old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
        replace(&path, b"new").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o600);
        assert_eq!(names(folder.path()), ["F"]);
    }

    #[test]
    fn a_failure_leaves_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("F")).unwrap();
        assert!(replace(&folder.path().join("F"), b"new").is_err());
        assert_eq!(names(folder.path()), ["F"]);
    }

    #[test]
    fn only_abandoned_drafts_are_swept() {
        let folder = tempfile::tempdir().unwrap();
        let create = |name: &str| File::create(folder.path().join(name)).unwrap();
        let [_, _, busy] = [".notes", ".rebasic-draft-1", ".rebasic-draft-2"].map(create);
        busy.lock().unwrap();
        sweep(folder.path());
        assert_eq!(names(folder.path()), [".notes", ".rebasic-draft-2"]);
    }
}
