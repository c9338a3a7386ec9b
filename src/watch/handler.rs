//! What the watcher asks of whoever makes the results.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use std::process::Command;

/// One drop to make a result for.
pub struct Task<'a> {
    pub input: &'a Path,
    pub output: &'a Path,
    /// The name under which it was dropped.
    pub name: &'a str,
    /// The drop's further files, each with the name under which it was dropped.
    pub others: &'a [(PathBuf, String)],
    /// Whether only a [`Reply::Sorted`] is wanted, and no result.
    pub is_sorting: bool,
    /// The folder of the plans that were really ordered. It need not exist.
    pub ordered: Option<&'a Path>,
    /// Where it was dropped within the inbox. The folder of ordered plans ends in the same path.
    pub subfolder: &'a Path,
    /// The folders of standing files that serve it, nearest first. They need not exist.
    pub standing: &'a [PathBuf],
    /// Where earlier drops are kept, as answers may be about one of them.
    pub archive: &'a Path,
    /// Where answers are remembered. It need not exist.
    pub answers: Option<&'a Path>,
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
    /// The files that are one drop, where 0 is the input and the others follow. The first names the result.
    Sorted(Vec<usize>),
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
