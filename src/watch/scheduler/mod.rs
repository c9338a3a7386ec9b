//! Decides which file is worked on when: settling, lanes, retries and the end of a run.
//!
//! - `entry`: what is known of each file in the inbox
//! - `company`: the files that arrived together
//! - `work`: one turn of a job, in its lane

mod company;
mod entry;
mod work;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::Scope;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use self::entry::{Company, Entries, Entry, State};
use self::work::work;
use crate::watch::Tally;
use crate::watch::folders::Lock;
use crate::watch::inbox::{self};
use crate::watch::shared::Shared;
use crate::watch::ticket::{Progress, Ticket};
use crate::watch::wake::{Bell, Waker};

const LANES: usize = 4;

const LONGEST_BACKOFF: Duration = Duration::from_secs(30);
const HEARTBEAT: Duration = Duration::from_secs(30);
/// A missing inbox may only be out of reach, or about to be put back, so it is not made at once.
const REMAKE_INBOX_AFTER: Duration = Duration::from_secs(5);
/// With `--once`, a failing job is left to the next run after this many tries.
const TRIES_PER_RUN: u32 = 3;

/// A job's path, the state to try it again from, and how far it got.
type Report = (PathBuf, State, Result<Progress>);

pub(super) struct Scheduler<'scope, 'env> {
    shared: &'env Shared<'env>,
    scope: &'scope Scope<'scope, 'env>,
    once: bool,
    bell: Bell,
    reports: (Sender<Report>, Receiver<Report>),
    entries: Entries,
    has_scanned: bool,
    scanned_at: Instant,
    wants_scan: bool,
    inbox_trouble: Option<(Instant, String)>,
    tally: Tally,
}

impl<'scope, 'env> Scheduler<'scope, 'env> {
    pub fn new(
        shared: &'env Shared<'env>,
        scope: &'scope Scope<'scope, 'env>,
        once: bool,
        waker: &Waker,
    ) -> Self {
        Self {
            shared,
            scope,
            once,
            bell: waker.bell(),
            reports: channel(),
            entries: Entries::new(),
            has_scanned: false,
            scanned_at: Instant::now(),
            wants_scan: false,
            inbox_trouble: None,
            tally: Tally::default(),
        }
    }

    /// `None` if the lock was lost, and must be won again.
    pub fn run(mut self, waker: &mut Waker, lock: &Lock) -> Result<Option<Tally>> {
        let shared = self.shared;
        for ticket in Ticket::left_over(shared).context("cannot read the unfinished jobs")? {
            let paths = ticket.files().skip(1).map(|file| file.0.to_owned()).collect();
            let company = Company { paths, stamps: Vec::new(), is_sorted: true };
            self.entries
                .entry(ticket.path().to_owned())
                .or_insert(Entry { company, ..Entry::new(State::Begun(ticket), Instant::now()) });
        }
        if !self.once {
            shared.journal.note(&format!("watching {}", shared.folders.inbox.display()));
        }
        let (mut next_scan, mut earliest_scan, mut next_status) =
            (Instant::now(), Instant::now(), Instant::now());
        while !shared.stop.is_set() {
            let mut needs_scan = waker.take_change() | std::mem::take(&mut self.wants_scan);
            while let Ok(report) = self.reports.1.try_recv() {
                self.take(report);
                needs_scan = true;
                next_status = next_status.min(Instant::now() + Duration::from_millis(200));
            }
            if needs_scan {
                next_scan = next_scan.min(earliest_scan);
            }
            let now = Instant::now();
            if now >= next_scan {
                if !lock.is_held() {
                    shared.journal.note("the lock beside the inbox is gone, so it is taken again");
                    return Ok(None);
                }
                if !self.once {
                    waker.follow(&shared.folders.inbox);
                }
                let had_trouble = self.inbox_trouble.is_some();
                self.scan()?;
                self.scanned_at = Instant::now();
                if had_trouble != self.inbox_trouble.is_some() {
                    next_status = now;
                }
                // However large the inbox, scanning takes at most a tenth of the time.
                earliest_scan =
                    Instant::now() + (10 * now.elapsed()).max(Duration::from_millis(20));
                next_scan = (now + shared.timings.scan).max(earliest_scan);
                if self.once
                    && self.entries.values().all(|entry| matches!(entry.state, State::GivenUp))
                {
                    break;
                }
            }
            let next_due = self.start_what_is_due();
            if now >= next_status {
                self.write_status("is running, unless the time below is over a minute ago.");
                next_status = now + HEARTBEAT;
            }
            waker.wait_until(next_due.unwrap_or(next_scan).min(next_scan).min(next_status));
        }
        while self.entries.values().any(|entry| matches!(entry.state, State::Running { .. })) {
            let report = self.reports.1.recv()?;
            self.take(report);
        }
        self.tally.is_stopped = shared.stop.is_set();
        self.write_status(if self.tally.is_stopped {
            "is stopped. Dropped files will wait."
        } else {
            "runs on a schedule. Dropped files wait for its next run."
        });
        Ok(Some(self.tally))
    }

    fn write_status(&self, state: &str) {
        let inbox = self.inbox_trouble.as_ref().map(|trouble| trouble.1.as_str());
        self.shared.journal.status(
            state,
            self.entries.values().map(|entry| 1 + entry.company.paths.len()).sum(),
            inbox.or(self.entries.values().find_map(|entry| entry.cause.as_deref())),
        );
    }

    fn scan(&mut self) -> Result<()> {
        let Shared { folders, journal, timings, .. } = self.shared;
        let listing = match inbox::scan(&folders.inbox)
            .with_context(|| format!("cannot read {}", folders.inbox.display()))
        {
            Ok(listing) => listing,
            Err(error) if self.once => return Err(error),
            Err(error) => {
                let (since, cause) =
                    self.inbox_trouble.get_or_insert((Instant::now(), format!("{error:#}")));
                journal.note_once(cause);
                if since.elapsed() >= REMAKE_INBOX_AFTER
                    && std::fs::create_dir(&folders.inbox).is_ok()
                {
                    crate::files::share_like_its_folder(&folders.inbox);
                }
                return Ok(());
            }
        };
        if let Some((_, cause)) = self.inbox_trouble.take() {
            journal.forget(&cause);
            journal.note("the inbox is back");
        }
        listing.skipped.iter().for_each(|reason| journal.note_once(reason));
        let now = Instant::now();
        // `--once` takes no file that came after it began, or a busy inbox would never let it end.
        let takes_new = !self.once || !self.has_scanned;
        self.has_scanned = true;
        self.entries.retain(|path, entry| {
            !matches!(entry.state, State::Settling { .. }) || listing.files.contains_key(path)
        });
        let taken: BTreeSet<PathBuf> =
            self.entries.values().flat_map(|entry| entry.company.paths.clone()).collect();
        for (path, stamp) in listing.files.into_iter().filter(|file| !taken.contains(&file.0)) {
            let is_fresh = match self.entries.get(&path).map(|entry| &entry.state) {
                Some(State::Settling { stamp: known, .. }) => *known != stamp,
                Some(_) => false,
                None => takes_new,
            };
            if is_fresh {
                self.entries.insert(
                    path,
                    Entry::new(State::Settling { stamp, since: now }, now + timings.settle),
                );
            }
        }
        Ok(())
    }

    /// Fills the free lanes, longest waiting first. Returns when the next file will be due.
    fn start_what_is_due(&mut self) -> Option<Instant> {
        loop {
            let running = self.entries.values().filter_map(|entry| {
                if let State::Running { is_large } = entry.state { Some(is_large) } else { None }
            });
            let (count, has_large) =
                running.fold((0, false), |(count, any), is_large| (count + 1, any || is_large));
            let has_lane = |entry: &Entry| {
                count < LANES && entry.is_large().is_some_and(|is_large| !is_large || !has_large)
            };
            let (path, entry) = self
                .entries
                .iter_mut()
                .filter(|(_, entry)| has_lane(entry))
                .min_by_key(|(_, entry)| entry.due)?;
            if entry.due > Instant::now() {
                return Some(entry.due);
            }
            let (path, due) = (path.clone(), entry.due);
            if let Some((_, since)) = entry.unsorted() {
                // Only a fresh scan shows what has arrived beside it.
                if self.scanned_at < due {
                    self.wants_scan = true;
                    return Some(Instant::now() + Duration::from_millis(5));
                } else if !company::gather(&mut self.entries, self.shared.timings, &path, since) {
                    continue;
                }
            }
            let entry = self.entries.get_mut(&path)?;
            let running = State::Running { is_large: entry.is_large() == Some(true) };
            let (state, company) =
                (std::mem::replace(&mut entry.state, running), entry.company.clone());
            let (shared, reports, bell) = (self.shared, self.reports.0.clone(), self.bell.clone());
            self.scope.spawn(move || {
                let (state, progress) = work(shared, &path, state, &company);
                let _ = reports.send((path, state, progress));
                bell.ring();
            });
        }
    }

    fn take(&mut self, (path, state, progress): Report) {
        let Some(mut entry) = self.entries.remove(&path) else { return };
        let (journal, now) = (&self.shared.journal, Instant::now());
        if progress.is_ok() {
            entry.cause.take().into_iter().for_each(|cause| journal.forget(&cause));
        }
        match (progress, state) {
            (Err(error), state) => {
                let cause = format!("{error:#}; the input is safe, and will be tried again");
                journal.note_once(&cause);
                entry.due = now
                    + (Duration::from_millis(500) * (1 << entry.failures.min(10)))
                        .min(LONGEST_BACKOFF);
                (entry.failures, entry.cause) = (entry.failures + 1, Some(cause));
                let gives_up = self.once && entry.failures >= TRIES_PER_RUN;
                self.tally.failed += usize::from(gives_up);
                entry.state = if gives_up { State::GivenUp } else { state };
            }
            (
                Ok(progress @ (Progress::Sorted(_) | Progress::Unfinished)),
                State::Settling { stamp, since },
            ) if !entry.company.paths.is_empty() => {
                let others = entry.company.paths.into_iter().zip(entry.company.stamps);
                let one_drop =
                    if let Progress::Sorted(positions) = progress { Some(positions) } else { None };
                return company::split(
                    &mut self.entries,
                    self.shared.timings,
                    [(path, stamp)].into_iter().chain(others).collect(),
                    since,
                    one_drop,
                );
            }
            (Ok(Progress::Unfinished), state @ State::Settling { .. }) => {
                (entry.state, entry.due) = (state, now + self.shared.timings.recheck());
            }
            (Ok(progress), _) => {
                self.tally.refused +=
                    usize::from(matches!(progress, Progress::Done(verdict) if verdict.is_refused));
                // Whatever is under that name now is a new version, which must settle in its turn.
                let Some(stamp) = inbox::stamp(&self.shared.folders.inbox.join(&path)) else {
                    return;
                };
                entry = Entry::new(
                    State::Settling { stamp, since: now },
                    now + self.shared.timings.settle,
                );
            }
        }
        self.entries.insert(path, entry);
    }
}
