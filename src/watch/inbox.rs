//! What is in the inbox, and whether it has changed.

use std::collections::BTreeMap;
use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use serde::{Deserialize, Serialize};

/// Tells one drop of a file from another under the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Identity {
    pub length: u64,
    modified: Option<(u64, u32)>,
    /// The inode, or on Windows the creation time.
    serial: u64,
}

/// Changes with every write, even one that keeps the length and the modification time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stamp {
    pub identity: Identity,
    touched: (i64, i64),
}

impl Stamp {
    pub fn of(metadata: &Metadata) -> Self {
        #[cfg(unix)]
        let (serial, touched) = {
            use std::os::unix::fs::MetadataExt;
            (metadata.ino(), (metadata.ctime(), metadata.ctime_nsec()))
        };
        #[cfg(not(unix))]
        let (serial, touched) = {
            let created =
                metadata.created().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
            (created.map_or(0, |since| since.as_micros() as u64), (0, 0))
        };
        let modified =
            metadata.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        let modified = modified.map(|since| (since.as_secs(), since.subsec_nanos()));
        Self { identity: Identity { length: metadata.len(), modified, serial }, touched }
    }
}

#[derive(Default)]
pub(super) struct Listing {
    /// By path within the inbox.
    pub files: BTreeMap<PathBuf, Stamp>,
    /// What was passed over, each with the reason.
    pub skipped: Vec<String>,
}

/// Lock files, and the temporary and hidden files of editors, browsers and sync clients.
pub(super) fn is_ignored(name: &str, metadata: &Metadata) -> bool {
    const ENDINGS: [&str; 10] = [
        ".tmp",
        ".temp",
        ".part",
        ".partial",
        ".filepart",
        ".crdownload",
        ".download",
        ".swp",
        ".lock",
        "~",
    ];
    #[cfg(windows)]
    if std::os::windows::fs::MetadataExt::file_attributes(metadata) & 0x2 != 0 {
        return true;
    }
    let lower = name.to_lowercase();
    // Excel first saves under eight hexadecimal digits with no extension.
    let is_excel_save = metadata.is_file()
        && name.len() == 8
        && name.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'A'..=b'F'));
    name.starts_with(['.', '~'])
        || is_excel_save
        || ENDINGS.iter().any(|ending| lower.ends_with(ending))
        || ["thumbs.db", "desktop.ini", "@eadir", "$recycle.bin", "#recycle"]
            .contains(&lower.as_str())
}

/// Fails only if the inbox itself cannot be read. Links are never followed.
pub(super) fn scan(inbox: &Path) -> io::Result<Listing> {
    let mut listing = Listing::default();
    let mut folders = vec![PathBuf::new()];
    while let Some(folder) = folders.pop() {
        let entries = match fs::read_dir(inbox.join(&folder)) {
            Ok(entries) => entries,
            Err(error) if folder.as_os_str().is_empty() => return Err(error),
            Err(error) => {
                listing.skipped.push(format!("cannot read the folder {folder:?}: {error}"));
                continue;
            }
        };
        for entry in entries.flatten() {
            // A Windows folder listing can lag behind the file, so the file itself is asked.
            let Ok(metadata) = fs::symlink_metadata(entry.path()) else { continue };
            let path = folder.join(entry.file_name());
            if is_ignored(&entry.file_name().to_string_lossy(), &metadata) {
                continue;
            } else if metadata.is_dir() {
                folders.push(path);
            } else if metadata.is_file() {
                listing.files.insert(path, Stamp::of(&metadata));
            } else {
                listing
                    .skipped
                    .push(format!("{path:?} is a link or special file, and is left alone"));
            }
        }
    }
    Ok(listing)
}

/// Opens a file without following a link or waiting on a pipe that has just taken its place.
pub(super) fn open(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(
        &mut options,
        libc::O_NOFOLLOW | libc::O_NONBLOCK,
    );
    options.read(true).open(path)
}

/// `None` unless there is an ordinary file at the path.
pub(super) fn stamp(path: &Path) -> Option<Stamp> {
    fs::symlink_metadata(path).ok().filter(Metadata::is_file).map(|metadata| Stamp::of(&metadata))
}
