//! What a unit costs. Every part of cost enters in [`Cost::of_unit`], and nowhere else.

use super::amounts::{Money, Share, Units};

/// From this quantity on, every unit of the order has this cost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PriceBreak {
    pub from: Units,
    pub unit_cost: Money,
}

/// An item's terms of purchase.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cost {
    /// `c`, below the first price break.
    listed: Money,
    /// In ascending order of quantity.
    breaks: Vec<PriceBreak>,
    pub defects_refunded: bool,
}

/// What one unit costs at one step of the price list.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct UnitCost {
    /// What the supplier charges, which counts towards its minimum.
    pub invoiced: Money,
    /// What comes out of the budget.
    pub landed: Money,
    /// The share of `landed` that is never refunded.
    pub paid_share: Share,
}

impl Cost {
    pub fn new(listed: Money, breaks: Vec<PriceBreak>, defects_refunded: bool) -> Self {
        Self { listed, breaks, defects_refunded }
    }

    /// The cost of a unit at a listed price, when `good_share` of the units arrive good.
    #[inline]
    pub(super) fn of_unit(&self, listed: Money, good_share: Share) -> UnitCost {
        UnitCost {
            invoiced: listed,
            landed: listed,
            paid_share: if self.defects_refunded { good_share } else { 1.0 },
        }
    }

    pub fn breaks(&self) -> &[PriceBreak] {
        &self.breaks
    }

    /// The listed price below the first break, to show.
    pub fn listed(&self) -> Money {
        self.listed
    }

    /// The listed price that an order reaches, to show.
    pub fn listed_at(&self, order: Units) -> Money {
        let reached = self.breaks.iter().rev().find(|tier| tier.from <= order);
        reached.map_or(self.listed, |tier| tier.unit_cost)
    }

    pub(super) fn all_listed(&self) -> impl Iterator<Item = Money> {
        [self.listed].into_iter().chain(self.breaks.iter().map(|tier| tier.unit_cost))
    }
}
