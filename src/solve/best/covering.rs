//! The price of one requirement, such as a minimum, at which its Lagrangian bound is lowest, and the
//! mix of orders that just meets it. The orders at each price may themselves come from such a search.

use super::choice::Choice;
use crate::model::Money;

/// A part of a fractional plan.
#[derive(Clone, Copy)]
pub(crate) struct Pick {
    pub what: Picked,
    pub choice: Choice,
    pub weight: f64,
}

#[derive(Clone, Copy)]
pub(crate) enum Picked {
    Item(usize),
    /// An item whose link or supplier is left out.
    Idle(usize),
    /// Its choice has 1 pack if it is ordered.
    Link(usize),
}

/// The best orders at one price.
#[derive(Default)]
pub(crate) struct Trial {
    pub price: f64,
    pub picks: Vec<Pick>,
    /// Without this price.
    pub value: Money,
    /// How much more an inner search has not ruled out.
    pub doubt: Money,
    pub inner_price: f64,
    /// Towards the requirement.
    pub amount: f64,
}

/// Trials at a lower and a higher price. An order that is best at both is best between them.
pub(crate) type Bracket<'a> = Option<[&'a Trial; 2]>;

pub(crate) struct Requirement {
    pub need: f64,
    /// Taken off the bound.
    pub hurdle: Money,
    /// A bound this low is low enough.
    pub hopeless: Money,
    pub first_price: f64,
    pub accuracy: Money,
    pub steps: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Cover {
    /// No orders that meet the requirement are worth more.
    pub bound: Money,
    pub price: f64,
    pub inner_price: f64,
    /// Positions among the trials, with their weights.
    mix: [(usize, f64); 2],
}

impl Requirement {
    fn line(&self, trial: &Trial, price: f64) -> Money {
        trial.value + price * (trial.amount - self.need) - self.hurdle
    }

    /// `trials` starts with the one at price 0. It keeps those that are made, for other needs.
    pub fn cover(
        &self,
        trials: &mut Vec<Trial>,
        mut try_price: impl FnMut(f64, Bracket) -> Trial,
    ) -> Cover {
        let mut cover =
            Cover { bound: f64::INFINITY, price: 0.0, inner_price: 0.0, mix: [(0, 1.0), (0, 0.0)] };
        let note = |cover: &mut Cover, trial: &Trial| {
            let bound = self.line(trial, trial.price) + trial.doubt;
            if bound < cover.bound {
                (cover.bound, cover.price, cover.inner_price) =
                    (bound, trial.price, trial.inner_price);
            }
        };
        let (mut under, mut over) = (0, None::<usize>);
        for (at, trial) in trials.iter().enumerate() {
            note(&mut cover, trial);
            if trials[0].amount >= self.need {
                return cover;
            } else if trial.amount < self.need {
                under = if trial.price > trials[under].price { at } else { under };
            } else if over.is_none_or(|over| trial.price < trials[over].price) {
                over = Some(at);
            }
        }
        for _ in 0..self.steps {
            if cover.bound <= self.hopeless {
                break;
            }
            let low = &trials[under];
            let price = match over.map(|over| &trials[over]) {
                Some(high) => ((low.value - high.value) / (high.amount - low.amount)).max(0.0),
                None => (3.0 * low.price).max(self.first_price),
            };
            let bracket = over.map(|over| [low, &trials[over]]);
            let trial = try_price(
                price,
                bracket.filter(|ends| (low.price..=ends[1].price).contains(&price)),
            );
            note(&mut cover, &trial);
            if over.is_some() && self.line(&trial, price) - self.line(low, price) <= self.accuracy {
                break;
            }
            if trial.amount >= self.need {
                over = Some(trials.len())
            } else {
                under = trials.len()
            }
            trials.push(trial);
        }
        let (low, high) = (trials[under].amount, over.map(|over| trials[over].amount));
        let weight = high.map_or(0.0, |high| (self.need - low) / (high - low));
        Cover { mix: [(under, 1.0 - weight), (over.unwrap_or(under), weight)], ..cover }
    }
}

impl Cover {
    fn parts<'a>(&self, trials: &'a [Trial]) -> impl Iterator<Item = (&'a Trial, f64)> + use<'a> {
        let count = if self.mix[0].0 == self.mix[1].0 { 1 } else { 2 };
        self.mix.into_iter().take(count).map(|(at, weight)| (&trials[at], weight))
    }

    pub fn picks<'a>(&self, trials: &'a [Trial]) -> impl Iterator<Item = Pick> + use<'a> {
        self.parts(trials).flat_map(|(trial, weight)| {
            trial.picks.iter().map(move |pick| Pick { weight: weight * pick.weight, ..*pick })
        })
    }

    pub fn value(&self, trials: &[Trial]) -> Money {
        self.parts(trials).map(|(trial, weight)| weight * trial.value).sum()
    }
}
