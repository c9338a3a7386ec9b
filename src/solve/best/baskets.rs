//! Meets each binding supplier minimum in whole orders, where the relaxation used fractions.
//!
//! Suppliers share no item, so what each one loses by this comes off the bound separately. That
//! does at once what branching would need a level of the tree per supplier for.

use super::beam;
use super::core::{Core, Search};
use super::draft::Draft;
use super::relax::Relaxation;
use super::space::{Region, Stance};
use super::work::Work;
use crate::model::Span;

/// The widths of the search in turn, each with the orders listed on either side of the best.
const WIDTHS: [(usize, usize); 2] = [(6, 1), (48, 48)];
/// The part of a supplier's loss that may stay unproven.
const SLACK: f64 = 0.05;

/// Puts the whole orders into the draft, and lowers the relaxation's bound by their losses.
pub(super) fn make_whole(
    draft: &mut Draft,
    region: &Region,
    relaxation: &mut Relaxation,
    work: &mut Work,
) {
    let space = draft.space;
    for supplier in 0..space.supplier_count() {
        let answer = relaxation.suppliers[supplier];
        if !draft.is_used[supplier] || !answer.is_used || answer.price == 0.0 {
            continue;
        }
        let items = space.supplied_by(supplier);
        let free: Vec<(usize, Span)> =
            items.iter().map(|&item| (item, region.spans[item])).collect();
        // Rounding every fraction up meets the minimum, and loses no more than this.
        let rounded_up = |&item: &usize| {
            let blend = relaxation.blends[item];
            space.choice(item, blend.high).invoice() - space.choice(item, blend.low).invoice()
        };
        let mut most_loss = answer.price * items.iter().map(rounded_up).sum::<f64>();
        let mut least_loss: f64 = 0.0;
        for (width, dense) in WIDTHS {
            if least_loss >= (1.0 - 2.0 * SLACK) * most_loss {
                break;
            }
            let search =
                Search { only_row: Some(space.supplier_row(supplier)), gap: &|_| most_loss, dense };
            let core = Core::new(draft, &free, &relaxation.prices, search, work);
            let finding = beam::search(&core, width, SLACK * most_loss, work);
            least_loss = least_loss.max(core.ceiling - finding.bound);
            if let Some((loss, changes)) = finding.plan {
                most_loss = loss;
                changes.into_iter().for_each(|(item, packs)| draft.set(item, packs));
            }
        }
        // A supplier that may still be given up loses no more than it was worth.
        let is_forced = region.stances[supplier] == Stance::Used;
        relaxation.bound -= if is_forced { least_loss } else { least_loss.min(answer.advantage) };
        relaxation.suppliers[supplier].advantage -= least_loss;
    }
}
