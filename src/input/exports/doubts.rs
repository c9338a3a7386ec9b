//! Lines that would add up to a wrong history without showing it.

use std::collections::HashMap;

use super::order_lines::{Line, When};
use super::sales_columns::SalesSheet;
use crate::input::problem::{Problem, Problems};
use crate::model::Units;
use crate::sheet::At;

/// A lone day with this many times the sales of any other is more likely a count of stock.
const STOCK_COUNT_FACTOR: f64 = 5.0;

/// `lines` are by export.
pub(super) fn check(exports: &[SalesSheet], lines: &[Vec<Line>], problems: &mut Problems) {
    let days: Vec<HashMap<&When, Units>> = lines.iter().map(|lines| units_by_day(lines)).collect();
    let has_dates = days.iter().flat_map(HashMap::keys).any(|when| matches!(when, When::Day(_)));
    let busiest = days
        .iter()
        .filter(|days| days.len() > 1)
        .flat_map(HashMap::values)
        .copied()
        .reduce(f64::max);
    for ((export, lines), days) in exports.iter().zip(lines).zip(&days) {
        let sheet = export.headed.sheet;
        // Among dates, the history refuses such a cell. Alone, they would all be one period.
        let unreadable = lines.iter().find(|line| !line.is_void && line.when == When::Unreadable);
        if let Some((line, col)) = unreadable.zip(export.date).filter(|_| !has_dates) {
            let fault = Problem::error(
                "This cell could not be read as a date or a period.",
                "Give dates such as 2026-01-05.",
            );
            problems.add(fault.at(sheet, At { row: line.row, col }));
        }
        let is_huge =
            |busiest: Units| days.values().all(|&units| units > STOCK_COUNT_FACTOR * busiest);
        if days.len() == 1
            && export.date.is_some()
            && !export.is_of_orders()
            && busiest.is_some_and(is_huge)
        {
            let found = "This sheet was counted as sales, but has far more on its one date than any other day has.";
            let warning =
                Problem::warning(found, "If it is a count of stock, head its quantities On hand.");
            problems.add(Problem { leads: true, ..warning }.on(sheet));
        }
    }
}

fn units_by_day<'a>(lines: &'a [Line]) -> HashMap<&'a When<'a>, Units> {
    let mut days = HashMap::new();
    for line in lines.iter().filter(|line| !line.is_void) {
        *days.entry(&line.when).or_default() += line.units.unwrap_or(0.0);
    }
    days
}
