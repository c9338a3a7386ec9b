//! What the scheduler knows of each file in the inbox.

use std::path::PathBuf;
use std::time::Instant;

use crate::watch::inbox::Stamp;
use crate::watch::ticket::Ticket;

/// A larger file can need gigabytes, so only one runs at a time and the other lanes stay free.
const LARGE_BYTES: u64 = 2_000_000;

/// The files that go with an entry's own. They have no entries meanwhile.
#[derive(Clone, Default)]
pub(super) struct Company {
    pub paths: Vec<PathBuf>,
    /// As they settled. A job that was begun before a restart needs none.
    pub stamps: Vec<Stamp>,
    /// Whether these are known to be the drop, and not merely to have arrived with it.
    pub is_sorted: bool,
}

pub(super) enum State {
    /// Unchanged since then, by this machine's clock.
    Settling {
        stamp: Stamp,
        since: Instant,
    },
    /// A job that was begun and must be finished.
    Begun(Ticket),
    Running {
        is_large: bool,
    },
    GivenUp,
}

/// By path within the inbox. A path has one job at a time, so its versions stay in order.
pub(super) type Entries = std::collections::BTreeMap<PathBuf, Entry>;

pub(super) struct Entry {
    pub state: State,
    pub due: Instant,
    pub failures: u32,
    pub cause: Option<String>,
    pub company: Company,
}

impl Entry {
    pub fn new(state: State, due: Instant) -> Self {
        Self { state, due, failures: 0, cause: None, company: Company::default() }
    }

    /// Its stamp and the time of its last change, unless its drop is known.
    pub fn unsorted(&self) -> Option<(Stamp, Instant)> {
        match self.state {
            State::Settling { stamp, since }
                if !self.company.is_sorted && self.company.paths.is_empty() =>
            {
                Some((stamp, since))
            }
            _ => None,
        }
    }

    /// `None` unless it waits for a lane.
    pub fn is_large(&self) -> Option<bool> {
        match &self.state {
            State::Settling { stamp, .. } => Some(
                self.company
                    .stamps
                    .iter()
                    .chain([stamp])
                    .any(|stamp| stamp.identity.length > LARGE_BYTES),
            ),
            State::Begun(ticket) => Some(ticket.files().any(|file| file.1.length > LARGE_BYTES)),
            State::Running { .. } | State::GivenUp => None,
        }
    }
}
