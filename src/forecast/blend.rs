//! The shares of the candidates that would have erred least: none negative, and summing to 1.

use rayon::prelude::*;

use super::calendar::Step;
use super::tuning::{
    CASES_A_GROUP, GROUP_RIDGE, MILD_SWING, MOST_CASES, MOST_GROUPS, RIDGE, SHORTFALL_WEIGHT,
    SIZE_POWER, SMALL_MISS, TESTED_RANK,
};

use super::cases::{Case, Cases};
use super::parts::{Candidates, Source};
use super::weights::{Bins, ratio, weighted_sum};
use crate::model::{Share, Units};

pub(super) struct Blend {
    by_volatility: Bins,
    shares: Vec<Candidates>,
    /// By group, the largest swings of the yearly season that its cases put to the test.
    tested_swings: Vec<[f64; 2]>,
}

impl Blend {
    /// With nothing to learn from.
    pub fn of(shares: Candidates) -> Self {
        Self {
            by_volatility: Bins::new([0.0].into_iter(), 1),
            shares: vec![shares],
            tested_swings: vec![[MILD_SWING; 2]],
        }
    }

    /// There must be some cases.
    pub fn learn(cases: &Cases, step: Step) -> Self {
        let prior = &Candidates::prior(step);
        let prior_origins = (cases.horizon.cover as f64).sqrt();
        let trust = cases.origins / (cases.origins + prior_origins);
        let fitted = |cases: &[&Case], prior: &Candidates, ridge: f64, rounds: usize| {
            let learned = (0..rounds).fold(prior.all().to_vec(), |shares, _| {
                improved(cases, shares, prior.all(), ridge)
            });
            let mut shares = prior.clone();
            shares
                .all_mut()
                .iter_mut()
                .zip(learned)
                .for_each(|(share, learned)| *share += trust * (learned - *share));
            shares
        };
        let overall = fitted(&cases.all.iter().collect::<Vec<_>>(), prior, RIDGE, 3);
        let groups = MOST_GROUPS.min(1 + cases.all.len() / CASES_A_GROUP);
        let by_volatility = Bins::new(cases.all.iter().map(|case| case.volatility), groups);
        let of_group = |group: usize| {
            let members: Vec<&Case> = cases
                .all
                .iter()
                .filter(|case| by_volatility.of(case.volatility) == group)
                .collect();
            let shares = if groups == 1 {
                overall.clone()
            } else {
                fitted(&members, &overall, GROUP_RIDGE, 1)
            };
            (shares, tested_swings(members.into_iter(), step))
        };
        let (shares, tested_swings) = (0..groups).into_par_iter().map(of_group).unzip();
        Self { by_volatility, shares, tested_swings }
    }

    /// Quiet months cannot tell whether Christmas comes again. So a season that is far stronger than
    /// any in the cases is believed, whatever they made of weaker ones.
    pub fn shares_for(&self, volatility: f64, candidates: &Candidates, step: Step) -> Candidates {
        let group = self.by_volatility.of(volatility);
        let mut shares = self.shares[group].clone();
        let (swings, tested) = (candidates.swings(step), self.tested_swings[group]);
        let [pooled, own] = [0, 1].map(|kind| (swings[kind] / tested[kind] - 1.0).clamp(0.0, 1.0));
        shares.distrust(step, Source::None, pooled.max(own));
        shares.distrust(step, Source::Category, own);
        shares
    }

    pub fn shares(&self, volatility: f64) -> &Candidates {
        &self.shares[self.by_volatility.of(volatility)]
    }
}

/// What turns a squared miss into an absolute one.
fn weight_of_miss(forecast: Units, actual: Units) -> f64 {
    let side = if forecast < actual { SHORTFALL_WEIGHT } else { 1.0 };
    ratio(side, forecast.powf(SIZE_POWER) * ((forecast - actual).abs() + SMALL_MISS * forecast))
}

/// The factor on all these forecasts that would have erred least. The errors put any such bias right
/// later, so the shares must not be bent to do it.
fn best_scale(forecasts: Vec<(&Case, Units)>) -> f64 {
    (0..4).fold(1.0, |scale, _| {
        let (mut sold, mut expected) = (0.0, 0.0);
        for &(case, forecast) in &forecasts {
            let weight = case.weight * forecast * weight_of_miss(scale * forecast, case.actual);
            (sold, expected) = (sold + weight * case.actual, expected + weight * forecast);
        }
        ratio(sold, expected).clamp(0.5, 2.0)
    })
}

/// One round of reweighted least squares, which heads for the least absolute error.
fn improved(cases: &[&Case], mut shares: Vec<Share>, prior: &[Share], ridge: f64) -> Vec<Share> {
    let count = shares.len();
    let (mut products, mut misses) = (vec![vec![0.0; count]; count], vec![0.0; count]);
    let sample = || cases.iter().step_by((cases.len() / MOST_CASES) | 1);
    let scale = best_scale(
        sample().map(|case| (*case, weighted_sum(case.candidates.all(), &shares))).collect(),
    );
    for case in sample() {
        let (forecast, actual) =
            (weighted_sum(case.candidates.all(), &shares), case.actual / scale);
        let weight = case.weight * weight_of_miss(forecast, actual);
        misses
            .iter_mut()
            .zip(case.candidates.all())
            .for_each(|(miss, candidate)| *miss = candidate - actual);
        for (row, &miss) in products.iter_mut().zip(&misses) {
            row.iter_mut().zip(&misses).for_each(|(sum, other)| *sum += weight * miss * other);
        }
    }
    let of_prior: f64 =
        products.iter().zip(prior).map(|(row, share)| share * weighted_sum(row, prior)).sum();
    for (at, row) in products.iter_mut().enumerate() {
        row.iter_mut().for_each(|entry| *entry /= of_prior.max(1e-12));
        row[at] += ridge;
    }
    let slope = |at: usize| weighted_sum(&products[at], &shares) - ridge * prior[at];
    let mut slopes: Vec<f64> = (0..count).map(slope).collect();
    // Each step moves a share from the worst candidate in use to the best one.
    for _ in 0..600 {
        let by_slope = |a: &usize, b: &usize| slopes[*a].total_cmp(&slopes[*b]);
        let worst = (0..count).filter(|&at| shares[at] > 0.0).max_by(by_slope);
        let Some((best, worst)) = (0..count).min_by(by_slope).zip(worst) else { break };
        let gain = slopes[worst] - slopes[best];
        let curvature = products[best][best] + products[worst][worst] - 2.0 * products[best][worst];
        if gain < 1e-6 || curvature <= 0.0 {
            break;
        }
        let moved = (gain / curvature).min(shares[worst]);
        (shares[best], shares[worst]) = (shares[best] + moved, shares[worst] - moved);
        (0..count).for_each(|at| slopes[at] += moved * (products[best][at] - products[worst][at]));
    }
    shares
}

fn tested_swings<'a>(cases: impl Iterator<Item = &'a Case>, step: Step) -> [f64; 2] {
    let mut seen: Vec<[f64; 2]> =
        cases.filter(|case| case.is_seasonal).map(|case| case.candidates.swings(step)).collect();
    [0, 1].map(|kind| {
        seen.sort_unstable_by(|a, b| a[kind].total_cmp(&b[kind]));
        let usual_most = seen.get((TESTED_RANK * seen.len() as f64) as usize);
        usual_most.map_or(0.0, |swings| swings[kind]).max(MILD_SWING)
    })
}
