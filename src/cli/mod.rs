//! The commands.

mod args;
mod config;
mod one_file;
mod watch_command;
mod worker;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result, bail};
use clap::{CommandFactory, Parser};

use self::args::{Arguments, Command};

const TEMPLATE_NAME: &str = "buyplan-template.xlsx";
const PLAN_ENDING: &str = ".plan.xlsx";
const PROBLEMS_ENDING: &str = ".problems.xlsx";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    Refused = 1,
    Usage = 2,
    Io = 3,
}

/// A mistake in the arguments or the configuration.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct UsageError(String);

fn usage(error: impl ToString) -> anyhow::Error {
    UsageError(error.to_string()).into()
}

impl Status {
    pub fn of(error: &anyhow::Error) -> Self {
        if error.is::<UsageError>() || error.is::<crate::watch::BadFolders>() {
            Self::Usage
        } else {
            Self::Io
        }
    }
}

pub fn run() -> Result<Status> {
    if let Some(status) = worker::run_if_asked() {
        return status;
    }
    match Arguments::parse().command {
        Command::Watch(arguments) => watch_command::run(&arguments),
        Command::Plan { job, method } => one_file::plan(&job, method),
        Command::Backtest { job, window } => one_file::backtest(&job, window as usize),
        Command::Template { output } => write_template(&output),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "buyplan", &mut script);
            print(|out| out.write_all(&script)).map(|()| Status::Done)
        }
    }
}

/// The ending of an outcome's file, and then the other ending that must not share its number.
fn endings(answered: &'static str, is_refused: bool) -> [&'static str; 2] {
    if is_refused { [PROBLEMS_ENDING, answered] } else { [answered, PROBLEMS_ENDING] }
}

/// Writes to standard output. A reader that has stopped listening is no fault.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(error).context("cannot write to standard output")
        }
        _ => Ok(()),
    }
}

fn write_template(path: &Path) -> Result<Status> {
    let template = buyplan::template()?;
    if path.is_file() && std::fs::read(path).is_ok_and(|old| !old.is_empty() && old != template) {
        bail!("{} already exists; give another name, or delete it first", path.display());
    }
    one_file::write_to(path, |file| Ok(file.write_all(&template)?))?;
    print(|out| writeln!(out, "Wrote {}", path.display())).map(|()| Status::Done)
}

/// Reads a file, but only enough of one that is too large for it to be refused.
fn read_input(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let file = std::fs::File::open(path)?;
        let (length, most) = (file.metadata()?.len(), buyplan::MAX_FILE_BYTES + 1);
        if length >= most {
            // Zeroed memory costs nothing until it is touched.
            return Ok(vec![0; most as usize]);
        }
        let mut bytes = Vec::with_capacity(length as usize);
        io::Read::read_to_end(&mut io::Read::take(file, most), &mut bytes).map(|_| bytes)
    };
    read().map_err(|error: io::Error| {
        anyhow::Error::from(error).context(format!("cannot read {}", path.display()))
    })
}

/// Writes an outcome's workbook. A result that no workbook can hold becomes a refusal.
fn write_workbook(
    outcome: buyplan::Outcome,
    source_name: &str,
    file: &mut std::fs::File,
) -> Result<buyplan::Outcome> {
    let write = |outcome: &buyplan::Outcome, file: &mut std::fs::File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        outcome.write_workbook(&mut out, source_name).and_then(|()| Ok(out.flush()?))
    };
    match write(&outcome, file) {
        Ok(()) => Ok(outcome),
        Err(buyplan::WriteError::Unfit(cause)) => {
            let refusal = buyplan::Outcome::refusal(
                &format!("The result does not fit in a workbook: {cause}"),
                "Split the buy, or delete stray cells far from the data.",
            );
            file.set_len(0)?;
            io::Seek::rewind(file)?;
            Ok(write(&refusal, file).map(|()| refusal)?)
        }
        Err(error) => Err(error.into()),
    }
}
