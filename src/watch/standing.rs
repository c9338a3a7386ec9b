//! The files that are read with every drop: standing files, the buyers' answers, and the plans that were ordered.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::folders::{Folders, mirror};
use super::inbox::is_ignored;

/// `None` where an older site uses that name for one of its own folders.
fn beside_inbox(folders: &Folders, name: &str) -> Option<PathBuf> {
    let is_free = |root: &PathBuf| {
        [&folders.inbox, &folders.outbox, &folders.archive].iter().all(|own| !own.starts_with(root))
    };
    Some(folders.dir.join(name)).filter(is_free)
}

/// For a file at this path within the inbox, nearest first.
pub(super) fn folders_for(folders: &Folders, dropped: &Path) -> Vec<PathBuf> {
    let Some(root) = beside_inbox(folders, "standing") else { return Vec::new() };
    dropped.ancestors().skip(1).map(|folder| root.join(folder)).collect()
}

pub(super) fn answers_folder(folders: &Folders) -> Option<PathBuf> {
    beside_inbox(folders, "answers")
}

/// Makes the folders that buyers put files in, so that they find them.
pub(super) fn make_folders(folders: &Folders) {
    for root in ["standing", "ordered"].into_iter().filter_map(|name| beside_inbox(folders, name)) {
        if fs::create_dir(&root).is_ok() {
            crate::files::share_like_its_folder(&root);
        }
    }
}

/// For a file at this path within the inbox. A subfolder is made too.
pub(super) fn ordered_folder(folders: &Folders, dropped: &Path) -> Option<PathBuf> {
    let (root, within) = (beside_inbox(folders, "ordered")?, dropped.parent()?);
    make_folders(folders);
    Some(mirror(&root, within).unwrap_or_else(|_| root.join(within)))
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
