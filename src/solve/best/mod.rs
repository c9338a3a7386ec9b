//! Method `best`: one optimiser for every item rule and shared limit. See `docs/method.md`.
//!
//! - `parameters`: every tolerance and effort limit
//! - `work`: counted effort
//! - `formulation`: the buy as rows of limits and tiers of orders
//! - `assignment`: a plan under construction
//! - `bound`: prices for the limits, and the bound that they prove
//! - `heuristic`: from a fractional plan to a good real one
//! - `search`: branch and bound, and the exact search of a core

mod assignment;
mod bound;
mod formulation;
mod heuristic;
mod parameters;
mod search;
#[cfg(test)]
mod tests;
mod work;

pub(crate) use parameters::Parameters;

use self::formulation::Formulation;
use self::search::Tree;
use crate::model::{Buy, Item, Limit, Money, Packs, Span, Units};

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
    parameters: Parameters,
    start: Option<Start>,
) -> Result<Solution, NoSolution> {
    let problem = Formulation::new(buy, parameters);
    let mut prices = vec![0.0; problem.limits.len()];
    for &(limit, price) in
        start.iter().flat_map(|start| start.prices).filter(|(limit, _)| !limit.is_minimum())
    {
        prices[problem.row_of(limit)] = price;
    }
    let mut tree = Tree::new(&problem, &prices);
    // The first region is searched before other plans are offered, so that it is always priced.
    tree.work.allow_in_all(parameters.work_limit / 100 * parameters.opening_percent);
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
    for turn in 1..=parameters.turns {
        let left = parameters.work_limit.saturating_sub(tree.work.done());
        tree.grow_and_improve(left / (parameters.turns + 1 - turn), turn == parameters.turns);
    }

    let (bound, is_finished) = (tree.bound(), tree.is_finished());
    let plan = tree.incumbent.ok_or(if is_finished {
        NoSolution::Impossible
    } else {
        NoSolution::NotFound
    })?;
    let prices =
        buy.limits.all().map(|limit| (limit, plan.prices[problem.row_of(limit)])).collect();
    Ok(Solution { orders: plan.orders, profit: plan.profit, bound, prices })
}

/// The spend and profit of the best orders when each unit of budget has this price. With no other
/// limit, they are the best plan for a budget of just that spend.
pub(crate) fn best_at_prices(buy: Buy) -> impl Fn(f64) -> (Money, Money) {
    let problem = Formulation::new(buy, Parameters::quick(buy.items.len()));
    move |price| {
        let choices = (0..problem.item_count())
            .map(|item| problem.best_choice(item, Span::ALL, &[price, 0.0, 0.0, 0.0]));
        choices.fold((0.0, 0.0), |(spend, profit), choice| {
            (spend + choice.spend(), profit + choice.profit)
        })
    }
}
