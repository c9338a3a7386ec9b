//! This build against another, run by turns so that both meet the same load on the machine.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use crate::workbooks::{Shape, made};
use crate::{PROGRAM, forecast, scratch, timed};

/// Single runs differ by a third on a shared machine, so a small difference needs many pairs.
const PAIRS: usize = 40;

pub fn run(other: &str) -> Result<()> {
    compare("100,000 plain items", other, &made(Shape::Plain, 100_000, 1)?, &[])?;
    compare("20,000 items with history", other, &forecast::made(20_000)?, &forecast::FORECAST)
}

fn compare(title: &str, other: &str, input: &Path, settings: &[&str]) -> Result<()> {
    let seconds = |program: &str| {
        let mut command = Command::new(program);
        command.arg("plan").arg(input).arg("-o").arg(scratch("result.xlsx"));
        command.args(settings.iter().flat_map(|setting| ["--set", setting]));
        anyhow::Ok(timed(&mut command, 1)?.0)
    };
    // Each build goes first in half of the pairs.
    let ratio = |pair: usize| match pair % 2 {
        0 => Ok(seconds(other)? / seconds(PROGRAM)?),
        _ => Ok(seconds(PROGRAM)?.recip() * seconds(other)?),
    };
    let mut ratios = (0..PAIRS).map(ratio).collect::<Result<Vec<f64>>>()?;
    ratios.sort_by(f64::total_cmp);
    let [low, median, high] = [1, 2, 3].map(|quarter| ratios[quarter * PAIRS / 4]);
    println!("{title}: {median:.2} times as fast, with quartiles {low:.2} and {high:.2}");
    Ok(())
}
