//! The watcher's delay, its load when idle, and its memory over many jobs.

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::{PROGRAM, megabytes, scratch};

const BATCH: usize = 500;
const IDLE_SECONDS: u64 = 30;

struct Watcher(Child);

impl Watcher {
    fn start(dir: &Path, settle: &str) -> Result<Self> {
        let _ = fs::remove_dir_all(dir);
        let child = Command::new(PROGRAM)
            .arg("watch")
            .arg(dir)
            .args(["--settle", settle])
            .stderr(Stdio::null())
            .spawn()?;
        sleep(Duration::from_secs(1));
        Ok(Self(child))
    }

    /// In hundredths of a second. Only Linux tells.
    fn processor_time(&self) -> Option<f64> {
        let stat = fs::read_to_string(format!("/proc/{}/stat", self.0.id())).ok()?;
        stat.split_whitespace().skip(13).take(2).map(|ticks| ticks.parse::<f64>().ok()).sum()
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn wait_for(pause: Duration, is_done: impl Fn() -> bool) -> Result<f64> {
    let started = Instant::now();
    while !is_done() {
        ensure!(started.elapsed() < Duration::from_secs(300), "the watcher is stuck");
        sleep(pause);
    }
    Ok(started.elapsed().as_secs_f64())
}

pub fn run() -> Result<()> {
    let workbook = buyplan::samples()?
        .into_iter()
        .find(|sample| sample.0 == "example-4.xlsx")
        .context("no sample")?
        .1;
    let dir = scratch("watcher");
    let watcher = Watcher::start(&dir, "2")?;
    let mut slowest: f64 = 0.0;
    for number in 0..10 {
        fs::write(dir.join(format!("inbox/{number}.xlsx")), &workbook)?;
        slowest = slowest.max(wait_for(Duration::from_millis(2), || {
            dir.join(format!("outbox/{number}.plan.xlsx")).exists()
        })?);
    }
    println!("\nSlowest of 10 results, with a settle time of 2 s: {slowest:.2} s");
    let before = watcher.processor_time();
    sleep(Duration::from_secs(IDLE_SECONDS));
    if let Some((before, after)) = before.zip(watcher.processor_time()) {
        println!(
            "Idle load over {IDLE_SECONDS} s: {:.2}% of a core",
            (after - before) / IDLE_SECONDS as f64
        );
    }
    drop(watcher);

    let watcher = Watcher::start(&dir, "0.1")?;
    for batch in 0..10 {
        (batch * BATCH..(batch + 1) * BATCH).try_for_each(|number| {
            fs::write(dir.join(format!("inbox/{number}.xlsx")), &workbook)
        })?;
        let seconds = wait_for(Duration::from_millis(100), || {
            fs::read_dir(dir.join("inbox")).is_ok_and(|mut files| files.next().is_none())
        })?;
        let memory = megabytes(&watcher.0.id().to_string(), "VmRSS").unwrap_or(f64::NAN);
        println!(
            "After {} jobs: {memory:.1} MB, {:.0} jobs a second",
            (batch + 1) * BATCH,
            BATCH as f64 / seconds
        );
    }
    Ok(())
}
