//! A part of the search tree, and what follows from the decisions that lead to it.

use super::choice::FAMILIES;
use super::formulation::{BUDGET_ROW, Formulation, NO_ROW};
use super::grouping::Link;
use crate::model::{Packs, Span};

/// A link that may be left out, which is 0, or ordered, which is 1.
pub(crate) const EITHER: Span = Span { low: 0, high: 1 };

/// What a branch of the search has decided about a supplier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SupplierState {
    Undecided,
    Used,
    Unused,
}

#[derive(Clone)]
pub(crate) struct Region {
    pub spans: Vec<Span>,
    pub states: Vec<SupplierState>,
    /// By supplier, if it is used.
    pub containers: Vec<Span>,
    /// By link: a part of [`EITHER`].
    pub switches: Vec<Span>,
}

impl Formulation<'_> {
    pub fn whole(&self) -> Region {
        Region {
            spans: vec![Span::ALL; self.item_count()],
            states: vec![SupplierState::Undecided; self.supplier_count()],
            containers: self.containers.clone(),
            switches: vec![EITHER; self.grouping.links.len()],
        }
    }

    /// What a link can still be within these spans.
    pub fn switch(&self, link: &Link, spans: &[Span]) -> Option<Span> {
        let may_skip = |item: usize| {
            self.tiers(item, spans[item]).next().is_some_and(|tier| tier.span.low == 0)
        };
        let most = |(item, span)| Some(self.units(item, self.tiers(item, span).last()?.span.high));
        let most: Option<f64> = link.spans_when_on(spans).map(most).sum();
        let may_order = most.is_some_and(|units| units > 0.0 && units >= link.least_units);
        Span::new((!link.members().all(may_skip)).into(), may_order.into())
    }

    fn narrow_links(&self, region: &mut Region) -> bool {
        for (link, switch) in self.grouping.links.iter().zip(&mut region.switches) {
            let supplier = self.buy.items[link.items[0].0].supplier;
            if supplier.is_some_and(|id| region.states[id.0] == SupplierState::Unused) {
                switch.high = 0;
            }
            let Some(left) =
                self.switch(link, &region.spans).and_then(|left| left.overlap(*switch))
            else {
                return false;
            };
            *switch = left;
            for &(item, is_needed) in &link.items {
                let span = &mut region.spans[item];
                span.low = span.low.max(left.low * Packs::from(is_needed));
                span.high *= left.high;
            }
        }
        true
    }

    /// Draws the plain consequences of a region's decisions. `false` if it can hold no plan.
    pub fn narrow(&self, region: &mut Region) -> bool {
        let mut least = vec![0.0; self.limits.len()];
        let mut forced = vec![false; self.limits.len()];
        if !self.narrow_links(region) {
            return false;
        }
        for (link, _) in
            self.grouping.links.iter().zip(&region.switches).filter(|link| link.1.low == 1)
        {
            forced[self.rows(link.items[0].0)[3]] = true;
        }
        for (index, span) in region.spans.iter_mut().enumerate() {
            let item = &self.buy.items[index];
            if item.supplier.is_some_and(|id| region.states[id.0] == SupplierState::Unused) {
                span.high = 0;
            }
            let Some(smallest) = self.tiers(index, *span).next() else { return false };
            let rows = self.rows(index);
            forced[rows[3]] |= smallest.span.low > 0;
            if smallest.span.low == 0 && rows[3] == NO_ROW {
                continue;
            }
            let mut lowest = [f64::INFINITY; FAMILIES];
            for end in self.tiers(index, *span).flat_map(|tier| [tier.span.low, tier.span.high]) {
                for (low, used) in lowest.iter_mut().zip(self.choice(index, end).uses) {
                    *low = low.min(used);
                }
            }
            for (row, low) in rows.into_iter().zip(lowest) {
                least[row] += low;
            }
        }
        for (supplier, state) in region.states.iter_mut().enumerate() {
            let row = self.supplier_row(supplier);
            let (terms, containers) =
                (&self.buy.limits.suppliers[supplier], &mut region.containers[supplier]);
            let volume = self.volume_row(supplier).map_or(0.0, |row| least[row]);
            containers.low = containers.low.max(terms.containers_for(volume) as Packs);
            let is_possible = least[row] <= self.limits[row]
                && containers.low <= containers.high
                && volume <= terms.room_in(containers.high as f64);
            if forced[row] || *state == SupplierState::Used {
                if !is_possible {
                    return false;
                }
                *state = SupplierState::Used;
                least[BUDGET_ROW] += self.supplier_cost(supplier, containers.low);
            } else if !is_possible {
                *state = SupplierState::Unused;
                self.supplied_by(supplier).iter().for_each(|&item| region.spans[item].high = 0);
            }
        }
        (0..self.supplier_row(0)).all(|row| least[row] <= self.limits[row])
            && self.narrow_links(region)
    }
}
