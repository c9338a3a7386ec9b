//! Meets each binding supplier minimum in whole orders, where the relaxation used fractions.
//!
//! Suppliers share no item, so what each one loses by this comes off the bound separately. That
//! does at once what branching would need a level of the tree per supplier for.

use super::core::{Core, Search};
use super::dynamic_programme;
use crate::model::Span;
use crate::solve::best::assignment::Assignment;
use crate::solve::best::bound::Relaxation;
use crate::solve::best::formulation::{Region, SupplierState};
use crate::solve::best::parameters::Pass;
use crate::solve::best::work::Work;

/// Puts the whole orders into the assignment, and lowers the relaxation's bound by their losses.
pub(crate) fn make_whole(
    assignment: &mut Assignment,
    region: &Region,
    relaxation: &mut Relaxation,
    work: &mut Work,
) {
    let (problem, slack) = (assignment.problem, assignment.problem.parameters.supplier_slack);
    for supplier in 0..problem.supplier_count() {
        let answer = relaxation.suppliers[supplier];
        if !assignment.is_used[supplier] || !answer.is_used || answer.price == 0.0 {
            continue;
        }
        let items = problem.supplied_by(supplier);
        let free: Vec<(usize, Span)> =
            items.iter().map(|&item| (item, region.spans[item])).collect();
        // Rounding every fraction up meets the minimum, and loses no more than this.
        let rounded_up = |&item: &usize| {
            let fraction = relaxation.fractional[item];
            problem.choice(item, fraction.high).invoice()
                - problem.choice(item, fraction.low).invoice()
        };
        let mut most_loss = answer.price * items.iter().map(rounded_up).sum::<f64>();
        let mut least_loss: f64 = 0.0;
        for Pass { width, dense } in problem.parameters.supplier_passes {
            if least_loss >= (1.0 - 2.0 * slack) * most_loss {
                break;
            }
            let search = Search {
                only_row: Some(problem.supplier_row(supplier)),
                gap: &|_| most_loss,
                dense,
            };
            let core = Core::new(assignment, &free, &relaxation.prices, search, work);
            let finding = dynamic_programme::search(&core, width, slack * most_loss, work);
            least_loss = least_loss.max(core.ceiling - finding.bound);
            if let Some((loss, changes)) = finding.plan {
                most_loss = loss;
                changes.into_iter().for_each(|(item, packs)| assignment.set(item, packs));
            }
        }
        // A supplier that may still be given up loses no more than it was worth.
        let is_forced = region.states[supplier] == SupplierState::Used;
        relaxation.bound -= if is_forced { least_loss } else { least_loss.min(answer.advantage) };
        relaxation.suppliers[supplier].advantage -= least_loss;
    }
}
