//! Runs one task in a child process, under the time limit.

use std::io::{Read, Write};
use std::process::Stdio;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::shared::Shared;
use super::{Reply, Task, Trouble};

pub(super) enum Ending {
    Replied(Reply),
    InTrouble(Trouble),
    Stopped,
}

/// A crash is tried once more, since it may be a signal meant for the whole service.
pub(super) fn run(shared: &Shared, task: &Task) -> Result<Ending> {
    match run_once(shared, task)? {
        Ending::InTrouble(Trouble::Crashed(_)) => {
            shared.stop.sleep(Duration::from_millis(300));
            run_once(shared, task)
        }
        ending => Ok(ending),
    }
}

fn run_once(shared: &Shared, task: &Task) -> Result<Ending> {
    let (mut command, request) = shared.handler.command(task)?;
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .context("cannot start a worker")?;
    // The pipe stays open for as long as this process lives, which is how the child knows.
    let mut lifeline = child.stdin.take();
    // A child that dies before reading is reported by its exit status below.
    let _ = lifeline.as_mut().map(|pipe| writeln!(pipe, "{request}"));
    let (started, limit) = (Instant::now(), shared.timings.time_limit);
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status;
        }
        if shared.stop.is_set() || started.elapsed() > limit {
            child.kill().and_then(|()| child.wait())?;
            return Ok(if shared.stop.is_set() {
                Ending::Stopped
            } else {
                Ending::InTrouble(Trouble::TimedOut(limit))
            });
        }
        std::thread::sleep(
            (started.elapsed() / 16).clamp(Duration::from_millis(1), Duration::from_millis(50)),
        );
    };
    let mut printed = String::new();
    child.stdout.take().map(|mut pipe| pipe.read_to_string(&mut printed)).transpose()?;
    Ok(match serde_json::from_str(&printed) {
        Ok(reply) => Ending::Replied(reply),
        Err(_) if shared.stop.is_set() => Ending::Stopped,
        Err(_) => Ending::InTrouble(Trouble::Crashed(status.to_string())),
    })
}
