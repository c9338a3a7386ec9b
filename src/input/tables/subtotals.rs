//! Finds the rows that add up the rows below them. Reports of accounting programs tell such a group's
//! row from an item's only by its font or its indent.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::frame::{Frame, Record, amount};
use super::reading::Column;
use crate::input::cell::Evidence;
use crate::model::Share;

/// Groups must hold this share of a table's rows. Sums that agree by chance hold far fewer.
const LEAST_COVER: Share = 0.7;

/// Figures with fewer steps than this between them add up to each other by chance too often.
const LEAST_STEPS: i64 = 300;

/// Longer tables are lists of lines, and not reports.
const MOST_ROWS: u32 = 100_000;

fn common_factor(one: i64, other: i64) -> i64 {
    if other == 0 { one.abs() } else { common_factor(other, one % other) }
}

fn are_fine_enough(cents: &[i64]) -> bool {
    let step = cents.iter().fold(0, |step, &figure| common_factor(step, figure)).max(1);
    let filled = cents.iter().filter(|&&figure| figure != 0);
    2 * filled.clone().filter(|figure| figure.abs() / step >= LEAST_STEPS).count() > filled.count()
}

/// By row, whether it lies in a group that has no further groups in it.
fn members_of_inner_groups(cents: &[i64]) -> Vec<bool> {
    let (mut is_member, mut ends) =
        (vec![false; cents.len()], FxHashMap::from_iter([(0, cents.len())]));
    let (mut below, mut next_group) = (0, cents.len());
    for (at, &figure) in cents.iter().enumerate().rev() {
        let has_several =
            |end: &usize| cents[at + 1..*end].iter().filter(|&&own| own != 0).nth(1).is_some();
        if let Some(end) = ends
            .get(&(below - figure))
            .copied()
            .filter(|&end| figure != 0 && end <= next_group)
            .filter(has_several)
        {
            is_member[at + 1..end].fill(true);
            next_group = at;
        }
        below += figure;
        ends.insert(below, at);
    }
    is_member
}

/// The positions of the figures that are the sum of those below them, from the last one up.
fn sums_among(cents: &[i64]) -> Vec<usize> {
    let is_member = members_of_inner_groups(cents);
    let (mut sums, mut below, mut ends) = (Vec::new(), 0, FxHashSet::from_iter([0]));
    for (at, &figure) in cents.iter().enumerate().rev() {
        if figure != 0 && !is_member[at] && ends.contains(&(below - figure)) {
            sums.push(at);
        } else {
            below += figure;
            ends.insert(below);
        }
    }
    let filled = |at: &usize| cents[*at] != 0;
    let members = (0..cents.len()).filter(filled).filter(|&at| is_member[at]).count();
    let others = (0..cents.len()).filter(filled).count() - sums.len();
    if sums.len() >= 2 && members as f64 >= LEAST_COVER * others as f64 { sums } else { Vec::new() }
}

/// Their rows, in order. The column that shows the most of them counts.
pub(super) fn find(frame: Frame, columns: &[Column]) -> Vec<u32> {
    if frame.sheet.end_row() > MOST_ROWS || columns.iter().any(|column| column.profile.is_dates()) {
        return Vec::new();
    }
    let records: Vec<_> = frame.records().collect();
    let of_column = |column: &Column| {
        let evidence = frame.evidence(&[column.col]).or(Evidence::POINT);
        let figure = |record: &Record| {
            amount(&record.get(column.col)?, evidence).filter(|figure| figure.abs() < 1e11)
        };
        let cents: Vec<i64> = records
            .iter()
            .map(|record| (figure(record).unwrap_or(0.0) * 100.0).round() as i64)
            .collect();
        if are_fine_enough(&cents) { sums_among(&cents) } else { Vec::new() }
    };
    let figures = columns.iter().rev().filter(|column| column.profile.is_numeric()).take(8);
    let sums: Vec<Vec<usize>> = Vec::from_iter(figures).into_par_iter().map(of_column).collect();
    let sums = sums.into_iter().max_by_key(Vec::len).unwrap_or_default();
    sums.into_iter().rev().map(|at| records[at].index()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::testing::for_seeds;

    #[test]
    fn groups_are_found_at_every_level() {
        // A group of two groups, a group of one, and a group with two equal items.
        let cents = [1500, 700, 301, 399, 800, 111, 0, 689, 905, 905, 2407, 1001, 1001, 405];
        assert_eq!(sums_among(&cents), [10, 8, 4, 1, 0]);
    }

    #[test]
    fn plain_lists_have_no_groups() {
        for_seeds(2000, |random| {
            let price = random.i64(1..2000);
            let line = |_| {
                random.i64(1..40).pow(2) * if random.bool() { price } else { random.i64(1..2000) }
            };
            let mut cents: Vec<i64> = (0..12).map(line).collect();
            cents.sort_by_key(|&figure| -figure);
            assert!(!are_fine_enough(&cents) || sums_among(&cents).is_empty(), "{cents:?}");
        });
    }
}
