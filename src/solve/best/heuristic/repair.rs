//! Greedy repair: mend the rows that a plan breaks, then spend what is left.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use crate::model::{Packs, Span};
use crate::solve::best::assignment::Assignment;
use crate::solve::best::choice::{Choice, FAMILIES};
use crate::solve::best::work::Work;

/// Finding and queueing an item's best move, in units of work.
const MOVE_WORK: usize = 6;

/// Mends an assignment greedily, taking containers and giving up links and suppliers if it must. `None` if that finds no plan.
pub(crate) fn repaired<'a>(
    mut assignment: Assignment<'a>,
    prices: &[f64],
    work: &mut Work,
) -> Option<Assignment<'a>> {
    let problem = assignment.problem;
    // Supplier rows come first: mending them may break the others, but not the other way round.
    while let Some(row) = { assignment.broken_rows().next_back() } {
        if !mend(&mut assignment, row, prices, work) {
            let needed = Assignment::of_orders(problem, assignment.packs.clone());
            assignment = if problem.family_of(row) == 4
                && needed.room[row] > assignment.room[row] + 1e-6
            {
                needed
            } else {
                let given_up = weakest_link(&assignment, row, prices).or_else(|| {
                    Some(problem.supplied_by(weakest_supplier(&assignment, row, prices)?).to_vec())
                })?;
                given_up.into_iter().for_each(|item| assignment.packs[item] = 0);
                Assignment::of_orders(problem, assignment.packs)
            };
            work.add(problem.item_count());
        }
    }
    fill(&mut assignment, prices, work);
    Some(assignment)
}

/// What some items' orders are worth at the shared prices. `None` if the plan cannot do without them.
fn worth(
    assignment: &Assignment,
    items: impl Iterator<Item = usize>,
    prices: &[f64],
) -> Option<f64> {
    let problem = assignment.problem;
    let gain = |item: usize| {
        let prices = problem.prices_for(item, prices);
        problem.tiers(item, Span::ZERO).next()?;
        Some(
            assignment.current(item).value(&[prices[0], prices[1], prices[2], 0.0, 0.0])
                - problem.choice(item, 0).profit,
        )
    };
    items.map(gain).sum()
}

fn is_ordered_in(assignment: &Assignment, row: usize, item: usize) -> bool {
    assignment.problem.rows(item).contains(&row) && assignment.packs[item] > 0
}

/// The items of the link in a row that is worth least. Leaving one out never helps a minimum.
fn weakest_link(assignment: &Assignment, row: usize, prices: &[f64]) -> Option<Vec<usize>> {
    let links = assignment.problem.grouping.links.iter().filter(|link| {
        assignment.problem.family_of(row) != 3
            && link.members().any(|item| is_ordered_in(assignment, row, item))
    });
    let valued = links.filter_map(|link| Some((link, worth(assignment, link.members(), prices)?)));
    Some(valued.min_by(|a, b| a.1.total_cmp(&b.1))?.0.members().collect())
}

/// The supplier in a row that is worth least, among those that the plan can do without.
fn weakest_supplier(assignment: &Assignment, row: usize, prices: &[f64]) -> Option<usize> {
    let problem = assignment.problem;
    let is_in_row = |&item: &usize| is_ordered_in(assignment, row, item);
    (0..problem.supplier_count())
        .filter(|&supplier| {
            let items = problem.supplied_by(supplier);
            assignment.is_used[supplier]
                && (items.iter().any(is_in_row)
                    || items.iter().all(|&item| assignment.packs[item] == 0))
        })
        .filter_map(|supplier| {
            let gain = worth(assignment, problem.supplied_by(supplier).iter().copied(), prices)?;
            Some((
                supplier,
                gain - problem.supplier_cost(supplier, assignment.containers[supplier]),
            ))
        })
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(supplier, _)| supplier)
}

struct Move {
    merit: f64,
    item: usize,
    packs: Packs,
}

impl Ord for Move {
    fn cmp(&self, other: &Self) -> Ordering {
        self.merit.total_cmp(&other.merit).then(other.item.cmp(&self.item))
    }
}

impl PartialOrd for Move {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Move {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Move {}

/// Fewer are not worth a second core.
const FEWEST_SHARED_ITEMS: usize = 10_000;
/// After so many queued moves in a row that no longer fit, a long queue is made anew.
const MISSES_BEFORE_SIFTING: usize = 500;

/// Applies the move of highest merit again and again, while `is_wanted` and any is left.
fn apply_greedily(
    assignment: &mut Assignment,
    items: Vec<usize>,
    work: &mut Work,
    is_wanted: impl Fn(&Assignment) -> bool,
    best_move: impl Fn(&Assignment, usize) -> Option<Move> + Sync,
) {
    work.add(MOVE_WORK * items.len());
    let parameters = &assignment.problem.parameters;
    let mut patience = parameters.repair_moves + parameters.repair_moves_per_item * items.len();
    let queue = |assignment: &Assignment, items: Vec<usize>| {
        let first_move = |item: usize| best_move(assignment, item);
        BinaryHeap::from(if items.len() < FEWEST_SHARED_ITEMS {
            items.into_iter().filter_map(first_move).collect::<Vec<_>>()
        } else {
            items.into_par_iter().filter_map(first_move).collect()
        })
    };
    let (mut moves, mut misses) = (queue(assignment, items), 0);
    while is_wanted(assignment) && patience > 0 {
        let Some(queued) = moves.pop() else { break };
        patience -= 1;
        work.add(MOVE_WORK);
        // Other moves have changed the room since this one was queued.
        let Some(fresh) = best_move(assignment, queued.item) else {
            misses += 1;
            if misses == MISSES_BEFORE_SIFTING && moves.len() >= FEWEST_SHARED_ITEMS {
                // The room is used up for most items. Finding those in item order is far quicker.
                let mut items: Vec<usize> = moves.iter().map(|queued| queued.item).collect();
                items.sort_unstable();
                work.add(MOVE_WORK * items.len());
                moves = queue(assignment, items);
            }
            continue;
        };
        misses = 0;
        if moves.peek().is_some_and(|next| next.merit > fresh.merit) {
            moves.push(fresh);
        } else {
            assignment.set(fresh.item, fresh.packs);
            moves.extend(best_move(assignment, fresh.item));
        }
    }
}

/// The best of an item's promising orders: a step either way, and each tier's start and peak.
fn best_move(
    assignment: &Assignment,
    item: usize,
    step: Packs,
    prices: &[f64; FAMILIES],
    merit: impl Fn(&Choice, &Choice) -> Option<f64>,
) -> Option<Move> {
    let problem = assignment.problem;
    let now = assignment.current(item);
    let mut best: Option<Move> = None;
    for tier in problem.tiers(item, assignment.span(item)) {
        let near = [now.packs.saturating_add(step), now.packs - step]
            .map(|packs| tier.span.nearest(packs));
        let peak = if tier.span.contains(now.packs) {
            now.packs
        } else {
            problem.contenders(item, tier, prices, 0.0).low
        };
        let mut last = now.packs;
        for packs in [near[0], near[1], peak] {
            if packs == now.packs || packs == last || !assignment.keeps_link(item, packs) {
                continue;
            }
            last = packs;
            if let Some(merit) = merit(&now, &problem.choice(item, packs))
                && best.as_ref().is_none_or(|best| merit > best.merit)
            {
                best = Some(Move { merit, item, packs });
            }
        }
    }
    best
}

/// Whether a move leaves every row of these families unbroken, or at least no worse.
fn keeps(
    assignment: &Assignment,
    item: usize,
    now: &Choice,
    next: &Choice,
    families: std::ops::Range<usize>,
) -> bool {
    let rows = assignment.problem.rows(item);
    families.into_iter().all(|f| next.uses[f] - now.uses[f] <= assignment.room[rows[f]].max(0.0))
}

fn mend(assignment: &mut Assignment, row: usize, prices: &[f64], work: &mut Work) -> bool {
    let problem = assignment.problem;
    let family = problem.family_of(row);
    let guarded = if family == 3 { 0..0 } else { 0..FAMILIES };
    let cheapest_relief = |assignment: &Assignment, item: usize| {
        let excess = -assignment.room[row];
        let step = ((problem.parameters.least_step * excess / problem.pack_uses(item)[family])
            as Packs)
            .max(1);
        let mut prices = problem.prices_for(item, prices);
        prices[family] = 0.0;
        best_move(assignment, item, step, &prices, |now, next| {
            let relief = (now.uses[family] - next.uses[family]).min(excess);
            (relief > 0.0 && keeps(assignment, item, now, next, guarded.clone()))
                .then(|| (next.value(&prices) - now.value(&prices)) / relief)
        })
    };
    apply_greedily(
        assignment,
        problem.items_in(row),
        work,
        |assignment| assignment.room[row] < 0.0,
        cheapest_relief,
    );
    assignment.room[row] >= 0.0
}

/// Makes every move that fits and earns more, those that earn most for their priced use first.
pub(crate) fn fill(assignment: &mut Assignment, prices: &[f64], work: &mut Work) {
    let problem = assignment.problem;
    let best_gain = |assignment: &Assignment, item: usize| {
        let (rows, uses) = (problem.rows(item), problem.pack_uses(item));
        let fitting = [0, 1, 2, 4]
            .map(|f| assignment.room[rows[f]] / uses[f])
            .into_iter()
            .fold(f64::INFINITY, f64::min);
        let scale = fitting.min(assignment.packs[item] as f64 * problem.parameters.least_step);
        let prices = problem.prices_for(item, prices);
        best_move(
            assignment,
            item,
            ((problem.parameters.least_step * scale) as Packs).max(1),
            &prices,
            |now, next| {
                let gain = next.profit - now.profit;
                let priced_use = [0, 1, 2, 4]
                    .map(|f| prices[f] * (next.uses[f] - now.uses[f]))
                    .iter()
                    .sum::<f64>();
                (gain > 1e-12 * now.profit.abs() && keeps(assignment, item, now, next, 0..FAMILIES))
                    .then(|| gain / priced_use.max(1e-9))
            },
        )
    };
    apply_greedily(assignment, (0..problem.item_count()).collect(), work, |_| true, best_gain);
}
