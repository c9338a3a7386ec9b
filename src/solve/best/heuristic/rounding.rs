//! Rounds a fractional plan to whole packs. The result may still break a limit.

use crate::model::Packs;
use crate::solve::best::assignment::Assignment;
use crate::solve::best::bound::Relaxation;
use crate::solve::best::formulation::Formulation;
use crate::solve::best::link_subproblem::LinkSubproblem;
use crate::solve::best::region::Region;

pub(crate) fn rounded_plan<'a>(
    problem: &'a Formulation<'a>,
    region: &Region,
    relaxation: &Relaxation,
) -> Assignment<'a> {
    let is_used: Vec<bool> =
        (0..problem.supplier_count()).map(|s| relaxation.leans_to_use(s)).collect();
    let is_left_out = |item: usize| {
        problem.buy.items[item].supplier.is_some_and(|id| !is_used[id.0])
            || problem
                .grouping
                .link_of(item)
                .is_some_and(|link| relaxation.switches[link].mean() < 0.5)
    };
    // Money saved by rounding down pays for rounding a later item of the same category up.
    let mut saved = vec![0.0; problem.limits.len()];
    let round = |item: usize| {
        if is_left_out(item) {
            return 0;
        }
        let (span, part) = relaxation.fractional[item].straddle(problem, item);
        let step = problem.spend(item, span.high) - problem.spend(item, span.low);
        let saved = &mut saved[problem.rows(item)[2]];
        *saved += part * step;
        if *saved < step * (1.0 - 1e-9) {
            return span.low;
        }
        *saved -= step;
        span.high
    };
    let mut packs: Vec<Packs> = (0..problem.item_count()).map(round).collect();
    let prices = &|item| problem.prices_for(item, &relaxation.prices);
    for link in problem.grouping.links.iter().filter(|link| !is_left_out(link.items[0].0)) {
        let rounded: Vec<Packs> = link.members().map(|item| packs[item]).collect();
        let whole = LinkSubproblem { problem, link, spans: &region.spans, prices }
            .completed(&rounded, &mut 0);
        link.members().zip(whole).for_each(|(item, order)| packs[item] = order);
    }
    let containers =
        (0..problem.supplier_count()).map(|s| relaxation.leaning_containers(s)).collect();
    Assignment::new(problem, packs, is_used, containers)
}
