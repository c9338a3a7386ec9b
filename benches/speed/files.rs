//! Workbook to workbook, beside the floor and pandas.

use std::fs::File;
use std::io::BufWriter;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::Result;
use buyplan::{Job, Options};

use crate::workbooks::{Shape, made};
use crate::{PROGRAM, floor, megabytes, scratch, timed};

pub const SIZES: [u32; 4] = [1_000, 10_000, 100_000, 1_000_000];
/// Zip levels: the library's own, and the one that buyplan uses.
const DEFAULT_COMPRESSION: &str = "6";
const TUNED_COMPRESSION: &str = "2";
/// pandas takes minutes and gigabytes beyond this.
const MOST_FOR_PANDAS: u32 = 100_000;

/// Runs in a process of its own, so that the peak memory is this job's alone.
pub fn print_stages(input: &Path) -> Result<()> {
    let started = Instant::now();
    let job = Job::read(&std::fs::read(input)?, &Options::default());
    let read = started.elapsed().as_secs_f64();
    let outcome = job.plan();
    let solved = started.elapsed().as_secs_f64();
    outcome.write_workbook(BufWriter::new(File::create(scratch("stages.xlsx"))?), "input")?;
    let written = started.elapsed().as_secs_f64();
    let peak =
        megabytes("self", "VmHWM").map_or_else(|| "?".to_owned(), |peak| format!("{peak:.0}"));
    print!("{read:.2} | {:.2} | {:.2} | {peak}", solved - read, written - solved);
    Ok(())
}

pub fn run(sizes: &[u32]) -> Result<()> {
    println!(
        "| Items | Kind | Total s | Read | Solve | Write | Peak MB | Floor s | Tuned floor s | pandas s |"
    );
    println!("|--:|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    let this = || std::env::current_exe().map(Command::new);
    for shape in [Shape::Plain, Shape::Rules] {
        for &size in sizes {
            let (input, output) = (made(shape, size, 1)?, scratch("result.xlsx"));
            let runs = if size > MOST_FOR_PANDAS { 1 } else { 5 };
            let (total, _) =
                timed(Command::new(PROGRAM).arg("plan").arg(&input).arg("-o").arg(&output), runs)?;
            let stages =
                String::from_utf8(timed(this()?.arg("stages").arg(&input), runs)?.1.stdout)?;
            let added = (floor::cell_count(&output)? - floor::cell_count(&input)?) / size as usize;
            let floor = |compression: &str| {
                anyhow::Ok(
                    timed(
                        this()?.arg("floor").arg(&input).args([&added.to_string(), compression]),
                        runs,
                    )?
                    .0,
                )
            };
            let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/speed/pandas_peer.py");
            let peer = || {
                timed(
                    Command::new("python3").arg(script).arg(&input).arg(scratch("pandas.xlsx")),
                    1,
                )
            };
            let pandas = match (shape == Shape::Plain && size <= MOST_FOR_PANDAS).then(peer) {
                Some(Ok((seconds, _))) => format!("{seconds:.1}"),
                Some(Err(_)) => "not installed".to_owned(),
                None => String::new(),
            };
            println!(
                "| {size} | {shape:?} | {total:.2} | {stages} | {:.2} | {:.2} | {pandas} |",
                floor(DEFAULT_COMPRESSION)?,
                floor(TUNED_COMPRESSION)?
            );
        }
    }
    Ok(())
}
