//! Method `best`: one optimiser for every item rule and shared limit. See `docs/method.md`.
//!
//! - `parameters`: every tolerance and effort limit
//! - `work`: counted effort
//! - `choice`: one order, with what it earns and uses
//! - `grouping`: groups as prepacks and links
//! - `formulation`: the buy as rows of limits and tiers of orders
//! - `best_order`: one item's best order at given prices
//! - `region`: a part of the search
//! - `covering`: the price of one minimum or volume
//! - `link_subproblem`: the orders of a link's items together
//! - `assignment`: a plan under construction
//! - `bound`: prices for the limits, and the bound that they prove
//! - `heuristic`: from a fractional plan to a good real one
//! - `search`: branch and bound, and the exact search of a core

mod assignment;
mod best_order;
mod bound;
mod choice;
mod covering;
mod formulation;
mod grouping;
mod heuristic;
mod link_subproblem;
mod parameters;
mod region;
mod search;
#[cfg(test)]
mod tests;
mod work;

pub(crate) use parameters::Parameters;
use rayon::prelude::*;

use self::choice::FAMILIES;
use self::formulation::Formulation;
use self::link_subproblem::LinkSubproblem;
use self::search::Tree;
use crate::model::{Buy, Group, GroupId, Item, Limit, Limits, Money, Packs, Span, Units};

pub(crate) struct Solution {
    pub orders: Vec<Units>,
    pub profit: Money,
    /// No plan earns more.
    pub bound: Money,
    /// For each limit, the profit that one more unit of slack would bring at the margin.
    pub prices: Vec<(Limit, f64)>,
    /// By supplier, the same for the room in its containers.
    pub volume_prices: Vec<f64>,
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
    tree.work.allow_in_all(
        parameters.work_limit / 100 * parameters.opening_percent[usize::from(tree.is_thrifty)],
    );
    tree.grow();
    if let Some(start) = start {
        tree.offer(&problem.packs(start.orders), &prices);
    }
    if tree.incumbent.is_none() {
        tree.offer(&vec![0; buy.items.len()], &prices);
    }
    tree.is_thrifty |= tree.incumbent.is_some() && tree.gap() > parameters.far_gap;
    if tree.is_thrifty {
        take_thrifty_turns(&mut tree, &parameters)
    } else {
        take_turns(&mut tree, &parameters)
    }

    let (bound, is_finished) = (tree.bound(), tree.is_finished());
    let plan = tree.incumbent.ok_or(if is_finished {
        NoSolution::Impossible
    } else {
        NoSolution::NotFound
    })?;
    let prices =
        buy.limits.all().map(|limit| (limit, plan.prices[problem.row_of(limit)])).collect();
    let volume_price = |supplier| problem.volume_row(supplier).map_or(0.0, |row| plan.prices[row]);
    let volume_prices = (0..problem.supplier_count()).map(volume_price).collect();
    Ok(Solution { orders: plan.orders, profit: plan.profit, bound, prices, volume_prices })
}

fn take_turns(tree: &mut Tree, parameters: &Parameters) {
    for turn in 1..=parameters.turns {
        let left = parameters.work_limit.saturating_sub(tree.work.done());
        tree.grow_and_improve(left / (parameters.turns + 1 - turn), turn == parameters.turns);
    }
}

/// Short turns, in two of three of which both cores grow the tree.
fn take_thrifty_turns(tree: &mut Tree, parameters: &Parameters) {
    let [usual, most] = parameters.thrifty_turns;
    let allowance = parameters.work_limit / 10;
    for turn in 1..=most {
        if tree.is_finished()
            || (turn > usual && tree.incumbent.is_some() && tree.gap() <= parameters.fair_gap)
        {
            break;
        }
        if turn % 3 == 0 {
            tree.grow_and_improve(allowance, turn % 2 == 0)
        } else {
            tree.grow_in_two(allowance)
        }
    }
}

/// The best orders when each unit of budget has a price. With no other limit, they are the best plan
/// for a budget of just their spend.
pub(crate) struct PricedBudget<'a> {
    problem: Formulation<'a>,
    /// By item, the lowest price yet at which it was not bought, and its profit then. No higher
    /// price has it bought.
    left_out: Vec<(f64, Money)>,
}

impl<'a> PricedBudget<'a> {
    pub fn new(buy: Buy<'a>) -> Self {
        let problem = Formulation::new(buy, Parameters::quick(buy.items.len()));
        Self { problem, left_out: vec![(f64::INFINITY, 0.0); buy.items.len()] }
    }

    /// Each item's spend and profit.
    pub fn items_at(&mut self, price: f64) -> impl Iterator<Item = (Money, Money)> {
        let problem = &self.problem;
        self.left_out.iter_mut().enumerate().map(move |(item, (from, idle_profit))| {
            if price >= *from {
                return (0.0, *idle_profit);
            }
            let choice = problem.best_choice(item, Span::ALL, &[price, 0.0, 0.0, 0.0, 0.0]);
            if choice.packs == 0 {
                (*from, *idle_profit) = (price, choice.profit);
            }
            (choice.spend(), choice.profit)
        })
    }
}

/// What a group can do on its own, with no shared limit.
pub(crate) struct GroupAlone {
    /// The best orders of its items. `None` if its rules contradict each other.
    pub orders: Option<Vec<Units>>,
    /// Whether its rules allow any order at all.
    pub can_order: bool,
}

/// One for each group, whose items are `members`.
pub(crate) fn groups_alone(buy: Buy, members: &[Vec<usize>]) -> Vec<GroupAlone> {
    let alone = |(group, members): (&Group, &Vec<usize>)| {
        let apart = |&at: &usize| Item {
            category: None,
            supplier: None,
            group: Some(GroupId(0)),
            ..buy.items[at].clone()
        };
        let items: Vec<Item> = members.iter().map(apart).collect();
        let limits = Limits { groups: vec![group.clone()], ..Limits::default() };
        let problem =
            Formulation::new(Buy { items: &items, limits: &limits, ..buy }, Parameters::quick(0));
        let mut region = problem.whole();
        if !problem.narrow(&mut region) {
            return GroupAlone { orders: None, can_order: false };
        }
        let (spans, free) = (&region.spans, [0.0; FAMILIES]);
        let mut packs: Vec<Packs> = (0..items.len())
            .map(|item| problem.best_choice(item, spans[item], &free).packs)
            .collect();
        if let Some(link) = problem.grouping.links.first() {
            let subproblem = LinkSubproblem { problem: &problem, link, spans, prices: &|_| free };
            let shortlist = subproblem.shortlist(
                region.switches[0],
                problem.parameters.neighbourhood_pass.dense,
                &mut 0,
            );
            link.members()
                .zip(&shortlist.assortments[0].packs)
                .for_each(|(item, &order)| packs[item] = order);
        }
        let can_order = (0..items.len())
            .any(|item| problem.tiers(item, spans[item]).any(|tier| tier.span.high > 0));
        GroupAlone { orders: Some(problem.orders(&packs)), can_order }
    };
    buy.limits.groups.par_iter().zip(members).map(alone).collect()
}
