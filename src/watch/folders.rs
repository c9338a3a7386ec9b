//! The folders of one watcher, and the lock that makes it the only one at work in them.

use std::ffi::OsStr;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, Result, bail};
use same_file::Handle;

use crate::files;

/// A layout in which the watcher would feed on its own output.
#[derive(Debug, thiserror::Error)]
#[error("{0} must not be inside the inbox, as its files would be planned again and again")]
pub struct BadFolders(&'static str);

pub struct Folders {
    pub dir: PathBuf,
    pub inbox: PathBuf,
    pub outbox: PathBuf,
    pub archive: PathBuf,
    /// Jobs under way and the lock. It lies beside the inbox, so that every watcher of that inbox
    /// finds it, whatever its other folders are.
    pub state: PathBuf,
}

/// The real path of a folder that may not exist yet.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    let mut resolved = PathBuf::new();
    for part in std::path::absolute(path)?.components() {
        match part {
            Component::ParentDir => _ = resolved.pop(),
            Component::Normal(name) => {
                resolved =
                    resolved.join(name).canonicalize().unwrap_or_else(|_| resolved.join(name))
            }
            other => resolved.push(other),
        }
    }
    Ok(resolved)
}

impl Folders {
    pub fn create(dir: &Path, inbox: &Path, outbox: &Path, archive: &Path) -> Result<Self> {
        let resolve =
            |path: &Path| resolved(path).with_context(|| format!("cannot use {}", path.display()));
        let (dir, inbox, outbox, archive) =
            (resolve(dir)?, resolve(inbox)?, resolve(outbox)?, resolve(archive)?);
        for (name, folder) in
            [("the outbox", &outbox), ("the archive", &archive), ("the watcher's own folder", &dir)]
        {
            if folder.starts_with(&inbox) {
                bail!(BadFolders(name));
            }
        }
        let state = inbox.with_file_name(
            [OsStr::new(".buyplan-"), inbox.file_name().unwrap_or_default()].join(OsStr::new("")),
        );
        for folder in [&dir, &inbox, &outbox, &archive, &state] {
            fs::create_dir_all(folder)
                .with_context(|| format!("cannot create {}", folder.display()))?;
        }
        Ok(Self { dir, inbox, outbox, archive, state })
    }

    /// `None` if another process holds it. The system frees it however that process ends.
    pub(super) fn try_lock(&self) -> Result<Option<Lock>> {
        let path = self.state.join("lock");
        let lock = || {
            // Only the last folder is made, so that nothing is written under an absent mount.
            fs::create_dir(&self.state)
                .or_else(|error| if self.state.is_dir() { Ok(()) } else { Err(error) })?;
            let file =
                File::options().create(true).truncate(false).read(true).write(true).open(&path)?;
            files::share_like_its_folder(&path);
            match file.try_lock() {
                Ok(()) => Ok(Some(Lock { handle: Handle::from_file(file)?, path: path.clone() })),
                Err(TryLockError::WouldBlock) => Ok(None),
                Err(TryLockError::Error(error)) => Err(error),
            }
        };
        lock().with_context(|| format!("cannot lock {}", path.display()))
    }
}

/// Makes the folders of `relative` under `root`, and refuses a link among them.
pub(super) fn mirror(root: &Path, relative: &Path) -> io::Result<PathBuf> {
    let failure = |folder: &Path, error: io::Error| {
        io::Error::new(
            error.kind(),
            format!("cannot make the folder {}: {error}", folder.display()),
        )
    };
    fs::create_dir_all(root).map_err(|error| failure(root, error))?;
    let mut folder = root.to_owned();
    for part in relative.components() {
        folder.push(part);
        match fs::create_dir(&folder) {
            Ok(()) => files::share_like_its_folder(&folder),
            Err(_) if fs::symlink_metadata(&folder).is_ok_and(|found| found.is_dir()) => {}
            Err(error) => return Err(failure(&folder, error)),
        }
    }
    Ok(folder)
}

pub(super) struct Lock {
    handle: Handle,
    path: PathBuf,
}

impl Lock {
    /// A lock on a file that was deleted, or lost with its mount, keeps nobody out.
    pub fn is_held(&self) -> bool {
        Handle::from_path(&self.path).is_ok_and(|now| now == self.handle)
    }
}
