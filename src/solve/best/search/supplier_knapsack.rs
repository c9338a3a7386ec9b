//! Meets each supplier's minimum and fills its containers in whole orders, where the relaxation used fractions.
//!
//! Suppliers share no item, so what each one loses by this comes off the bound separately. That
//! does at once what branching would need a level of the tree per supplier for.

use super::core::{Core, Market, Search};
use super::dynamic_programme;
use crate::model::Money;
use crate::solve::best::assignment::Assignment;
use crate::solve::best::bound::Relaxation;
use crate::solve::best::parameters::Pass;
use crate::solve::best::region::{Region, SupplierState};
use crate::solve::best::work::Work;

/// Puts the whole orders into the assignment, and lowers the relaxation's bound by their losses.
/// Given the bound that is `enough`, it looks only for losses that matter on the way there.
pub(crate) fn make_whole(
    assignment: &mut Assignment,
    region: &Region,
    relaxation: &mut Relaxation,
    enough: Option<Money>,
    work: &mut Work,
) {
    let (problem, slack) = (assignment.problem, assignment.problem.parameters.supplier_slack);
    for supplier in 0..problem.supplier_count() {
        let answer = relaxation.suppliers[supplier];
        let is_as_priced = assignment.is_used[supplier]
            && answer.is_used
            && assignment.containers[supplier] == answer.containers;
        if !is_as_priced || answer.price + answer.volume_price == 0.0 {
            continue;
        }
        let items = problem.supplied_by(supplier);
        // Rounding every fraction up meets the minimum, and loses no more than this. So for volume.
        let rounding = |family: usize| {
            let step = |&item: &usize| {
                let fraction = relaxation.fractional[item];
                let is_torn = problem
                    .grouping
                    .link_of(item)
                    .is_some_and(|link| relaxation.switches[link].low == 0);
                let low = if is_torn { 0 } else { fraction.low };
                problem.choice(item, fraction.high).uses[family]
                    - problem.choice(item, low).uses[family]
            };
            items.iter().map(step).sum::<f64>()
        };
        let mut most_loss = answer.price * -rounding(3) + answer.volume_price * rounding(4);
        let (mut least_loss, mut negligible) = (0.0_f64, 0.0);
        if let Some(gap) = enough.map(|enough| relaxation.bound - enough) {
            negligible = slack * gap / problem.supplier_count() as f64;
            most_loss = most_loss.min(gap / (1.0 - 2.0 * slack)).min(answer.lead);
        }
        let is_rough = enough.is_some() || problem.has_rules_of_trade();
        for Pass { width, dense } in problem.parameters.supplier_passes[usize::from(is_rough)] {
            if most_loss <= 0.0 || least_loss >= (1.0 - 2.0 * slack) * most_loss - negligible {
                break;
            }
            let search = Search { is_by_supplier: true, gap: &|_| most_loss, dense };
            let core = Core::new(
                assignment,
                items,
                &mut Market::new(problem, region, &relaxation.prices),
                search,
                work,
            );
            let finding = dynamic_programme::search(&core, width, slack * most_loss, work);
            least_loss = least_loss.max(core.ceiling - finding.bound);
            if let Some((loss, changes)) = finding.plan {
                most_loss = loss;
                changes.into_iter().for_each(|(item, packs)| assignment.set(item, packs));
            }
        }
        // Another number of containers may lose less.
        let least_loss = least_loss.min(answer.lead);
        relaxation.suppliers[supplier].lead -= least_loss;
        // A supplier that may still be given up loses no more than it was worth.
        let is_forced = region.states[supplier] == SupplierState::Used;
        relaxation.bound -= if is_forced { least_loss } else { least_loss.min(answer.advantage) };
        relaxation.suppliers[supplier].advantage -= least_loss;
    }
}
