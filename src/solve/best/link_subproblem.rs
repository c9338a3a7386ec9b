//! The orders of a link's items, taken together: the best at given prices, and those near it.

use rustc_hash::FxHashMap;

use super::choice::{Choice, FAMILIES, ROUNDER};
use super::covering::{Cover, Pick, Picked, Requirement, Trial};
use super::formulation::Formulation;
use super::grouping::Link;
use crate::model::{Money, Packs, Span, Units};

/// One order for each item of a link.
#[derive(Clone)]
pub(crate) struct Assortment {
    pub packs: Vec<Packs>,
    pub total: Choice,
    pub value: Money,
}

pub(crate) struct Shortlist {
    /// The best first. Empty only if the link allows nothing.
    pub assortments: Vec<Assortment>,
    /// No other assortment is worth more, apart from those that use just what a better one does.
    pub unlisted: Money,
}

/// A link within a region, at some prices.
pub(crate) struct LinkSubproblem<'a> {
    pub problem: &'a Formulation<'a>,
    pub link: &'a Link,
    pub spans: &'a [Span],
    pub prices: &'a dyn Fn(usize) -> [f64; FAMILIES],
}

/// An assortment under way: its loss, uses and units, and the last of its orders.
#[derive(Clone, Copy)]
struct Partial {
    loss: Money,
    total: Choice,
    units: Units,
    parent: usize,
}

impl LinkSubproblem<'_> {
    fn trial(&self, bonus: Money, work: &mut usize) -> Trial {
        let mut trial = Trial {
            price: bonus,
            picks: Vec::with_capacity(self.link.items.len()),
            ..Trial::default()
        };
        for (item, span) in self.link.spans_when_on(self.spans) {
            let prices = (self.prices)(item);
            let choice = self.problem.best_with_bonus(item, span, &prices, bonus);
            trial.value += choice.value(&prices);
            trial.amount += self.problem.units(item, choice.packs);
            trial.picks.push(Pick { what: Picked::Item(item), choice, weight: 1.0 });
        }
        *work += 2 * trial.picks.len();
        trial
    }

    /// The bound on ordering the link, which must be possible.
    pub fn cover(&self, hopeless: Money, work: &mut usize) -> (Cover, Vec<Trial>) {
        let (parameters, first) =
            (&self.problem.parameters, &self.problem.buy.items[self.link.items[0].0]);
        let unit_cost = first.landed_cost(0.0);
        let minimum = Requirement {
            need: self.link.least_units,
            hurdle: 0.0,
            hopeless,
            first_price: 0.2 * unit_cost,
            accuracy: self.problem.price_accuracy() * unit_cost * self.link.least_units,
            steps: parameters.supplier_price_steps,
        };
        let mut trials = vec![self.trial(0.0, work)];
        (minimum.cover(&mut trials, |bonus, _| self.trial(bonus, work)), trials)
    }

    pub fn assortment(&self, packs: Vec<Packs>) -> Assortment {
        let mut assortment = Assortment { packs, total: Choice::NOTHING, value: 0.0 };
        for (item, &packs) in self.link.members().zip(&assortment.packs) {
            let choice = self.problem.choice(item, packs);
            assortment.total = assortment.total.plus(choice);
            assortment.value += choice.value(&(self.prices)(item));
        }
        assortment
    }

    /// The nearest orders that are allowed, raised where that loses least until they reach the minimum.
    pub fn completed(&self, packs: &[Packs], work: &mut usize) -> Vec<Packs> {
        let (problem, spans): (_, Vec<_>) =
            (self.problem, self.link.spans_when_on(self.spans).collect());
        let nearest = |(&(item, span), &packs): (&(usize, Span), &Packs)| {
            let allowed = problem.tiers(item, span).map(|tier| tier.span.nearest(packs));
            allowed.min_by_key(|other| other.abs_diff(packs)).unwrap_or(packs)
        };
        let mut packs: Vec<Packs> = spans.iter().zip(packs).map(nearest).collect();
        loop {
            let units: Units =
                spans.iter().zip(&packs).map(|(span, &n)| problem.units(span.0, n)).sum();
            let short = self.link.least_units - units;
            let raise = |(at, &(item, span)): (usize, &(usize, Span))| {
                let step =
                    (problem.parameters.least_step * short / problem.units(item, 1)) as Packs;
                let mut higher = problem.tiers(item, Span { low: packs[at] + 1, ..span });
                let next = higher.next()?.span.nearest(packs[at].saturating_add(step));
                let value = |packs| problem.choice(item, packs).value(&(self.prices)(item));
                let gained =
                    (problem.units(item, next) - problem.units(item, packs[at])).min(short);
                Some(((value(next) - value(packs[at])) / gained, at, next))
            };
            let raises = spans.iter().enumerate().filter(|_| short > 0.0).filter_map(raise);
            let Some((_, at, next)) = raises.max_by(|a, b| a.0.total_cmp(&b.0)) else {
                return packs;
            };
            packs[at] = next;
            *work += 2 * packs.len();
        }
    }

    /// `switch` says whether the link may be left out, and whether it may be ordered.
    pub fn shortlist(&self, switch: Span, dense: usize, work: &mut usize) -> Shortlist {
        let mut shortlist = Shortlist { assortments: Vec::new(), unlisted: f64::NEG_INFINITY };
        if switch.low == 0 {
            shortlist.assortments.push(self.assortment(vec![0; self.link.items.len()]));
        }
        if switch.high == 1 {
            self.list(&mut shortlist, dense, work);
        }
        shortlist.assortments.sort_by(|a, b| b.value.total_cmp(&a.value));
        shortlist
    }

    /// An item's orders near its best, with their losses, and the least loss of any other.
    fn near(
        &self,
        item: usize,
        span: Span,
        bonus: Money,
        dense: usize,
    ) -> (Vec<(Money, Choice)>, Money) {
        let (problem, prices) = (self.problem, (self.prices)(item));
        let value =
            |choice: &Choice| choice.value(&prices) + bonus * problem.units(item, choice.packs);
        let best = value(&problem.best_with_bonus(item, span, &prices, bonus));
        let (mut listed, mut beyond) = (Vec::new(), f64::INFINITY);
        for (from, direction, within) in problem.descents(item, span, &prices, bonus) {
            let orders = (0..=dense as Packs + 1).map(|distance| from + direction * distance);
            for (distance, packs) in orders.take_while(|&packs| within.contains(packs)).enumerate()
            {
                let choice = problem.choice(item, packs);
                let loss = (best - value(&choice)).max(0.0);
                if distance > dense {
                    beyond = beyond.min(loss)
                } else {
                    listed.push((loss, choice))
                }
            }
        }
        (listed, beyond)
    }

    /// A beam over the items, at the price of the minimum.
    fn list(&self, shortlist: &mut Shortlist, dense: usize, work: &mut usize) {
        let (problem, bonus) = (self.problem, self.cover(f64::NEG_INFINITY, work).0.price);
        let parameters = &problem.parameters;
        let width =
            (parameters.assortments_per_dense * (dense + 1)).min(parameters.most_assortments);
        let centre = self.trial(bonus, work);
        let mut least_dropped = f64::INFINITY;
        let mut stages =
            vec![vec![Partial { loss: 0.0, total: Choice::NOTHING, units: 0.0, parent: 0 }]];
        for (item, span) in self.link.spans_when_on(self.spans) {
            let (orders, beyond) =
                self.near(item, span, bonus, dense.min(2 + width / (4 * self.link.items.len())));
            let (mut next, mut positions) = (Vec::<Partial>::new(), FxHashMap::default());
            for (parent, before) in stages[stages.len() - 1].iter().enumerate() {
                for &(loss, choice) in &orders {
                    let (total, units) = (
                        choice.plus(before.total),
                        before.units + problem.units(item, choice.packs),
                    );
                    let partial = Partial { loss: before.loss + loss, total, units, parent };
                    // Of assortments that use the same, only the best matters. Sizes of one style often do.
                    let uses = [total.spend(), total.invoice(), total.volume(), units]
                        .map(|used| (used * 1e9 + ROUNDER).to_bits());
                    match *positions.entry(uses).or_insert(next.len()) {
                        at if at == next.len() => next.push(partial),
                        at if partial.loss < next[at].loss => next[at] = partial,
                        _ => {}
                    }
                }
                *work += orders.len();
            }
            least_dropped = least_dropped.min(beyond);
            if next.len() > width {
                let (_, first_dropped, _) =
                    next.select_nth_unstable_by(width, |a, b| a.loss.total_cmp(&b.loss));
                least_dropped = least_dropped.min(first_dropped.loss);
                *work += next.len();
                next.truncate(width);
            }
            stages.push(next);
        }
        shortlist.unlisted =
            centre.value + bonus * (centre.amount - self.link.least_units) - least_dropped;
        let last = &stages[stages.len() - 1];
        for (mut at, _) in
            last.iter().enumerate().filter(|end| end.1.units >= self.link.least_units)
        {
            let mut packs = vec![0; self.link.items.len()];
            for (stage, order) in stages[1..].iter().zip(&mut packs).rev() {
                (*order, at) = (stage[at].total.packs, stage[at].parent);
            }
            *work += 2 * packs.len();
            shortlist.assortments.push(self.assortment(packs));
        }
        // Among orders that are all worth the same, the beam may never reach the minimum.
        let packs: Vec<Packs> = centre.picks.iter().map(|pick| pick.choice.packs).collect();
        let packs = self.completed(&packs, work);
        if shortlist.assortments.iter().all(|assortment| assortment.packs != packs) {
            shortlist.assortments.push(self.assortment(packs));
        }
    }
}
