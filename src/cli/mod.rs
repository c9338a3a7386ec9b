//! The commands.
//!
//! - `status`: the exit status
//! - `streams`: inputs and outputs
//! - `originals`: the files that a workbook's answers are about
//! - `args`: the command line
//! - `config`: `buyplan.toml`
//! - `one_file`: `plan` and `backtest`
//! - `sorting`: which files belong together
//! - `ordered`: the files in the folders of ordered plans
//! - `worker`: both ends of the watcher's child process
//! - `watch_command`: `watch`

mod args;
mod config;
mod one_file;
mod ordered;
mod originals;
mod sorting;
mod status;
mod streams;
mod watch_command;
mod worker;

use std::io::Write;
use std::path::Path;

use anyhow::{Result, bail};
use clap::{CommandFactory, Parser};

pub use self::status::Status;

use self::args::{Arguments, Command};
use self::streams::{print, write_to};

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

fn write_template(path: &Path) -> Result<Status> {
    let template = buyplan::template()?;
    if path.is_file() && std::fs::read(path).is_ok_and(|old| !old.is_empty() && old != template) {
        bail!("{} already exists; give another name, or delete it first", path.display());
    }
    write_to(path, |file| Ok(file.write_all(&template)?))?;
    print(|out| writeln!(out, "Wrote {}", path.display())).map(|()| Status::Done)
}
