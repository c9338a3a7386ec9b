//! What every job of one run shares, and what the run adds up to.

use std::sync::Mutex;
use std::time::Duration;

use super::folders::Folders;
use super::handler::Handler;
use super::journal::Journal;
use super::{wake, writers};

#[derive(Clone, Copy)]
pub struct Timings {
    /// How long a file must stay unchanged.
    pub settle: Duration,
    pub scan: Duration,
    /// How long a file that looks cut short or locked is retried.
    pub patience: Duration,
    pub time_limit: Duration,
    pub uses_events: bool,
}

#[derive(Default)]
pub struct Tally {
    pub refused: usize,
    /// Files that a failing disk or folder left unfinished.
    pub failed: usize,
    pub is_stopped: bool,
}

/// What every job needs.
pub(super) struct Shared<'a> {
    pub folders: &'a Folders,
    pub timings: Timings,
    pub handler: &'a dyn Handler,
    pub stop: wake::StopFlag,
    pub writers: writers::Writers,
    pub journal: Journal<'a>,
    /// Held from choosing a free name until it is taken.
    pub naming: Mutex<()>,
}

impl Timings {
    /// How soon a file that looks cut short is tried again.
    pub(super) fn recheck(self) -> Duration {
        self.patience.min(Duration::from_secs(2))
    }
}
