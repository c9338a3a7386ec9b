//! `plan --json` and `backtest --json` on hard cases, with the gap that each plan proves.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use serde_json::Value;

use crate::workbooks::{Shape, made};
use crate::{PROGRAM, timed};

fn row(command: &str, path: &Path) -> Result<()> {
    let (seconds, output) = timed(Command::new(PROGRAM).arg(command).arg(path).arg("--json"), 3)?;
    let plan: Value = serde_json::from_slice(&output.stdout)?;
    let name = path.file_stem().unwrap_or_default().display();
    match plan["worst_case_profit"].as_f64().zip(plan["upper_bound"].as_f64()) {
        Some((profit, bound)) => println!(
            "| {name} | {seconds:.2} | {profit:.2} | {:.5}% |",
            100.0 * (bound - profit) / profit.abs()
        ),
        None => println!("| {name}, {command} | {seconds:.2} | | |"),
    }
    Ok(())
}

pub fn run() -> Result<()> {
    println!("\n| Case | Seconds | Profit | Proven gap |\n|---|--:|--:|--:|");
    // Each with its items and its seeds. The cases with every limit differ most from seed to seed.
    let cases = [
        (Shape::Huge, 10, 4),
        (Shape::Plain, 1_000, 4),
        (Shape::Rules, 1_000, 4),
        (Shape::Limits(4, 6), 80, 4),
        (Shape::Limits(13, 50), 1_000, 16),
        (Shape::Limits(30, 200), 20_000, 1),
    ];
    for (shape, count, seeds) in cases {
        (1..=seeds).try_for_each(|seed| row("plan", &made(shape, count, seed)?))?;
    }

    // The reference material lies beside the checkout, where there is any.
    let shared = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    let Ok(entries) = std::fs::read_dir(shared.join("cases")) else { return Ok(()) };
    let mut paths: Vec<PathBuf> = entries
        .chain(std::fs::read_dir(shared.join("trade"))?)
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.extension() == Some("xlsx".as_ref()))
        .collect();
    paths.sort();
    paths.push(shared.join("data/giftware-week.xlsx"));
    paths.iter().try_for_each(|path| row("plan", path))?;
    row("backtest", &shared.join("data/giftware-history.xlsx"))
}
