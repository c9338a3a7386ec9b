//! Asks which of the files that arrived together are one drop.
//!
//! Sorting changes nothing, so a restart simply sorts again. Only the job that follows is recorded.

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::child::{self, Ending};
use super::shared::Shared;
use super::{Reply, Task, standing};
use crate::files::name_of;

/// Positions among `first` and then `others`, which are paths within the inbox. `None` if a file has not arrived whole yet.
pub(super) fn one_drop(
    shared: &Shared,
    first: &Path,
    others: &[PathBuf],
    is_last_chance: bool,
) -> Result<Option<Vec<usize>>> {
    let is_arriving =
        |path: &Path| shared.writers.is_writing(path) && !shared.handler.shows_its_end(path);
    if !is_last_chance && (is_arriving(first) || others.iter().any(|path| is_arriving(path))) {
        return Ok(None);
    }
    let (folders, answers) = (shared.folders, standing::answers_folder(shared.folders));
    let task = Task {
        input: &folders.inbox.join(first),
        output: &folders.state,
        name: &name_of(first),
        others: &Vec::from_iter(
            others.iter().map(|path| (folders.inbox.join(path), name_of(path))),
        ),
        is_sorting: true,
        ordered: None,
        subfolder: first.parent().unwrap_or(Path::new("")),
        standing: &standing::folders_for(folders, first),
        archive: &folders.archive,
        answers: answers.as_deref(),
        is_last_chance,
    };
    Ok(match child::run(shared, &task)? {
        Ending::Replied(Reply::Sorted(positions)) => Some(positions),
        Ending::Replied(Reply::Unfinished) | Ending::Stopped => None,
        // Each file then gets a job of its own, in which the one at fault is answered.
        Ending::Replied(_) | Ending::InTrouble(_) => Some(Vec::new()),
    })
}
