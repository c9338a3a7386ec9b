//! Folders: settle, claim, run the job, publish, archive. Knows nothing of workbooks.
//!
//! The promise is that every dropped file gets exactly one whole result, and that its bytes end up
//! in the archive. `ticket` keeps it across crashes; `scheduler` decides what runs when.

mod child;
pub mod faults;
mod folders;
mod inbox;
mod journal;
mod scheduler;
mod ticket;
mod wake;
mod writers;

use std::path::Path;
use std::process::Command;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::Result;
use serde::{Deserialize, Serialize};

pub use self::folders::{BadFolders, Folders};
use self::journal::Journal;
use self::scheduler::Scheduler;
use self::wake::Waker;

/// How long `--once` waits for another watcher to empty the inbox.
const LONGEST_STANDBY: Duration = Duration::from_secs(120);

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

/// One file to make a result for.
pub struct Task<'a> {
    pub input: &'a Path,
    pub output: &'a Path,
    /// The name under which it was dropped.
    pub name: &'a str,
    /// Whether it must be answered even if it looks cut short.
    pub is_last_chance: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Verdict {
    pub is_refused: bool,
    pub summary: String,
}

/// What a child prints, as JSON.
#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    Written(Verdict),
    Unfinished,
    /// A fault of the machine, not of the file, so it is tried again.
    Failed(String),
}

/// Why a child could give no result.
pub enum Trouble {
    Crashed(String),
    TimedOut(Duration),
    Unreadable(String),
}

/// What to do with a file.
pub trait Handler: Sync {
    /// A child that writes the result and prints a [`Reply`], and a line for its standard input.
    fn command(&self, task: &Task) -> Result<(Command, String)>;
    /// Writes a result that explains the trouble.
    fn refuse(&self, task: &Task, trouble: &Trouble) -> Result<Verdict>;
    /// Whether a file of this name would be seen to be cut short, wherever it stopped.
    fn shows_its_end(&self, path: &Path) -> bool;
    /// The ending of this kind of result, and then of the other kind.
    fn endings(&self, is_refused: bool) -> [&'static str; 2];
}

#[derive(Default)]
pub struct Tally {
    pub refused: usize,
    /// Files that a failing disk or folder left unfinished.
    pub failed: usize,
    pub is_stopped: bool,
}

/// What every job needs.
struct Shared<'a> {
    folders: &'a Folders,
    timings: Timings,
    handler: &'a dyn Handler,
    stop: wake::StopFlag,
    writers: writers::Writers,
    journal: Journal<'a>,
    /// Held from choosing a free name until it is taken.
    naming: Mutex<()>,
}

/// Watches until a signal stops it or, with `once`, until what is there now is handled.
pub fn run(
    folders: &Folders,
    timings: Timings,
    handler: &dyn Handler,
    once: bool,
) -> Result<Tally> {
    let mut waker = Waker::new(timings.uses_events)?;
    let shared = Shared {
        folders,
        timings,
        handler,
        stop: waker.stop_flag(),
        writers: waker.writers.clone(),
        journal: Journal::new(folders),
        naming: Mutex::new(()),
    };
    let started = Instant::now();
    // One watcher works at a time. Another stands by, and takes over if the first ends.
    while !shared.stop.is_set() {
        match folders.try_lock() {
            Ok(Some(lock)) => {
                if let Some(tally) = std::thread::scope(|scope| {
                    Scheduler::new(&shared, scope, once, &waker).run(&mut waker, &lock)
                })? {
                    return Ok(tally);
                }
            }
            Ok(None) => {
                shared.journal.note_once("another watcher has this inbox, so this one stands by");
                let is_empty =
                    || inbox::scan(&folders.inbox).is_ok_and(|found| found.files.is_empty());
                if once && (is_empty() || started.elapsed() > LONGEST_STANDBY) {
                    return Ok(Tally::default());
                }
            }
            Err(error) if once || started.elapsed() < Duration::from_secs(1) => return Err(error),
            Err(error) => shared.journal.note_once(&format!("{error:#}")),
        }
        shared.stop.sleep(Duration::from_millis(250));
    }
    Ok(Tally { is_stopped: true, ..Tally::default() })
}
