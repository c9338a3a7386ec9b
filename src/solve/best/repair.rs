//! From a fractional plan to a real one: round, mend the broken rows, then spend what is left.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::draft::Draft;
use super::relax::Relaxation;
use super::space::{Choice, FAMILIES, Space};
use super::work::Work;
use crate::model::{Packs, Span};

/// A move closes at least this share of a gap, so that huge orders take few moves.
const LEAST_STEP: f64 = 1.0 / 16.0;
/// Finding and queueing an item's best move, in units of work.
const MOVE_WORK: usize = 6;

pub(super) fn rounded<'a>(space: &'a Space<'a>, relaxation: &Relaxation) -> Draft<'a> {
    let is_used: Vec<bool> =
        (0..space.supplier_count()).map(|s| relaxation.leans_to_use(s)).collect();
    // Money saved by rounding down pays for rounding a later item of the same category up.
    let mut saved = vec![0.0; space.limits.len()];
    let round = |item: usize| {
        let terms = &space.buy.items[item];
        if terms.supplier.is_some_and(|id| !is_used[id.0]) {
            return 0;
        }
        let (span, part) = relaxation.blends[item].straddle(space, item);
        let step = terms.spend(terms.units(span.high)) - terms.spend(terms.units(span.low));
        let saved = &mut saved[space.rows(item)[2]];
        *saved += part * step;
        if *saved < step * (1.0 - 1e-9) {
            return span.low;
        }
        *saved -= step;
        span.high
    };
    let packs = (0..space.item_count()).map(round).collect();
    Draft::new(space, packs, is_used)
}

/// Mends a draft greedily, giving up suppliers if it must. `None` if that finds no plan.
pub(super) fn repaired<'a>(
    mut draft: Draft<'a>,
    prices: &[f64],
    work: &mut Work,
) -> Option<Draft<'a>> {
    let space = draft.space;
    // Supplier rows come first: mending them may break the others, but not the other way round.
    while let Some(row) = { draft.broken_rows().next_back() } {
        if !mend(&mut draft, row, prices, work) {
            let supplier = weakest_supplier(&draft, row, prices)?;
            space.supplied_by(supplier).iter().for_each(|&item| draft.packs[item] = 0);
            draft = Draft::of_orders(space, draft.packs);
            work.add(space.item_count());
        }
    }
    fill(&mut draft, prices, work);
    Some(draft)
}

/// The supplier in a row that is worth least, among those that the plan can do without.
fn weakest_supplier(draft: &Draft, row: usize, prices: &[f64]) -> Option<usize> {
    let space = draft.space;
    let is_in_row = |&item: &usize| space.rows(item).contains(&row) && draft.packs[item] > 0;
    let worth = |supplier: usize| {
        let gain = |&item: &usize| {
            let prices = space.prices_for(item, prices);
            draft.current(item).value(&[prices[0], prices[1], prices[2], 0.0])
                - space.choice(item, 0).profit
        };
        space.supplied_by(supplier).iter().map(gain).sum::<f64>() - space.supplier_cost(supplier)
    };
    (0..space.supplier_count())
        .filter(|&supplier| {
            let items = space.supplied_by(supplier);
            draft.is_used[supplier]
                && (items.iter().any(is_in_row) || items.iter().all(|&item| draft.packs[item] == 0))
                && items.iter().all(|&item| space.tiers(item, Span::ZERO).next().is_some())
        })
        .map(|supplier| (supplier, worth(supplier)))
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

/// Applies the move of highest merit again and again, while `is_wanted` and any is left.
fn apply_greedily(
    draft: &mut Draft,
    items: Vec<usize>,
    work: &mut Work,
    is_wanted: impl Fn(&Draft) -> bool,
    best_move: impl Fn(&Draft, usize) -> Option<Move>,
) {
    work.add(MOVE_WORK * items.len());
    let mut patience = 10_000 + 200 * items.len();
    let mut moves: BinaryHeap<Move> =
        items.into_iter().filter_map(|item| best_move(draft, item)).collect();
    while is_wanted(draft) && patience > 0 {
        let Some(queued) = moves.pop() else { break };
        patience -= 1;
        work.add(MOVE_WORK);
        // Other moves have changed the room since this one was queued.
        let Some(fresh) = best_move(draft, queued.item) else { continue };
        if moves.peek().is_some_and(|next| next.merit > fresh.merit) {
            moves.push(fresh);
        } else {
            draft.set(fresh.item, fresh.packs);
            moves.extend(best_move(draft, fresh.item));
        }
    }
}

/// The best of an item's promising orders: a step either way, and each tier's start and peak.
fn best_move(
    draft: &Draft,
    item: usize,
    step: Packs,
    prices: &[f64; FAMILIES],
    merit: impl Fn(&Choice, &Choice) -> Option<f64>,
) -> Option<Move> {
    let space = draft.space;
    let now = draft.current(item);
    let mut best: Option<Move> = None;
    for tier in space.tiers(item, draft.span(item)) {
        let near = [now.packs.saturating_add(step), now.packs - step]
            .map(|packs| tier.span.nearest(packs));
        let peak = if tier.span.contains(now.packs) {
            now.packs
        } else {
            space.contenders(item, tier, prices).low
        };
        let mut last = now.packs;
        for packs in [near[0], near[1], peak] {
            if packs == now.packs || packs == last {
                continue;
            }
            last = packs;
            if let Some(merit) = merit(&now, &space.choice(item, packs))
                && best.as_ref().is_none_or(|best| merit > best.merit)
            {
                best = Some(Move { merit, item, packs });
            }
        }
    }
    best
}

/// How much of each family's row one more pack uses.
fn pack_uses(draft: &Draft, item: usize) -> [f64; FAMILIES] {
    let terms = &draft.space.buy.items[item];
    let cost = terms.pack_cost();
    [cost, terms.unit_size * terms.pack_size, cost, cost]
}

/// Whether a move leaves every row of these families unbroken, or at least no worse.
fn keeps(
    draft: &Draft,
    item: usize,
    now: &Choice,
    next: &Choice,
    families: std::ops::Range<usize>,
) -> bool {
    let rows = draft.space.rows(item);
    families.into_iter().all(|f| next.uses[f] - now.uses[f] <= draft.room[rows[f]].max(0.0))
}

fn mend(draft: &mut Draft, row: usize, prices: &[f64], work: &mut Work) -> bool {
    let space = draft.space;
    let family = space.family_of(row);
    let guarded = if family == 3 { 0..0 } else { 0..FAMILIES };
    let cheapest_relief = |draft: &Draft, item: usize| {
        let excess = -draft.room[row];
        let step = ((LEAST_STEP * excess / pack_uses(draft, item)[family]) as Packs).max(1);
        let mut prices = space.prices_for(item, prices);
        prices[family] = 0.0;
        best_move(draft, item, step, &prices, |now, next| {
            let relief = (now.uses[family] - next.uses[family]).min(excess);
            (relief > 0.0 && keeps(draft, item, now, next, guarded.clone()))
                .then(|| (next.value(&prices) - now.value(&prices)) / relief)
        })
    };
    apply_greedily(
        draft,
        space.items_in(row),
        work,
        |draft| draft.room[row] < 0.0,
        cheapest_relief,
    );
    draft.room[row] >= 0.0
}

/// Makes every move that fits and earns more, those that earn most for their priced use first.
pub(super) fn fill(draft: &mut Draft, prices: &[f64], work: &mut Work) {
    let space = draft.space;
    let best_gain = |draft: &Draft, item: usize| {
        let (rows, uses) = (space.rows(item), pack_uses(draft, item));
        let fitting = (0..3).map(|f| draft.room[rows[f]] / uses[f]).fold(f64::INFINITY, f64::min);
        let scale = fitting.min(draft.packs[item] as f64 * LEAST_STEP);
        let prices = space.prices_for(item, prices);
        best_move(draft, item, ((LEAST_STEP * scale) as Packs).max(1), &prices, |now, next| {
            let gain = next.profit - now.profit;
            let priced_use = (0..3).map(|f| prices[f] * (next.uses[f] - now.uses[f])).sum::<f64>();
            (gain > 1e-12 * now.profit.abs() && keeps(draft, item, now, next, 0..FAMILIES))
                .then(|| gain / priced_use.max(1e-9))
        })
    };
    apply_greedily(draft, (0..space.item_count()).collect(), work, |_| true, best_gain);
}
