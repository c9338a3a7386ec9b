//! A forecast from two years of weekly sales, for one season and for one of a series of orders.

use std::path::PathBuf;

use anyhow::Result;
use fastrand::Rng;
use jiff::ToSpan;
use rust_xlsxwriter::Workbook;

use crate::workbooks::sheet;
use crate::{PROGRAM, measure, scratch};

const SIZES: [u32; 3] = [2_000, 20_000, 200_000];
const WEEKS: u16 = 104;
const CATEGORIES: u32 = 30;
pub const FORECAST: [&str; 2] = ["Selling from=2026-11-02", "Selling until=2026-12-27"];
const REPEATED: [&str; 2] = ["Order every=14", "Lead time=21"];

/// Made-up sales, in which each category peaks at its own time of year.
pub fn made(count: u32) -> Result<PathBuf> {
    let path = scratch(&format!("Seasonal-{count}.xlsx"));
    if path.exists() {
        return Ok(path);
    }
    let (mut random, mut workbook) = (Rng::with_seed(1), Workbook::new());
    let mut items = sheet(
        &mut workbook,
        "Items",
        &["Item", "Category", "Unit cost", "Price", "Salvage", "On hand"],
    )?;
    let mondays = (0..WEEKS).map(|week| {
        jiff::civil::date(2024, 8, 5).saturating_add(i32::from(week).weeks()).to_string()
    });
    let headings: Vec<String> = ["Item".to_owned()].into_iter().chain(mondays).collect();
    let mut history = sheet(
        &mut workbook,
        "Sales history",
        &headings.iter().map(String::as_str).collect::<Vec<_>>(),
    )?;
    let mut worth = 0.0;
    for row in 1..=count {
        let (name, category) = (format!("SKU-{row}"), row % CATEGORIES);
        let (cost, level) = (f64::from(random.u32(2..60)), (4.0 * random.f64()).exp());
        worth += 8.0 * cost * level;
        items.write_row(row, 0, [&name, &format!("Category {category}")])?;
        items.write_row(
            row,
            2,
            [cost, 2.2 * cost, 0.3 * cost, (20.0 * level * random.f64()).round()],
        )?;
        let sold = |week: u16| {
            let angle = std::f64::consts::TAU
                * (f64::from(week) / 52.18 + f64::from(category) / f64::from(CATEGORIES));
            (level * (1.0 + 0.6 * angle.sin()) * (random.f64() + random.f64())).round()
        };
        history.write(row, 0, &name)?.write_row(row, 1, (0..WEEKS).map(sold))?;
    }
    let mut settings = sheet(&mut workbook, "Settings", &["Setting", "Value"])?;
    settings.write(1, 0, "Budget")?.write(1, 1, (0.5 * worth).round())?;
    [items, history, settings].into_iter().for_each(|sheet| workbook.push_worksheet(sheet));
    workbook.save(&path)?;
    Ok(path)
}

/// `other` is a build to plan the season with as well, such as a release's.
pub fn run(other: Option<&str>) -> Result<()> {
    println!(
        "| Items | Output | Other build's season | Season | Repeated order |\n|--:|---|--:|--:|--:|"
    );
    for size in SIZES {
        let (input, runs) = ([made(size)?], if size > 20_000 { 1 } else { 3 });
        for (output, is_json) in [("JSON", true), ("Workbook", false)] {
            let time = |program: &str, settings: &[&str]| {
                measure(program.as_ref(), &input, settings, is_json, runs)
            };
            let theirs = other.map(|other| time(other, &FORECAST)).transpose()?.unwrap_or_default();
            println!(
                "| {size} | {output} | {theirs} | {} | {} |",
                time(PROGRAM, &FORECAST)?,
                time(PROGRAM, &REPEATED)?
            );
        }
    }
    Ok(())
}
