//! The files in the folders of ordered plans.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use buyplan::InputFile;

use super::streams::read_input;
use crate::files::name_of;
use crate::watch::standing_files;

/// Another folder's file is looked at for this long after it was saved, in case that was the wrong folder.
const RECENTLY: Duration = Duration::from_secs(45 * 24 * 3600);

pub struct Saved {
    name: String,
    /// Empty if the file cannot be read, so that the result names it.
    bytes: Vec<u8>,
    is_elsewhere: bool,
}

impl Saved {
    pub fn as_input(&self) -> InputFile<'_> {
        let file = InputFile::new(&self.name, &self.bytes).ordered();
        if self.is_elsewhere { file.standing(0) } else { file }
    }
}

/// All the files in `own`, which lies `depth` folders under the top one, and the recent files of every other folder.
pub fn read(own: &Path, depth: usize) -> Vec<Saved> {
    let saved = |path: &Path, name: String, is_elsewhere: bool| Saved {
        name,
        bytes: read_input(path).unwrap_or_default(),
        is_elsewhere,
    };
    let mut all: Vec<Saved> = match standing_files(own) {
        Ok(paths) => paths.iter().map(|path| saved(path, name_of(path), false)).collect(),
        Err(_) => vec![saved(own, "ordered".to_owned(), false)],
    };
    let top = own.ancestors().nth(depth).unwrap_or(own);
    let mut folders = vec![(top.to_owned(), name_of(top))];
    while let Some((folder, name)) = folders.pop() {
        let paths = standing_files(&folder).into_iter().flatten();
        for path in paths.filter(|path| folder != own && is_recent(path)) {
            all.push(saved(&path, format!("{name}/{}", name_of(&path)), true));
        }
        folders.extend(subfolders(&folder).map(|path| {
            let name = format!("{name}/{}", name_of(&path));
            (path, name)
        }));
    }
    all
}

fn is_recent(path: &Path) -> bool {
    let age = fs::metadata(path).and_then(|found| found.modified()).map(|time| time.elapsed());
    !matches!(age, Ok(Ok(age)) if age > RECENTLY)
}

/// Links are not followed.
fn subfolders(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries
        .filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_dir()))
        .map(|entry| entry.path())
}
