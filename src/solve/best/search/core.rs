//! The core of a buy: the orders that could still be part of a better plan.
//!
//! At fixed prices a plan earns a ceiling less its losses. An order loses the value by which it
//! trails the item's best order, and a row loses the price of its unused room. So only orders
//! that lose less than the gap to the best known plan need to be searched.

use crate::model::{Money, Packs, Span};
use crate::solve::best::assignment::Assignment;
use crate::solve::best::formulation::{Choice, FAMILIES, NO_ROW};
use crate::solve::best::work::Work;

/// An order measured against the item's best one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alternative {
    pub packs: Packs,
    pub loss: Money,
    pub extra: [f64; FAMILIES],
}

pub(crate) struct CoreItem {
    pub item: usize,
    /// By family, a position in [`Core::rows`].
    pub rows: [Option<usize>; FAMILIES],
    /// In ascending order of loss, so the item's best order is first.
    pub alternatives: Vec<Alternative>,
}

pub(crate) struct CoreRow {
    pub family: usize,
    pub price: f64,
    /// With every item at its best order.
    pub room: f64,
}

pub(crate) struct Core {
    /// The profit of a plan with no losses.
    pub ceiling: Money,
    /// The most that a plan may lose and still beat the best known one.
    pub gap: Money,
    /// Every order that loses less than this is listed.
    pub listed_below: Money,
    /// The best order of every item that may change.
    pub base: Vec<(usize, Packs)>,
    /// Those with the largest moves first, so that small ones are left to fill the room.
    pub items: Vec<CoreItem>,
    pub rows: Vec<CoreRow>,
    /// The parameter of that name.
    pub dominance: Money,
}

#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    /// Enforce just this row, and let the others count by their prices alone.
    pub only_row: Option<usize>,
    /// From the ceiling, the most that a plan may lose and still be of interest.
    pub gap: &'a dyn Fn(Money) -> Money,
    /// Each tier lists this many orders on either side of its best, and ever fewer beyond.
    pub dense: usize,
}

impl Core {
    /// Lets the `free` items move within their spans while the rest of the assignment stays put.
    pub fn new(
        assignment: &Assignment,
        free: &[(usize, Span)],
        prices: &[f64],
        search: Search,
        work: &mut Work,
    ) -> Self {
        let problem = assignment.problem;
        let mut positions = vec![None; problem.limits.len()];
        let mut rows: Vec<CoreRow> = Vec::new();
        let mut ceiling = assignment.profit;
        let mut bests = Vec::with_capacity(free.len());
        for &(item, span) in free {
            let best = problem.best_choice(item, span, &problem.prices_for(item, prices));
            let now = assignment.current(item);
            ceiling += best.profit - now.profit;
            for (family, row) in problem.rows(item).into_iter().enumerate() {
                if row != NO_ROW
                    && assignment.room[row].is_finite()
                    && search.only_row.is_none_or(|only| only == row)
                {
                    let at = *positions[row].get_or_insert_with(|| {
                        rows.push(CoreRow {
                            family,
                            price: prices[row],
                            room: assignment.room[row],
                        });
                        rows.len() - 1
                    });
                    rows[at].room -= best.uses[family] - now.uses[family];
                }
            }
            bests.push(best);
        }
        ceiling += rows.iter().map(|row| row.price * row.room).sum::<f64>();
        let gap = (search.gap)(ceiling);
        let base = free.iter().zip(&bests).map(|(&(item, _), best)| (item, best.packs)).collect();
        let mut core = Self {
            ceiling,
            gap,
            listed_below: gap,
            base,
            items: Vec::new(),
            rows,
            dominance: problem.parameters.dominance,
        };
        for (&(item, span), best) in free.iter().zip(&bests) {
            let alternatives = core.list(assignment, item, span, best, prices, search.dense);
            work.add(10 + 4 * alternatives.len());
            if alternatives.len() > 1 {
                let rows = problem.rows(item).map(|row| positions[row]);
                core.items.push(CoreItem { item, rows, alternatives });
            }
        }
        core.items.sort_by_cached_key(|item| std::cmp::Reverse(item.lumpiness().to_bits()));
        core
    }

    fn list(
        &mut self,
        assignment: &Assignment,
        item: usize,
        span: Span,
        best: &Choice,
        prices: &[f64],
        dense: usize,
    ) -> Vec<Alternative> {
        let problem = assignment.problem;
        let prices = problem.prices_for(item, prices);
        let measure = |packs| {
            let choice = problem.choice(item, packs);
            let extra = std::array::from_fn(|family| choice.uses[family] - best.uses[family]);
            Alternative {
                packs,
                loss: (best.value(&prices) - choice.value(&prices)).max(0.0),
                extra,
            }
        };
        let mut listed = vec![measure(best.packs)];
        let mut walk = |from: Packs, direction: Packs, within: Span| {
            let mut distance = 0;
            for count in 1.. {
                let packs = from + direction * distance;
                let Some(next) = within.contains(packs).then(|| measure(packs)) else { break };
                if next.loss >= self.gap {
                    break;
                }
                listed.push(next);
                if count == dense + 2 {
                    self.listed_below = self.listed_below.min(next.loss);
                }
                distance += if count < dense + 2 { 1 } else { 1 + distance / 3 };
            }
        };
        for tier in problem.tiers(item, span) {
            let pair = problem.contenders(item, tier, &prices);
            if pair.high > pair.low + 1 {
                // A convex tier is best at its ends, so losses grow inwards.
                walk(pair.low, 1, tier.span);
                walk(pair.high, -1, tier.span);
            } else {
                walk(pair.low, -1, tier.span);
                walk(pair.low + 1, 1, tier.span);
            }
        }
        if span.contains(assignment.packs[item]) {
            listed.extend(Some(measure(assignment.packs[item])).filter(|now| now.loss < self.gap));
        }
        listed.sort_by(|a, b| {
            let is_other = |alternative: &Alternative| alternative.packs != best.packs;
            a.loss.total_cmp(&b.loss).then((is_other(a), a.packs).cmp(&(is_other(b), b.packs)))
        });
        listed.dedup_by_key(|alternative| alternative.packs);
        listed
    }

    pub fn alternative_count(&self) -> usize {
        self.items.iter().map(|item| item.alternatives.len()).sum()
    }
}

impl CoreItem {
    /// The widest jump in spend between neighbouring alternatives.
    fn lumpiness(&self) -> Money {
        let mut spends: Vec<Money> = self.alternatives.iter().map(|other| other.extra[0]).collect();
        spends.sort_by(f64::total_cmp);
        spends.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max)
    }
}
