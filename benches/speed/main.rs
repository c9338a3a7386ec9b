//! Every speed and memory figure in `docs/performance.md`.
//!
//! `cargo bench` runs it all. `cargo bench -- files`, `forecast`, `exports`, `solver` or `watcher` runs one
//! part, and `cargo bench -- files 100000` one size. The workbooks are kept in `target/tmp`.
//! Two parts run only when they are asked for: `paired OTHER_BUILD`, and `soak KILLS`.

mod exports;
mod files;
mod floor;
mod forecast;
mod paired;
mod soak;
mod solver;
mod watcher;
mod workbooks;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Instant;

use anyhow::{Context, Result};

const PROGRAM: &str = env!("CARGO_BIN_EXE_buyplan");

fn main() -> Result<()> {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match arguments[..] {
        ["stages", input] => files::print_stages(input.as_ref()),
        ["floor", input, added, compression] => floor::copy(
            input.as_ref(),
            &scratch("floor.xlsx"),
            added.parse()?,
            compression.parse()?,
        ),
        ["files", size] => files::run(&[size.parse()?]),
        ["files"] => files::run(&files::SIZES),
        ["paired", other] => paired::run(other),
        ["forecast"] => forecast::run(None),
        ["forecast", other] => forecast::run(Some(other)),
        ["exports"] => exports::run(None),
        ["exports", other] => exports::run(Some(other)),
        ["solver"] => solver::run(),
        ["watcher"] => watcher::run(),
        ["soak", kills] => soak::run(kills.parse()?),
        _ => files::run(&files::SIZES)
            .and_then(|()| forecast::run(None))
            .and_then(|()| exports::run(None))
            .and_then(|()| solver::run())
            .and_then(|()| watcher::run()),
    }
}

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// The median time of some runs in seconds, with the output of that run.
fn timed(command: &mut Command, runs: usize) -> Result<(f64, Output)> {
    let mut results = Vec::new();
    for _ in 0..runs {
        let started = Instant::now();
        let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
        anyhow::ensure!(
            output.status.success(),
            "{command:?} failed: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        results.push((started.elapsed().as_secs_f64(), output));
    }
    results.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(results.swap_remove(runs / 2))
}

/// Seconds, and the peak megabytes where GNU time can tell.
fn measure(
    program: &Path,
    inputs: &[PathBuf],
    settings: &[&str],
    is_json: bool,
    runs: usize,
) -> Result<String> {
    let (time, peak) = (Path::new("/usr/bin/time"), scratch("peak.txt"));
    let has_time = cfg!(target_os = "linux") && time.exists();
    let mut command = Command::new(if has_time { time } else { program });
    if has_time {
        command.args(["-f", "%M", "-o"]).arg(&peak).arg(program);
    }
    command.arg("plan").args(inputs).args(settings.iter().flat_map(|setting| ["--set", setting]));
    if is_json {
        command.arg("--json");
    } else {
        command.arg("-o").arg(scratch("result.xlsx"));
    }
    let (seconds, _) = timed(&mut command, runs)?;
    let kilobytes =
        std::fs::read_to_string(peak).ok().and_then(|text| text.trim().parse::<f64>().ok());
    let peak = kilobytes
        .filter(|_| has_time)
        .map_or("?".to_owned(), |size| format!("{:.0}", size * 1024.0 / 1e6));
    Ok(format!("{seconds:.2} s, {peak} MB"))
}

/// A line of a process's status in megabytes, such as `VmHWM`. Only Linux has these.
fn megabytes(process: &str, key: &str) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes: f64 = status
        .lines()
        .find(|line| line.starts_with(key))?
        .split_whitespace()
        .nth(1)?
        .parse()
        .ok()?;
    Some(kilobytes * 1024.0 / 1e6)
}
