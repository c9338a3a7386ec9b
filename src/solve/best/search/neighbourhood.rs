//! Large neighbourhood search: improves a plan by searching a few dozen items at a time while the rest stay put.

use super::core::{Core, Market, Search};
use super::dynamic_programme;
use crate::model::Money;
use crate::solve::best::assignment::Assignment;
use crate::solve::best::formulation::NO_ROW;
use crate::solve::best::parameters::Pass;
use crate::solve::best::work::Work;

/// An item that could change, and how attractive its cheapest change is: lower is better.
struct Candidate {
    item: usize,
    loss: Money,
}

pub(crate) fn improve(
    assignment: &mut Assignment,
    prices: &[f64],
    tolerance: Money,
    seed: u64,
    work: &mut Work,
) {
    let problem = assignment.problem;
    let Pass { width, dense } = problem.parameters.neighbourhood_pass;
    let everything: Vec<usize> = (0..problem.item_count()).collect();
    let mut region = problem.whole();
    region.spans = everything.iter().map(|&item| assignment.span(item)).collect();
    let core =
        better_than(assignment, &everything, &mut Market::new(problem, &region, prices), 0, work);
    let mut market = Market::new(problem, &region, prices);
    let mut candidates: Vec<Candidate> = core
        .items
        .iter()
        .map(|item| Candidate { item: item.item, loss: item.alternatives[1].loss })
        .collect();
    candidates.sort_by(|a, b| a.loss.total_cmp(&b.loss));
    let mut by_row = vec![Vec::new(); problem.limits.len()];
    for candidate in &candidates {
        let rows = problem.rows(candidate.item);
        by_row[NO_ROW].push(candidate.item);
        rows[2..4]
            .iter()
            .filter(|&&row| row != NO_ROW)
            .for_each(|&row| by_row[row].push(candidate.item));
    }
    let mut best_packs = vec![0; problem.item_count()];
    core.base.iter().for_each(|&(item, packs)| best_packs[item] = packs);

    let mut random = fastrand::Rng::with_seed(seed);
    let mut idle_rounds = 0;
    while !work.is_spent() && idle_rounds < problem.parameters.patience_per_item * candidates.len()
    {
        let mut free = Vec::new();
        for _ in 0..random.usize(1..=3) {
            let anchor = by_row[NO_ROW][skewed(&mut random, candidates.len())];
            let pool = &by_row[problem.rows(anchor)[random.usize(2..4)]];
            free.extend((0..random.usize(8..24)).map(|_| pool[skewed(&mut random, pool.len())]));
            // Items away from their best order carry the losses that a better plan would shed.
            let strays = pool.iter().filter(|&&item| assignment.packs[item] != best_packs[item]);
            let strays: Vec<usize> = strays.copied().collect();
            work.add(pool.len() / 16);
            free.extend((0..strays.len().min(6)).map(|_| strays[random.usize(..strays.len())]));
        }
        let links: Vec<usize> =
            free.iter().filter_map(|&item| problem.grouping.link_of(item)).collect();
        free.extend(links.into_iter().flat_map(|link| problem.grouping.links[link].members()));
        free.sort_unstable();
        free.dedup();

        let core = better_than(assignment, &free, &mut market, dense, work);
        idle_rounds += 1;
        if let Some((_, changes)) =
            dynamic_programme::search(&core, width, tolerance / 16.0, work).plan
        {
            changes.into_iter().for_each(|(item, packs)| assignment.set(item, packs));
            idle_rounds = 0;
        }
    }
}

fn better_than(
    assignment: &Assignment,
    free: &[usize],
    market: &mut Market,
    dense: usize,
    work: &mut Work,
) -> Core {
    Core::new(
        assignment,
        free,
        market,
        Search { is_by_supplier: false, gap: &|ceiling| ceiling - assignment.profit, dense },
        work,
    )
}

/// A position below `count`, with early ones far more likely.
fn skewed(random: &mut fastrand::Rng, count: usize) -> usize {
    let draw = random.f64();
    (draw * draw * count as f64) as usize
}
