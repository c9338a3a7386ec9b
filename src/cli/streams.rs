//! Reading an input, and writing a result to a file or to standard output.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result};

use crate::files;

pub const TEMPLATE_NAME: &str = "buyplan-template.xlsx";

pub const PLAN_ENDING: &str = ".plan.xlsx";

pub const PROBLEMS_ENDING: &str = ".problems.xlsx";

/// The ending of an outcome's file, and then the other ending that must not share its number.
pub fn endings(answered: &'static str, is_refused: bool) -> [&'static str; 2] {
    if is_refused { [PROBLEMS_ENDING, answered] } else { [answered, PROBLEMS_ENDING] }
}

/// Writes to standard output. A reader that has stopped listening is no fault.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(error).context("cannot write to standard output")
        }
        _ => Ok(()),
    }
}

/// Reads a file, but only enough of one that is too large for it to be refused.
pub fn read_input(path: &Path) -> Result<Vec<u8>> {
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
pub fn write_workbook(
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

/// Replaces a file whole. A device or pipe is written to, and a link is followed.
pub fn write_to<T>(path: &Path, fill: impl FnOnce(&mut File) -> Result<T>) -> Result<T> {
    let write = || {
        if path.exists() && !path.is_file() {
            return fill(&mut File::options().write(true).open(path)?);
        }
        files::write_whole(&path.canonicalize().unwrap_or_else(|_| path.to_owned()), fill)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
