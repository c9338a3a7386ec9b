//! A small linear programme that mixes proposals, one whole proposal per block, within the rows.
//!
//! Its duals only suggest prices. Every bound is computed afresh from those prices, so rounding
//! error here can slow the search but cannot make a bound untrue.

use crate::solve::best::parameters::Parameters;
use crate::solve::best::work::Work;

/// Multiplications that take as long as one unit of work.
const FLOPS_PER_UNIT: usize = 24;

pub(crate) struct Column {
    pub profit: f64,
    /// Row and coefficient. Block `b` is row `rows + b`.
    pub entries: Vec<(usize, f64)>,
}

/// The revised simplex method with an explicit inverse.
///
/// Columns `2r` and `2r + 1` sell and buy room in row `r`. Their profits keep its price in a box.
pub(crate) struct Master {
    rows: usize,
    columns: Vec<Column>,
    basis: Vec<usize>,
    inverse: Vec<Vec<f64>>,
    values: Vec<f64>,
    duals: Vec<f64>,
}

impl Master {
    /// Starts from one proposal per block.
    pub fn new(limits: &[f64], first: Vec<Column>) -> Self {
        let rows = limits.len();
        let size = rows + first.len();
        let mut inverse = vec![vec![0.0; size]; size];
        let mut values = limits.to_vec();
        values.resize(size, 1.0);
        for (block, column) in first.iter().enumerate() {
            for &(row, used) in column.entries.iter().filter(|entry| entry.0 < rows) {
                inverse[row][rows + block] = -used;
                values[row] -= used;
            }
        }
        let mut basis = Vec::with_capacity(size);
        for (row, line) in inverse.iter_mut().enumerate() {
            line[row] = 1.0;
            let short = values[row] < 0.0;
            if short {
                values[row] = -values[row];
                line.iter_mut().for_each(|entry| *entry = -*entry);
            }
            basis.push(if row < rows { 2 * row + usize::from(short) } else { rows + row });
        }
        let trade = |row, sign| Column { profit: 0.0, entries: vec![(row, sign)] };
        let trades = (0..rows).flat_map(|row| [trade(row, 1.0), trade(row, -1.0)]);
        let columns = trades.chain(first).collect();
        Self { rows, columns, basis, inverse, values, duals: vec![0.0; size] }
    }

    pub fn bound_price(&mut self, row: usize, lowest: f64, highest: f64) {
        self.columns[2 * row].profit = lowest;
        self.columns[2 * row + 1].profit = -highest;
    }

    pub fn add(&mut self, column: Column) {
        self.columns.push(column);
    }

    pub fn price(&self, row: usize) -> f64 {
        self.duals[row]
    }

    pub fn objective(&self) -> f64 {
        self.in_use().map(|(column, weight)| self.columns[column].profit * weight).sum()
    }

    fn in_use(&self) -> impl Iterator<Item = (usize, f64)> {
        self.basis.iter().copied().zip(self.values.iter().copied()).filter(|&(_, v)| v > 1e-12)
    }

    /// Each proposal in the mix, counted in the order given, with its weight.
    pub fn mix(&self) -> impl Iterator<Item = (usize, f64)> {
        self.in_use()
            .filter_map(|(column, weight)| Some((column.checked_sub(2 * self.rows)?, weight)))
    }

    /// The rows whose price the box holds back.
    pub fn boxed_rows(&self) -> Vec<usize> {
        let trading =
            |&column: &usize| column < 2 * self.rows && self.columns[column].profit != 0.0;
        self.in_use().map(|(column, _)| column).filter(trading).map(|column| column / 2).collect()
    }

    fn gain(&self, column: usize) -> f64 {
        let Column { profit, entries } = &self.columns[column];
        profit - entries.iter().map(|&(row, used)| self.duals[row] * used).sum::<f64>()
    }

    pub fn solve(&mut self, parameters: &Parameters, work: &mut Work) {
        let size = self.basis.len();
        self.duals.fill(0.0);
        for (line, &column) in self.inverse.iter().zip(&self.basis) {
            add_scaled(&mut self.duals, line, self.columns[column].profit);
        }
        let mut flops = size * size;
        let mut shortlist: Vec<usize> = Vec::new();
        // The cap ends a cycle among degenerate bases.
        for _ in 0..50 + 10 * size {
            if shortlist.is_empty() {
                shortlist.extend(0..self.columns.len());
            }
            let was_complete = shortlist.len() == self.columns.len();
            let mut best = (0, 0.0);
            shortlist.retain(|&column| {
                flops += 2 * self.columns[column].entries.len();
                let gain = self.gain(column);
                if gain > best.1 {
                    best = (column, gain);
                }
                gain > parameters.least_reduced_profit
            });
            if shortlist.is_empty() {
                if was_complete {
                    break;
                }
            } else if !self.enter(best.0, best.1, parameters.least_pivot, &mut flops) {
                break;
            }
        }
        work.add(flops / FLOPS_PER_UNIT);
    }

    fn enter(&mut self, column: usize, gain: f64, least_pivot: f64, flops: &mut usize) -> bool {
        let entries = &self.columns[column].entries;
        let along = |line: &Vec<f64>| entries.iter().map(|&(row, used)| line[row] * used).sum();
        let direction: Vec<f64> = self.inverse.iter().map(along).collect();
        // The small addition breaks ties towards the largest, and so safest, pivot.
        let room = |at: usize| (self.values[at] + 1e-13) / direction[at];
        let blocking = (0..direction.len()).filter(|&at| direction[at] > least_pivot);
        let Some(leaving) = blocking.min_by(|&a, &b| room(a).total_cmp(&room(b))) else {
            return false;
        };
        *flops += 2 * direction.len() * entries.len();
        let step = self.values[leaving] / direction[leaving];
        let mut pivot_line = std::mem::take(&mut self.inverse[leaving]);
        pivot_line.iter_mut().for_each(|entry| *entry /= direction[leaving]);
        for (at, &rate) in direction.iter().enumerate() {
            if at != leaving && rate.abs() > 1e-15 {
                add_scaled(&mut self.inverse[at], &pivot_line, -rate);
                self.values[at] = (self.values[at] - rate * step).max(0.0);
                *flops += pivot_line.len() / 2;
            }
        }
        add_scaled(&mut self.duals, &pivot_line, gain);
        self.inverse[leaving] = pivot_line;
        self.values[leaving] = step;
        self.basis[leaving] = column;
        true
    }
}

fn add_scaled(sum: &mut [f64], line: &[f64], factor: f64) {
    sum.iter_mut().zip(line).for_each(|(total, entry)| *total += factor * entry);
}
