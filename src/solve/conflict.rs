//! Why a buy has no plan.

use std::collections::HashSet;

use super::best::{self, NoSolution, Parameters};
use crate::model::{Buy, GroupId, Item, Limit, Limits, rounding_slack};

/// Each test of whether a limit is part of a conflict is a search of its own.
const MOST_TRIALS: usize = 100;

#[derive(Debug, PartialEq)]
pub(crate) enum Conflict {
    /// Fixed orders and fill rates alone need more of one limit than there is.
    Overdrawn { limit: Limit, needed: f64, items: Vec<(usize, f64)> },
    /// These limits cannot all hold, given the items that must be ordered.
    Among { limits: Vec<Limit>, items: Vec<usize> },
    /// A group's rules cannot hold, given those of its items that must be ordered.
    InGroup { group: GroupId, items: Vec<usize> },
    /// The work limit came before any plan was found. One may still exist.
    NotFound,
}

fn is_forced(buy: Buy, item: usize) -> bool {
    buy.items[item].tiers(buy.objective).all(|tier| tier.span.low > 0)
}

pub(super) fn in_group(buy: Buy, group: GroupId, members: &[usize]) -> Conflict {
    let takes_part = |&item: &usize| is_forced(buy, item) || buy.items[item].fixed_order.is_some();
    Conflict::InGroup { group, items: members.iter().copied().filter(takes_part).collect() }
}

pub(super) fn explain(buy: Buy, failure: NoSolution) -> Conflict {
    if failure == NoSolution::NotFound {
        return Conflict::NotFound;
    }
    let forced: Vec<usize> = (0..buy.items.len()).filter(|&at| is_forced(buy, at)).collect();
    let mut ceilings = buy.limits.all().filter(|limit| !limit.is_minimum());
    ceilings
        .find_map(|limit| overdrawn(buy, &forced, limit))
        .unwrap_or_else(|| smallest_conflict(buy, forced))
}

fn forced_suppliers(buy: Buy, forced: &[usize]) -> Vec<bool> {
    let mut is_forced = vec![false; buy.limits.suppliers.len()];
    forced.iter().filter_map(|&at| buy.items[at].supplier).for_each(|id| is_forced[id.0] = true);
    is_forced
}

fn overdrawn(buy: Buy, forced: &[usize], limit: Limit) -> Option<Conflict> {
    let least = |item: &Item| {
        let uses =
            item.tiers(buy.objective).map(|tier| limit.used_by(item, item.units(tier.span.low)));
        uses.reduce(f64::min).unwrap_or(0.0)
    };
    let mut items: Vec<(usize, f64)> =
        forced.iter().map(|&at| (at, least(&buy.items[at]))).filter(|need| need.1 > 0.0).collect();
    items.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut needed: f64 = items.iter().map(|need| need.1).sum();
    if limit == Limit::Budget {
        let suppliers = buy.limits.suppliers.iter().zip(forced_suppliers(buy, forced));
        needed +=
            suppliers.filter(|(_, is_forced)| *is_forced).map(|(s, _)| s.order_cost).sum::<f64>();
    }
    let amount = buy.limits.amount(limit);
    (needed > amount + rounding_slack(amount)).then_some(Conflict::Overdrawn {
        limit,
        needed,
        items,
    })
}

/// Lifts each limit in turn, for good if there is still no plan without it.
fn smallest_conflict(buy: Buy, forced: Vec<usize>) -> Conflict {
    // Only forced items, and those that share a supplier or a group with one, take part.
    let groups: HashSet<usize> =
        forced.iter().filter_map(|&at| Some(buy.items[at].group?.0)).collect();
    let suppliers = forced_suppliers(buy, &forced);
    let takes_part = |&at: &usize| {
        forced.binary_search(&at).is_ok()
            || buy.items[at].supplier.is_some_and(|id| suppliers[id.0])
            || buy.items[at].group.is_some_and(|id| groups.contains(&id.0))
    };
    let items: Vec<Item> =
        (0..buy.items.len()).filter(takes_part).map(|at| buy.items[at].clone()).collect();
    let touches = |limit: Limit, item: &Item| limit.used_by(item, 1.0) > 0.0;
    // Any plan at all ends a trial.
    let parameters = Parameters { tolerance: f64::MAX, ..Parameters::quick(items.len()) };
    let is_impossible = |limits: &Limits| {
        best::optimise(Buy { items: &items, limits, ..buy }, parameters, None).err()
            == Some(NoSolution::Impossible)
    };
    let mut remaining = buy.limits.clone();
    let mut limits = Vec::new();
    let relevant = buy.limits.all().filter(|&limit| items.iter().any(|item| touches(limit, item)));
    for (trial, limit) in relevant.enumerate() {
        let lifted = remaining.without(limit);
        if trial < MOST_TRIALS && is_impossible(&lifted) {
            remaining = lifted;
        } else {
            limits.push(limit);
        }
    }
    let is_involved = |&at: &usize| limits.iter().any(|&limit| touches(limit, &buy.items[at]));
    let items = forced.into_iter().filter(is_involved).collect();
    Conflict::Among { limits, items }
}
