//! Improves a plan by searching a few dozen items at a time while the rest stay put.

use super::beam;
use super::core::{Core, Search};
use super::draft::Draft;
use super::space::NO_ROW;
use super::work::Work;
use crate::model::{Money, Span};

const WIDTH: usize = 48;
const DENSE: usize = 4;
/// Rounds without a gain, for each item that could move, after which the search gives up.
const PATIENCE_PER_ITEM: usize = 8;

/// An item that could change, and how attractive its cheapest change is: lower is better.
struct Candidate {
    item: usize,
    loss: Money,
}

pub(super) fn polish(
    draft: &mut Draft,
    prices: &[f64],
    tolerance: Money,
    seed: u64,
    work: &mut Work,
) {
    let space = draft.space;
    let everything: Vec<(usize, Span)> =
        (0..space.item_count()).map(|item| (item, draft.span(item))).collect();
    let core = better_than(draft, &everything, prices, 0, work);
    let mut candidates: Vec<Candidate> = core
        .items
        .iter()
        .map(|item| Candidate { item: item.item, loss: item.alternatives[1].loss })
        .collect();
    candidates.sort_by(|a, b| a.loss.total_cmp(&b.loss));
    let mut by_row = vec![Vec::new(); space.limits.len()];
    for candidate in &candidates {
        let rows = space.rows(candidate.item);
        by_row[NO_ROW].push(candidate.item);
        rows[2..]
            .iter()
            .filter(|&&row| row != NO_ROW)
            .for_each(|&row| by_row[row].push(candidate.item));
    }
    let mut best_packs = vec![0; space.item_count()];
    core.base.iter().for_each(|&(item, packs)| best_packs[item] = packs);

    let mut random = fastrand::Rng::with_seed(seed);
    let mut idle_rounds = 0;
    while !work.is_spent() && idle_rounds < PATIENCE_PER_ITEM * candidates.len() {
        let mut free = Vec::new();
        for _ in 0..random.usize(1..=3) {
            let anchor = by_row[NO_ROW][skewed(&mut random, candidates.len())];
            let pool = &by_row[space.rows(anchor)[random.usize(2..4)]];
            free.extend((0..random.usize(8..24)).map(|_| pool[skewed(&mut random, pool.len())]));
            // Items away from their best order carry the losses that a better plan would shed.
            let strays = pool.iter().filter(|&&item| draft.packs[item] != best_packs[item]);
            let strays: Vec<usize> = strays.copied().collect();
            work.add(pool.len() / 16);
            free.extend((0..strays.len().min(6)).map(|_| strays[random.usize(..strays.len())]));
        }
        free.sort_unstable();
        free.dedup();
        let free: Vec<(usize, Span)> = free.into_iter().map(|item| everything[item]).collect();
        let core = better_than(draft, &free, prices, DENSE, work);
        idle_rounds += 1;
        if let Some((_, changes)) = beam::search(&core, WIDTH, tolerance / 16.0, work).plan {
            changes.into_iter().for_each(|(item, packs)| draft.set(item, packs));
            idle_rounds = 0;
        }
    }
}

fn better_than(
    draft: &Draft,
    free: &[(usize, Span)],
    prices: &[f64],
    dense: usize,
    work: &mut Work,
) -> Core {
    Core::new(
        draft,
        free,
        prices,
        Search { only_row: None, gap: &|ceiling| ceiling - draft.profit, dense },
        work,
    )
}

/// A position below `count`, with early ones far more likely.
fn skewed(random: &mut fastrand::Rng, count: usize) -> usize {
    let draw = random.f64();
    (draw * draw * count as f64) as usize
}
