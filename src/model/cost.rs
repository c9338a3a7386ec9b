//! What a unit costs. Every part of cost enters in [`Cost::of_unit`], and nowhere else.

use super::amounts::{Money, Share, Units};

/// From this quantity on, every unit of the order has this cost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PriceBreak {
    pub from: Units,
    pub unit_cost: Money,
}

/// What it takes to get a unit from its supplier to the buyer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Landing {
    /// The buyer's money for one unit of the supplier's.
    pub rate: f64,
    /// A share of the invoice.
    pub duty: Share,
    /// Per unit, in the buyer's currency.
    pub freight: Money,
}

impl Landing {
    pub const NONE: Self = Self { rate: 1.0, duty: 0.0, freight: 0.0 };
}

/// An item's terms of purchase. Listed prices are in the supplier's currency.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cost {
    /// `c`, below the first price break.
    listed: Money,
    /// In ascending order of quantity.
    breaks: Vec<PriceBreak>,
    pub defects_refunded: bool,
    landing: Option<Box<Landing>>,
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
        Self { listed, breaks, defects_refunded, landing: None }
    }

    pub fn landed_by(self, landing: Landing) -> Self {
        Self { landing: (landing != Landing::NONE).then(|| landing.into()), ..self }
    }

    pub fn landing(&self) -> Landing {
        self.landing.as_deref().copied().unwrap_or(Landing::NONE)
    }

    /// The cost of a unit at a listed price, when `good_share` of the units arrive good.
    #[inline]
    pub(super) fn of_unit(&self, listed: Money, good_share: Share) -> UnitCost {
        let paid_share = if self.defects_refunded { good_share } else { 1.0 };
        let Some(&Landing { rate, duty, freight }) = self.landing.as_deref() else {
            return UnitCost { invoiced: listed, landed: listed, paid_share };
        };
        let landed = listed * rate * (1.0 + duty) + freight;
        // A supplier refunds its price, but not the duty or the freight.
        UnitCost {
            invoiced: listed,
            landed,
            paid_share: 1.0 - (1.0 - paid_share) * listed * rate / landed,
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
