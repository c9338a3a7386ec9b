//! One turn of a job in its lane: sorting its files, or taking its ticket as far as it goes.

use super::entry::{Company, State};
use std::path::Path;

use anyhow::Result;

use crate::watch::shared::Shared;
use crate::watch::sorting;
use crate::watch::ticket::{Progress, Ticket};

/// A file that is cut short and still open for writing gets this many times the usual patience.
const PATIENCE_WITH_WRITER: u32 = 10;

pub(super) fn work(
    shared: &Shared,
    path: &Path,
    state: State,
    company: &Company,
) -> (State, Result<Progress>) {
    let (mut ticket, settling) = match state {
        State::Begun(ticket) => (ticket, None),
        State::Settling { stamp, since } => {
            let has_waited = |times: u32| {
                since.elapsed() >= shared.timings.settle + times * shared.timings.patience
            };
            if !company.is_sorted && !company.paths.is_empty() {
                let sorted = sorting::one_drop(shared, path, &company.paths, has_waited(1));
                return (
                    state,
                    sorted.map(|found| found.map_or(Progress::Unfinished, Progress::Sorted)),
                );
            }
            let others =
                Vec::from_iter(company.paths.iter().cloned().zip(company.stamps.iter().copied()));
            let is_writing = shared.writers.is_writing(path);
            let is_last_chance = has_waited(if is_writing { PATIENCE_WITH_WRITER } else { 1 });
            if is_writing && !has_waited(1) && !shared.handler.shows_its_end(path) {
                return (state, Ok(Progress::Unfinished));
            }
            match Ticket::open(shared, path, stamp, &others, is_last_chance || !others.is_empty()) {
                Ok(Ok(ticket)) => (ticket, Some(state)),
                Ok(Err(progress)) => return (state, Ok(progress)),
                Err(error) => return (state, Err(error)),
            }
        }
        State::Running { .. } | State::GivenUp => return (state, Ok(Progress::Superseded)),
    };
    match (ticket.advance(shared), settling) {
        (Ok(Progress::Unfinished), Some(settling)) => (settling, Ok(Progress::Unfinished)),
        (progress, _) => (State::Begun(ticket), progress),
    }
}
