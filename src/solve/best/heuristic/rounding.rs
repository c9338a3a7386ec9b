//! Rounds a fractional plan to whole packs. The result may still break a limit.

use crate::solve::best::assignment::Assignment;
use crate::solve::best::bound::Relaxation;
use crate::solve::best::formulation::Formulation;

pub(crate) fn rounded_plan<'a>(
    problem: &'a Formulation<'a>,
    relaxation: &Relaxation,
) -> Assignment<'a> {
    let is_used: Vec<bool> =
        (0..problem.supplier_count()).map(|s| relaxation.leans_to_use(s)).collect();
    // Money saved by rounding down pays for rounding a later item of the same category up.
    let mut saved = vec![0.0; problem.limits.len()];
    let round = |item: usize| {
        let terms = &problem.buy.items[item];
        if terms.supplier.is_some_and(|id| !is_used[id.0]) {
            return 0;
        }
        let (span, part) = relaxation.fractional[item].straddle(problem, item);
        let step = terms.spend(terms.units(span.high)) - terms.spend(terms.units(span.low));
        let saved = &mut saved[problem.rows(item)[2]];
        *saved += part * step;
        if *saved < step * (1.0 - 1e-9) {
            return span.low;
        }
        *saved -= step;
        span.high
    };
    let packs = (0..problem.item_count()).map(round).collect();
    Assignment::new(problem, packs, is_used)
}
