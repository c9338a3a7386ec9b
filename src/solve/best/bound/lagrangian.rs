//! The Lagrangian bound of a region: the prices of the shared limits at which it is lowest.
//!
//! At any prices of 0 or more, the value of the best answers plus the worth of the limits is at
//! least the profit of every plan. Column generation inside a moving box finds good prices.

use std::sync::Arc;

use rayon::prelude::*;

use super::master::{Column, Master};
use super::pricing::{Block, Pricer, Proposal, SupplierSolution, blocks};
use crate::model::{Money, Packs, Span};
use crate::solve::best::covering::{Pick, Picked};
use crate::solve::best::formulation::{CAPACITY_ROW, Formulation};
use crate::solve::best::region::Region;
use crate::solve::best::work::Work;

/// An item's orders in the fractional plan.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FractionalOrder {
    pub low: Packs,
    pub high: Packs,
    weighted_packs: f64,
    weight: f64,
}

impl FractionalOrder {
    const UNSEEN: Self = Self { low: 0, high: 0, weighted_packs: 0.0, weight: 0.0 };

    fn add(&mut self, packs: Packs, weight: f64) {
        self.low = if self.weight == 0.0 { packs } else { self.low.min(packs) };
        self.high = self.high.max(packs);
        self.weighted_packs += weight * packs as f64;
        self.weight += weight;
    }

    pub fn mean(&self) -> f64 {
        let mean = if self.weight > 0.0 { self.weighted_packs / self.weight } else { 0.0 };
        mean.clamp(self.low as f64, self.high as f64)
    }

    /// The two orders to round between, and how far the mix lies towards the higher one.
    /// They are neighbours where one tier holds the whole mix.
    pub fn straddle(&self, problem: &Formulation, item: usize) -> (Span, f64) {
        let mut span = Span { low: self.low, high: self.high };
        if span.low == span.high {
            return (span, 0.0);
        }
        let mean = self.mean();
        if problem.tiers(item, span).count() == 1 {
            let low = (mean as Packs).min(self.high - 1);
            span = Span { low, high: low + 1 };
        }
        (span, (mean - span.low as f64) / (span.high - span.low) as f64)
    }
}

pub(crate) struct Relaxation {
    pub bound: Money,
    /// The bound before suppliers' orders were made whole.
    pub fractional_bound: Money,
    /// By row.
    pub prices: Vec<f64>,
    pub suppliers: Vec<SupplierSolution>,
    /// By supplier, the share of the fractional plan that uses it.
    pub used_shares: Vec<f64>,
    /// By supplier, in the part that uses it.
    pub containers: Vec<FractionalOrder>,
    /// By link, in the part that uses its supplier.
    pub switches: Vec<FractionalOrder>,
    /// By item, in the part that uses its supplier and its link.
    pub fractional: Vec<FractionalOrder>,
}

pub(crate) struct ColumnGeneration<'a> {
    problem: &'a Formulation<'a>,
    blocks: Vec<Block>,
    rows: Vec<usize>,
    /// By priced row, the size of a price that matters.
    typical_prices: Vec<f64>,
    /// Whether suppliers' own prices are found only roughly, which leaves work for more regions.
    pub is_rough: bool,
}

impl<'a> ColumnGeneration<'a> {
    pub fn new(problem: &'a Formulation<'a>) -> Self {
        let mut rows = problem.shared_rows();
        rows.truncate(problem.parameters.most_priced_rows);
        let typical = |&row: &usize| {
            if row == CAPACITY_ROW { problem.buy.cost_per_size().unwrap_or(1.0) } else { 1.0 }
        };
        let typical_prices = rows.iter().map(typical).collect();
        // More blocks mean fewer rounds but a larger master.
        let count = if rows.len() > 1 { (4 * rows.len()).min(64 + rows.len()) } else { 2 };
        Self { problem, blocks: blocks(problem, count), rows, typical_prices, is_rough: false }
    }

    fn pricer<'b>(&'b self, region: &'b Region, prices: &'b [f64]) -> Pricer<'b> {
        let problem = self.problem;
        let accuracy = if self.is_rough {
            problem.parameters.rough_price_accuracy
        } else {
            problem.price_accuracy()
        };
        Pricer { problem, region, prices, accuracy }
    }

    fn proposals(
        &self,
        region: &Region,
        prices: &[f64],
        work: &mut Work,
    ) -> (Money, Vec<Proposal>) {
        let pricer = self.pricer(region, prices);
        let propose = |block| pricer.propose(block, |_| {});
        let proposals: Vec<Proposal> =
            if self.problem.item_count() >= self.problem.parameters.items_worth_threads {
                self.blocks.par_iter().map(propose).collect()
            } else {
                self.blocks.iter().map(propose).collect()
            };
        work.add(proposals.iter().map(|proposal| proposal.work + 4).sum());
        let worth: Money =
            self.rows.iter().map(|&row| prices[row] * self.problem.limits[row]).sum();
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
        let parameters = &self.problem.parameters;
        let mut centre: Arc<[f64]> = start.into();
        let (mut bound, mut best) = self.proposals(region, &centre, work);
        let profit_unit = best.iter().map(|proposal| proposal.profit.abs()).sum::<f64>().max(1.0);
        let units: Vec<f64> =
            self.rows.iter().map(|&row| self.problem.limits[row].max(1.0)).collect();
        let column = |(block, proposal): (usize, &Proposal)| {
            let uses = self.rows.iter().zip(&units).map(|(&row, unit)| proposal.uses[row] / unit);
            let entries = uses.enumerate().filter(|entry| entry.1 != 0.0);
            let entries = entries.chain([(self.rows.len() + block, 1.0)]).collect();
            Column { profit: proposal.profit / profit_unit, entries }
        };
        let limits: Vec<f64> =
            self.rows.iter().zip(&units).map(|(&r, u)| self.problem.limits[r] / u).collect();
        let mut master = Master::new(&limits, best.iter().enumerate().map(column).collect());
        // The prices of each round, from which its proposals can be made again.
        let mut rounds = vec![centre.clone()];
        let first_reach = if start.iter().any(|&price| price > 0.0) { 0.03 } else { 0.3 };
        let mut reach: Vec<f64> = self.typical_prices.iter().map(|p| first_reach * p).collect();
        for round in 0..parameters.most_rounds {
            for (at, &row) in self.rows.iter().enumerate() {
                let scale = units[at] / profit_unit;
                let lowest = (centre[row] - reach[at]).max(0.0);
                master.bound_price(at, lowest * scale, (centre[row] + reach[at]) * scale);
            }
            master.solve(parameters, work);
            let boxed = master.boxed_rows();
            let is_settled = bound - master.objective() * profit_unit <= accuracy * bound.abs();
            let has_run_away = reach.iter().zip(&self.typical_prices).any(|(r, p)| *r > 1e9 * p);
            let is_out_of_work = work.is_spent() && round >= parameters.least_rounds;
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
                let pricer = self.pricer(region, prices);
                relaxation.mix_in(
                    &pricer,
                    &self.blocks[proposal % self.blocks.len()],
                    weight,
                    work,
                );
            }
        }
        relaxation
    }

    fn unmixed(&self, bound: Money, prices: &[f64], proposals: &[Proposal]) -> Relaxation {
        let problem = self.problem;
        let mut relaxation = Relaxation {
            bound,
            fractional_bound: bound,
            prices: prices.to_vec(),
            suppliers: vec![SupplierSolution::default(); problem.supplier_count()],
            used_shares: vec![0.0; problem.supplier_count()],
            containers: vec![FractionalOrder::UNSEEN; problem.supplier_count()],
            switches: vec![FractionalOrder::UNSEEN; problem.grouping.links.len()],
            fractional: vec![FractionalOrder::UNSEEN; problem.item_count()],
        };
        for (block, proposal) in self.blocks.iter().zip(proposals) {
            for (&supplier, &answer) in block.suppliers.iter().zip(&proposal.suppliers) {
                relaxation.suppliers[supplier] = answer;
                relaxation.prices[problem.supplier_row(supplier)] = answer.price;
                if let Some(row) = problem.volume_row(supplier) {
                    relaxation.prices[row] = answer.volume_price;
                }
            }
        }
        relaxation
    }
}

impl Relaxation {
    fn mix_in(&mut self, pricer: &Pricer, block: &Block, weight: f64, work: &mut Work) {
        let least_weight = pricer.problem.parameters.least_weight;
        let fraction = |pick: &Pick| match pick.what {
            _ if weight * pick.weight <= least_weight => {}
            Picked::Item(item) => {
                self.fractional[item].add(pick.choice.packs, weight * pick.weight)
            }
            Picked::Link(link) => self.switches[link].add(pick.choice.packs, weight * pick.weight),
            Picked::Idle(_) => {}
        };
        let proposal = pricer.propose(block, fraction);
        work.add(proposal.work);
        for (&supplier, answer) in block.suppliers.iter().zip(&proposal.suppliers) {
            if answer.is_used {
                self.used_shares[supplier] += weight;
                self.containers[supplier].add(answer.containers, weight);
            }
        }
    }

    /// Whether some item is torn between tiers, such as between being stocked and not.
    pub fn spans_tiers(&self, problem: &Formulation) -> bool {
        let tiers = |(item, fraction): (usize, &FractionalOrder)| {
            problem.tiers(item, Span { low: fraction.low, high: fraction.high }).count()
        };
        self.fractional.iter().enumerate().map(tiers).any(|count| count > 1)
            || self.switches.iter().any(|switch| switch.low < switch.high)
    }

    pub fn leaning_containers(&self, supplier: usize) -> Packs {
        self.containers[supplier].mean().round() as Packs
    }

    pub fn leans_to_use(&self, supplier: usize) -> bool {
        self.used_shares[supplier] >= 0.5
    }
}
