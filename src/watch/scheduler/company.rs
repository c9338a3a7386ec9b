//! Gathers the files that arrived together for sorting, and parts them again afterwards.

use super::entry::{Company, Entries, Entry, State};
use crate::watch::shared::Timings;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::watch::inbox::Stamp;

/// So many files that arrived together are sorted at once.
const MOST_SORTED: usize = 200;

/// Gives a file the others that have settled in its folder. `false` if they all wait for one that is still arriving.
pub(super) fn gather(entries: &mut Entries, timings: Timings, path: &Path, since: Instant) -> bool {
    let now = Instant::now();
    let beside = entries.iter().filter(|(other, _)| other.parent() == path.parent());
    let mut beside: Vec<_> =
        beside.filter_map(|(other, entry)| Some((other.clone(), entry.unsorted()?))).collect();
    let settled = beside.iter().map(|file| file.1.1 + timings.settle).fold(now, Instant::max);
    let due = settled.min(since + timings.settle + timings.patience);
    if due > now {
        for (other, _) in beside {
            entries.entry(other).and_modify(|entry| entry.due = entry.due.max(due));
        }
        return false;
    }
    beside.retain(|(other, (_, since))| other != path && *since + timings.settle <= now);
    let (paths, stamps): (Vec<_>, _) =
        beside.into_iter().take(MOST_SORTED).map(|(other, (stamp, _))| (other, stamp)).unzip();
    paths.iter().for_each(|other| _ = entries.remove(other));
    entries
        .entry(path.to_owned())
        .and_modify(|entry| entry.company = Company { paths, stamps, is_sorted: false });
    true
}

/// Gives the sorted files their entries back. With no `one_drop`, they are sorted again later.
pub(super) fn split(
    entries: &mut Entries,
    timings: Timings,
    files: Vec<(PathBuf, Stamp)>,
    since: Instant,
    one_drop: Option<Vec<usize>>,
) {
    let wait = if one_drop.is_some() { Duration::ZERO } else { timings.recheck() };
    let (first, rest) = one_drop.as_deref().and_then(<[usize]>::split_first).unzip();
    let rest = rest.unwrap_or_default();
    for (at, (path, stamp)) in files.iter().enumerate().filter(|file| !rest.contains(&file.0)) {
        let (paths, stamps) = rest
            .iter()
            .filter(|_| first == Some(&at))
            .filter_map(|&other| files.get(other).cloned())
            .unzip();
        let entry = Entry::new(State::Settling { stamp: *stamp, since }, Instant::now() + wait);
        entries.insert(
            path.clone(),
            Entry { company: Company { paths, stamps, is_sorted: one_drop.is_some() }, ..entry },
        );
    }
}
