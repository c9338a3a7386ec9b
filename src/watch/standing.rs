//! The files that are read with every drop. They are never moved or changed.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::folders::Folders;
use super::inbox::is_ignored;

/// For a file at this path within the inbox, nearest first.
pub(super) fn folders_for(folders: &Folders, dropped: &Path) -> Vec<PathBuf> {
    let root = folders.dir.join("standing");
    // An older site may use that name for one of its own folders.
    if [&folders.inbox, &folders.outbox, &folders.archive].iter().any(|own| own.starts_with(&root))
    {
        return Vec::new();
    }
    dropped.ancestors().skip(1).map(|folder| root.join(folder)).collect()
}

/// By name. A folder that does not exist has none.
pub fn standing_files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.path().is_file()
            && !is_ignored(&entry.file_name().to_string_lossy(), &entry.metadata()?)
        {
            files.push(entry.path());
        }
    }
    files.sort();
    Ok(files)
}
