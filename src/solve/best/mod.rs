//! Method `best`: one optimiser for every item rule and shared limit. See `docs/method.md`.
//!
//! `space` states the problem. `relax` bounds it, with `respond`, `master` and `baskets`. `repair` and
//! `polish` find plans. `beam` searches a `core` exactly, guided by its `outlook`. `tree` runs
//! them all and splits what is left with `branch`.

mod baskets;
mod beam;
mod branch;
mod core;
mod draft;
mod master;
mod outlook;
mod polish;
mod relax;
mod repair;
mod respond;
mod space;
#[cfg(test)]
mod tests;
mod tree;
mod work;

use self::space::Space;
use self::tree::Tree;
use crate::model::{Buy, Item, Limit, Money, Packs, Span, Units};

/// How often branching and polishing, which run side by side, share what they found.
const TURNS: u64 = 4;
/// Up to here a buyer can check a plan by hand, so it is worth more work to make it exact.
const FEW_ITEMS: usize = 200;

/// When the search may stop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// The gap between plan and bound that is close enough, as a share of the profit.
    pub tolerance: f64,
    /// For each core, in evaluations of an item's profit or steps of like cost.
    pub work_limit: u64,
    /// Until this much work is done the search accepts no gap, so that small plans are exact.
    pub exact_work: u64,
}

impl Effort {
    /// For the plan itself. Half a millionth leaves room for rounding in the promised millionth.
    pub fn full(items: usize) -> Self {
        let work_limit = (22_000_000 + 3_500 * items.min(25_000) + 100 * items) as u64;
        let exact_work = if items <= FEW_ITEMS { 1_000_000 } else { 100_000 };
        Self { tolerance: 5e-7, work_limit, exact_work }
    }

    /// For the many plans behind a comparison, which need only be attainable and close.
    pub fn quick(items: usize) -> Self {
        let (tolerance, exact_work) = if items <= FEW_ITEMS { (5e-7, 100_000) } else { (2e-5, 0) };
        Self { tolerance, work_limit: 700_000, exact_work }
    }
}

pub(crate) struct Solution {
    pub orders: Vec<Units>,
    pub profit: Money,
    /// No plan earns more.
    pub bound: Money,
    /// For each limit, the profit that one more unit of slack would bring at the margin.
    pub prices: Vec<(Limit, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoSolution {
    Impossible,
    /// The work limit came first. A plan may still exist.
    NotFound,
}

/// A plan for similar limits, to start from. Its orders are ignored if they are not allowed.
#[derive(Clone, Copy)]
pub(crate) struct Start<'a> {
    pub orders: &'a [Units],
    pub prices: &'a [(Limit, f64)],
}

pub(crate) fn optimise(
    buy: Buy,
    effort: Effort,
    start: Option<Start>,
) -> Result<Solution, NoSolution> {
    let space = Space::new(buy);
    let mut prices = vec![0.0; space.limits.len()];
    for &(limit, price) in
        start.iter().flat_map(|start| start.prices).filter(|(limit, _)| !limit.is_minimum())
    {
        prices[space.row_of(limit)] = price;
    }
    let mut tree = Tree::new(&space, effort, &prices);
    // The first region is searched before other plans are offered, so that it is always priced.
    tree.work.allow_in_all(effort.work_limit / 100 * 40);
    tree.grow();
    if let Some(start) = start {
        let packs = |(item, &order): (&Item, &Units)| {
            if order > 0.0 { item.packs_reaching(order) } else { 0 }
        };
        tree.offer(&buy.items.iter().zip(start.orders).map(packs).collect::<Vec<Packs>>(), &prices);
    }
    if tree.incumbent.is_none() {
        tree.offer(&vec![0; buy.items.len()], &prices);
    }
    for turn in 1..=TURNS {
        let left = effort.work_limit.saturating_sub(tree.work.done());
        tree.grow_and_polish(left / (TURNS + 1 - turn), turn == TURNS);
    }

    let (bound, is_finished) = (tree.bound(), tree.is_finished());
    let plan = tree.incumbent.ok_or(if is_finished {
        NoSolution::Impossible
    } else {
        NoSolution::NotFound
    })?;
    let prices = buy.limits.all().map(|limit| (limit, plan.prices[space.row_of(limit)])).collect();
    Ok(Solution { orders: plan.orders, profit: plan.profit, bound, prices })
}

/// The spend and profit of the best orders when each unit of budget has this price. With no other
/// limit, they are the best plan for a budget of just that spend.
pub(crate) fn best_at_prices(buy: Buy) -> impl Fn(f64) -> (Money, Money) {
    let space = Space::new(buy);
    move |price| {
        let choices = (0..space.item_count())
            .map(|item| space.best_choice(item, Span::ALL, &[price, 0.0, 0.0, 0.0]));
        choices.fold((0.0, 0.0), |(spend, profit), choice| {
            (spend + choice.spend(), profit + choice.profit)
        })
    }
}
