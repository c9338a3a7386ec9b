//! The core of a buy: the orders that could still be part of a better plan.
//!
//! At fixed prices a plan earns a ceiling less its losses. An order loses the value by which it
//! trails the item's best order, and a row loses the price of its unused room. So only orders
//! that lose less than the gap to the best known plan need to be searched.

use std::collections::BTreeMap;

use crate::model::{Money, Packs, Span};
use crate::solve::best::assignment::Assignment;
use crate::solve::best::choice::{Choice, FAMILIES};
use crate::solve::best::formulation::{Formulation, NO_ROW};
use crate::solve::best::link_subproblem::{Assortment, LinkSubproblem, Shortlist};
use crate::solve::best::region::Region;
use crate::solve::best::work::Work;

/// An order measured against the item's best one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alternative {
    /// For a link, a position in [`CoreItem::assortments`].
    pub packs: Packs,
    pub loss: Money,
    pub extra: [f64; FAMILIES],
}

/// An item, or a link by its first item.
pub(crate) struct CoreItem {
    pub item: usize,
    assortments: Vec<Vec<(usize, Packs)>>,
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
    /// Enforce only the rows of suppliers, and let the others count by their prices alone.
    pub is_by_supplier: bool,
    /// From the ceiling, the most that a plan may lose and still be of interest.
    pub gap: &'a dyn Fn(Money) -> Money,
    /// Each tier lists this many orders on either side of its best, and ever fewer beyond.
    pub dense: usize,
}

/// What the cores of one region at one set of prices share.
pub(crate) struct Market<'a> {
    problem: &'a Formulation<'a>,
    region: &'a Region,
    prices: &'a [f64],
    /// By link, each made when it is first needed.
    shortlists: BTreeMap<usize, Shortlist>,
}

impl<'a> Market<'a> {
    pub fn new(problem: &'a Formulation<'a>, region: &'a Region, prices: &'a [f64]) -> Self {
        Self { problem, region, prices, shortlists: BTreeMap::new() }
    }

    fn with_subproblem<T>(&self, link: usize, with: impl FnOnce(LinkSubproblem) -> T) -> T {
        let (problem, spans) = (self.problem, &self.region.spans);
        let prices = &|item| problem.prices_for(item, self.prices);
        with(LinkSubproblem { problem, link: &problem.grouping.links[link], spans, prices })
    }

    fn best(&mut self, item: usize, dense: usize, work: &mut Work) -> Choice {
        let (problem, spans) = (self.problem, &self.region.spans);
        let Some(at) = problem.grouping.link_of(item) else {
            return problem.best_choice(item, spans[item], &problem.prices_for(item, self.prices));
        };
        let link = &problem.grouping.links[at];
        if !self.shortlists.contains_key(&at) {
            let switch =
                problem.switch(link, spans).and_then(|left| left.overlap(self.region.switches[at]));
            let mut done = 0;
            let shortlist = self.with_subproblem(at, |subproblem| {
                subproblem.shortlist(switch.unwrap_or(Span::ZERO), dense, &mut done)
            });
            self.shortlists.insert(at, shortlist);
            work.add(done);
        }
        problem.choice(
            item,
            self.shortlists[&at].assortments[0].packs
                [link.items.partition_point(|other| other.0 < item)],
        )
    }
}

impl Core {
    /// Lets the `free` items move within the region while the rest of the assignment stays put. A
    /// link is free as a whole or not at all.
    pub fn new(
        assignment: &Assignment,
        free: &[usize],
        market: &mut Market,
        search: Search,
        work: &mut Work,
    ) -> Self {
        let (problem, prices) = (assignment.problem, market.prices);
        let mut positions = vec![None; problem.limits.len()];
        let mut rows: Vec<CoreRow> = Vec::new();
        let mut ceiling = assignment.profit;
        let mut bests = Vec::with_capacity(free.len());
        for &item in free {
            let best = market.best(item, search.dense, work);
            let now = assignment.current(item);
            ceiling += best.profit - now.profit;
            for (family, row) in problem.rows(item).into_iter().enumerate() {
                if row != NO_ROW
                    && assignment.room[row].is_finite()
                    && (!search.is_by_supplier || family >= 3)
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
        let base = free.iter().zip(&bests).map(|(&item, best)| (item, best.packs)).collect();
        let mut core = Self {
            ceiling,
            gap,
            listed_below: gap,
            base,
            items: Vec::new(),
            rows,
            dominance: problem.parameters.dominance,
        };
        // How much more the links' unlisted assortments could be worth than their best listed ones.
        let mut overshoot = 0.0;
        for (&item, best) in free.iter().zip(&bests) {
            let (alternatives, assortments) = match problem.grouping.link_of(item) {
                None => (
                    core.list(
                        assignment,
                        item,
                        market.region.spans[item],
                        best,
                        prices,
                        search.dense,
                    ),
                    Vec::new(),
                ),
                Some(link) if problem.grouping.links[link].items[0].0 == item => {
                    core.list_assortments(assignment, market, link, &mut overshoot)
                }
                Some(_) => continue,
            };
            work.add(10 + 4 * alternatives.len());
            if alternatives.len() > 1 {
                let rows = problem.rows(item).map(|row| positions[row]);
                core.items.push(CoreItem { item, assortments, rows, alternatives });
            }
        }
        core.listed_below -= overshoot;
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
        for (from, direction, within) in problem.descents(item, span, &prices, 0.0) {
            walk(from, direction, within);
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

    fn list_assortments(
        &mut self,
        assignment: &Assignment,
        market: &Market,
        at: usize,
        overshoot: &mut Money,
    ) -> (Vec<Alternative>, Vec<Vec<(usize, Packs)>>) {
        let (problem, shortlist) = (assignment.problem, &market.shortlists[&at]);
        let (link, best) = (&problem.grouping.links[at], &shortlist.assortments[0]);
        *overshoot += (shortlist.unlisted - best.value).max(0.0);
        // An assortment that is spread over categories meets more rows than an alternative can.
        if link.members().any(|item| problem.rows(item) != problem.rows(link.items[0].0)) {
            self.listed_below = self.listed_below.min(0.0);
            return Default::default();
        }
        self.listed_below = self.listed_below.min((best.value - shortlist.unlisted).max(0.0));
        let now = market.with_subproblem(at, |subproblem| {
            subproblem.assortment(link.members().map(|item| assignment.packs[item]).collect())
        });
        let is_new = now.value < best.value
            && shortlist.assortments.iter().all(|assortment| assortment.packs != now.packs);
        let mut listed: Vec<_> =
            shortlist.assortments.iter().chain(is_new.then_some(&now)).collect();
        listed.sort_by(|a, b| b.value.total_cmp(&a.value));
        listed.truncate(
            listed.partition_point(|assortment| best.value - assortment.value < self.gap),
        );
        let measure = |(packs, assortment): (Packs, &Assortment)| {
            let extra = std::array::from_fn(|family| {
                assortment.total.uses[family] - best.total.uses[family]
            });
            let orders = link.members().zip(assortment.packs.iter().copied()).collect();
            (Alternative { packs, loss: best.value - assortment.value, extra }, orders)
        };
        (0..).zip(listed).map(measure).unzip()
    }

    pub fn alternative_count(&self) -> usize {
        self.items.iter().map(|item| item.alternatives.len()).sum()
    }
}

impl CoreItem {
    pub fn orders(&self, alternative: usize) -> Vec<(usize, Packs)> {
        let packs = self.alternatives[alternative].packs;
        if self.assortments.is_empty() {
            vec![(self.item, packs)]
        } else {
            self.assortments[packs as usize].clone()
        }
    }

    /// The widest jump in spend between neighbouring alternatives.
    fn lumpiness(&self) -> Money {
        let mut spends: Vec<Money> = self.alternatives.iter().map(|other| other.extra[0]).collect();
        spends.sort_by(f64::total_cmp);
        spends.windows(2).map(|pair| pair[1] - pair[0]).fold(0.0, f64::max)
    }
}
