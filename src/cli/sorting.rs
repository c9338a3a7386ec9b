//! Tells which of the files that arrived together belong together.

use std::path::Path;

use buyplan::{InputFile, Job, Options, Portion};

use super::streams::read_input;
use crate::watch::Reply;

/// Files that are no whole workbook are one drop, if one of them cannot be planned alone and they give items together,
/// or may do so once their questions are answered.
/// Open orders or terms that came with no such files go with the whole workbook beside them, if there is just one.
pub fn sort(
    files: &[(&Path, &str)],
    standing: &[InputFile],
    options: &Options,
    is_last_chance: bool,
) -> Reply {
    let (mut wholes, mut parts, mut is_arriving, mut are_additions) =
        (Vec::new(), Vec::new(), false, true);
    for (position, &(path, name)) in files.iter().enumerate() {
        let Ok(bytes) = read_input(path) else {
            is_arriving = true;
            continue;
        };
        let job = Job::read_files(&[InputFile::new(name, &bytes)], options);
        is_arriving |= job.may_be_unfinished();
        match job.portion() {
            Portion::Whole => wholes.push(position),
            Portion::Unreadable => {}
            portion => {
                are_additions &= portion == Portion::Addition;
                parts.push((position, name, bytes));
            }
        }
    }
    if is_arriving && !is_last_chance && !parts.is_empty() {
        return Reply::Unfinished;
    }
    let read = |parts: &[(usize, &str, Vec<u8>)]| {
        let dropped = parts.iter().map(|(_, name, bytes)| InputFile::new(name, bytes));
        Job::read_files(&Vec::from_iter(dropped.chain(standing.iter().copied())), options)
    };
    parts.sort_by_key(|part| part.1);
    let positions = parts.iter().map(|part| part.0);
    let is_one_drop = || {
        parts.len() > 1
            && parts.chunks(1).any(|part| !read(part).is_ready())
            && Some(read(&parts)).is_some_and(|all| all.has_items() || all.awaits_answers())
    };
    Reply::Sorted(match wholes[..] {
        [whole] if are_additions && !parts.is_empty() => {
            [whole].into_iter().chain(positions).collect()
        }
        _ if is_one_drop() => positions.collect(),
        _ => Vec::new(),
    })
}
