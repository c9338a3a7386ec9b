//! Folders: settle, claim, run the job, publish, archive. Knows nothing of workbooks.
//!
//! The promise is that every dropped file gets exactly one whole result, and that its bytes end up
//! in the archive.
//!
//! - `faults`: failures on demand, for tests
//! - `folders`: the folders and their lock
//! - `inbox`: what is in the inbox
//! - `standing`: files that serve every drop
//! - `writers`: which files are still open for writing
//! - `wake`: signals and events
//! - `handler`: what is asked of the planner
//! - `journal`: the log and the status file
//! - `shared`: what every job needs
//! - `child`: one task in a child process
//! - `sorting`: which files are one drop
//! - `ticket`: one drop's steps, which a restart can resume
//! - `scheduler`: what runs when

mod child;
pub mod faults;
mod folders;
mod handler;
mod inbox;
mod journal;
mod scheduler;
mod shared;
mod sorting;
mod standing;
mod ticket;
mod wake;
mod writers;

use std::sync::Mutex;
use std::time::{Duration, Instant};

use anyhow::Result;

pub use self::folders::{BadFolders, Folders};
pub use handler::{Handler, Reply, Task, Trouble, Verdict};
pub use journal::report_that_it_cannot_start;
pub use shared::{Tally, Timings};
pub use standing::standing_files;

use self::journal::Journal;
use self::scheduler::Scheduler;
use self::shared::Shared;
use self::wake::Waker;

/// How long `--once` waits for another watcher to empty the inbox.
const LONGEST_STANDBY: Duration = Duration::from_secs(120);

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
    standing::make_folders(folders);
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
