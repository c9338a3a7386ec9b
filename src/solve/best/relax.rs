//! The Lagrangian bound of a region: the prices of the shared limits at which it is lowest.
//!
//! At any prices of 0 or more, the value of the best answers plus the worth of the limits is at
//! least the profit of every plan. Column generation inside a moving box finds good prices.

use std::sync::Arc;

use rayon::prelude::*;

use super::master::{Column, Master};
use super::respond::{Block, Proposal, Responder, SupplierAnswer, blocks};
use super::space::{CAPACITY_ROW, Choice, Region, Space};
use super::work::Work;
use crate::model::{Money, Packs, Span};

/// The master's inverse is dense. Further categories are enforced by repair alone, at price 0.
const MOST_PRICED_ROWS: usize = 1500;
const MOST_ROUNDS: usize = 150;
const ITEMS_WORTH_THREADS: usize = 5_000;

/// An item's orders in the fractional plan.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blend {
    pub low: Packs,
    pub high: Packs,
    weighted_packs: f64,
    weight: f64,
}

impl Blend {
    const UNSEEN: Self = Self { low: 0, high: 0, weighted_packs: 0.0, weight: 0.0 };

    fn add(&mut self, packs: Packs, weight: f64) {
        if weight > 1e-9 {
            self.low = if self.weight == 0.0 { packs } else { self.low.min(packs) };
            self.high = self.high.max(packs);
            self.weighted_packs += weight * packs as f64;
            self.weight += weight;
        }
    }

    fn mean(&self) -> f64 {
        let mean = if self.weight > 0.0 { self.weighted_packs / self.weight } else { 0.0 };
        mean.clamp(self.low as f64, self.high as f64)
    }

    /// The two orders to round between, and how far the blend lies towards the higher one.
    /// They are neighbours where one tier holds the whole blend.
    pub fn straddle(&self, space: &Space, item: usize) -> (Span, f64) {
        let mut span = Span { low: self.low, high: self.high };
        if span.low == span.high {
            return (span, 0.0);
        }
        let mean = self.mean();
        if space.tiers(item, span).count() == 1 {
            let low = (mean as Packs).min(self.high - 1);
            span = Span { low, high: low + 1 };
        }
        (span, (mean - span.low as f64) / (span.high - span.low) as f64)
    }
}

pub(super) struct Relaxation {
    pub bound: Money,
    /// By row.
    pub prices: Vec<f64>,
    pub suppliers: Vec<SupplierAnswer>,
    /// By supplier, the share of the fractional plan that uses it.
    pub used_shares: Vec<f64>,
    pub blends: Vec<Blend>,
}

pub(super) struct Relaxer<'a> {
    space: &'a Space<'a>,
    blocks: Vec<Block>,
    rows: Vec<usize>,
    /// By priced row, the size of a price that matters.
    typical_prices: Vec<f64>,
}

impl<'a> Relaxer<'a> {
    pub fn new(space: &'a Space<'a>) -> Self {
        let mut rows = space.shared_rows();
        rows.truncate(MOST_PRICED_ROWS);
        let typical = |&row: &usize| {
            if row == CAPACITY_ROW { space.buy.cost_per_size().unwrap_or(1.0) } else { 1.0 }
        };
        let typical_prices = rows.iter().map(typical).collect();
        // More blocks mean fewer rounds but a larger master.
        let count = if rows.len() > 1 { (4 * rows.len()).min(64 + rows.len()) } else { 2 };
        Self { space, blocks: blocks(space, count), rows, typical_prices }
    }

    fn proposals(
        &self,
        region: &Region,
        prices: &[f64],
        work: &mut Work,
    ) -> (Money, Vec<Proposal>) {
        let responder = Responder { space: self.space, region, prices };
        let propose = |block| responder.propose(block, |_, _, _| {});
        let proposals: Vec<Proposal> = if self.space.item_count() >= ITEMS_WORTH_THREADS {
            self.blocks.par_iter().map(propose).collect()
        } else {
            self.blocks.iter().map(propose).collect()
        };
        work.add(proposals.iter().map(|proposal| proposal.work + 4).sum());
        let worth: Money = self.rows.iter().map(|&row| prices[row] * self.space.limits[row]).sum();
        (worth + proposals.iter().map(|p| p.value_bound).sum::<f64>(), proposals)
    }

    /// Lowers the bound from the `start` prices until it is within `accuracy` of its least value,
    /// as a share, or at most `enough`.
    pub fn relax(
        &self,
        region: &Region,
        start: &[f64],
        accuracy: f64,
        enough: Money,
        work: &mut Work,
    ) -> Relaxation {
        let mut centre: Arc<[f64]> = start.into();
        let (mut bound, mut best) = self.proposals(region, &centre, work);
        let profit_unit = best.iter().map(|proposal| proposal.profit.abs()).sum::<f64>().max(1.0);
        let units: Vec<f64> =
            self.rows.iter().map(|&row| self.space.limits[row].max(1.0)).collect();
        let column = |(block, proposal): (usize, &Proposal)| {
            let uses = self.rows.iter().zip(&units).map(|(&row, unit)| proposal.uses[row] / unit);
            let entries = uses.enumerate().filter(|entry| entry.1 != 0.0);
            let entries = entries.chain([(self.rows.len() + block, 1.0)]).collect();
            Column { profit: proposal.profit / profit_unit, entries }
        };
        let limits: Vec<f64> =
            self.rows.iter().zip(&units).map(|(&r, u)| self.space.limits[r] / u).collect();
        let mut master = Master::new(&limits, best.iter().enumerate().map(column).collect());
        // The prices of each round, from which its proposals can be made again.
        let mut rounds = vec![centre.clone()];
        let first_reach = if start.iter().any(|&price| price > 0.0) { 0.03 } else { 0.3 };
        let mut reach: Vec<f64> = self.typical_prices.iter().map(|p| first_reach * p).collect();
        for round in 0..MOST_ROUNDS {
            for (at, &row) in self.rows.iter().enumerate() {
                let scale = units[at] / profit_unit;
                let lowest = (centre[row] - reach[at]).max(0.0);
                master.bound_price(at, lowest * scale, (centre[row] + reach[at]) * scale);
            }
            master.solve(work);
            let boxed = master.boxed_rows();
            let is_settled = bound - master.objective() * profit_unit <= accuracy * bound.abs();
            let has_run_away = reach.iter().zip(&self.typical_prices).any(|(r, p)| *r > 1e9 * p);
            // A few rounds are always run, because rounding needs a mix that is roughly right.
            let is_out_of_work = work.is_spent() && round >= 15;
            if bound <= enough || (is_settled && boxed.is_empty()) || has_run_away || is_out_of_work
            {
                break;
            }
            if is_settled {
                boxed.iter().for_each(|&at| reach[at] *= 4.0);
                continue;
            }
            let mut prices = vec![0.0; centre.len()];
            for (at, &row) in self.rows.iter().enumerate() {
                prices[row] = (master.price(at) * profit_unit / units[at]).max(0.0);
            }
            let prices: Arc<[f64]> = prices.into();
            if rounds.len() > 1 && rounds.last() == Some(&prices) && boxed.is_empty() {
                break;
            }
            let (value, proposals) = self.proposals(region, &prices, work);
            proposals.iter().enumerate().for_each(|proposal| master.add(column(proposal)));
            rounds.push(prices.clone());
            if value < bound {
                (bound, best, centre) = (value, proposals, prices);
                boxed.iter().for_each(|&at| reach[at] *= 2.0);
            }
        }
        let mut relaxation = self.unmixed(bound, &centre, &best);
        if bound > enough {
            for (proposal, weight) in master.mix() {
                let prices = &rounds[proposal / self.blocks.len()];
                let responder = Responder { space: self.space, region, prices };
                relaxation.blend_in(
                    &responder,
                    &self.blocks[proposal % self.blocks.len()],
                    weight,
                    work,
                );
            }
        }
        relaxation
    }

    fn unmixed(&self, bound: Money, prices: &[f64], proposals: &[Proposal]) -> Relaxation {
        let space = self.space;
        let mut relaxation = Relaxation {
            bound,
            prices: prices.to_vec(),
            suppliers: vec![SupplierAnswer::default(); space.supplier_count()],
            used_shares: vec![0.0; space.supplier_count()],
            blends: vec![Blend::UNSEEN; space.item_count()],
        };
        for (block, proposal) in self.blocks.iter().zip(proposals) {
            for (&supplier, &answer) in block.suppliers.iter().zip(&proposal.suppliers) {
                relaxation.suppliers[supplier] = answer;
                relaxation.prices[space.supplier_row(supplier)] = answer.price;
            }
        }
        relaxation
    }
}

impl Relaxation {
    fn blend_in(&mut self, responder: &Responder, block: &Block, weight: f64, work: &mut Work) {
        let blend = |item: usize, choice: &Choice, part: f64| {
            self.blends[item].add(choice.packs, weight * part);
        };
        let proposal = responder.propose(block, blend);
        work.add(proposal.work);
        for (&supplier, answer) in block.suppliers.iter().zip(&proposal.suppliers) {
            if answer.is_used {
                self.used_shares[supplier] += weight;
            }
        }
    }

    /// Whether some item is torn between tiers, such as between being stocked and not.
    pub fn spans_tiers(&self, space: &Space) -> bool {
        let tiers = |(item, blend): (usize, &Blend)| {
            space.tiers(item, Span { low: blend.low, high: blend.high }).count()
        };
        self.blends.iter().enumerate().map(tiers).any(|count| count > 1)
    }

    pub fn leans_to_use(&self, supplier: usize) -> bool {
        self.used_shares[supplier] >= 0.5
    }
}
