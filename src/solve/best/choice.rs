//! One order of one item, as the optimiser weighs it.

use crate::model::{Item, Money, Objective, Packs, Units};

/// An item meets at most one row of each family: budget, capacity, category, its supplier's minimum
/// and its supplier's volume.
pub(crate) const FAMILIES: usize = 5;

/// Adding this rounds to a whole number, so that uses that differ by rounding error match.
pub(crate) const ROUNDER: f64 = (3_u64 << 51) as f64;

/// An order with what it earns and uses.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub packs: Packs,
    pub profit: Money,
    /// By family.
    pub uses: [f64; FAMILIES],
}

impl Choice {
    pub const NOTHING: Self = Self { packs: 0, profit: 0.0, uses: [0.0; FAMILIES] };

    #[inline(always)]
    pub fn new(item: &Item, packs: Packs, order: Units, objective: Objective) -> Self {
        let (spend, size) = (item.spend(order), item.unit_size * order);
        let uses = [spend, size, spend, -item.invoice(order), size];
        Self { packs, profit: item.profit(order, objective), uses }
    }

    pub fn plus(self, other: Self) -> Self {
        let uses = std::array::from_fn(|family| self.uses[family] + other.uses[family]);
        Self { profit: self.profit + other.profit, uses, ..self }
    }

    pub fn volume(&self) -> f64 {
        self.uses[4]
    }

    pub fn spend(&self) -> Money {
        self.uses[0]
    }

    pub fn invoice(&self) -> Money {
        -self.uses[3]
    }

    /// Profit less the price of what it uses.
    pub fn value(&self, prices: &[f64; FAMILIES]) -> Money {
        self.profit - self.uses.iter().zip(prices).map(|(used, price)| used * price).sum::<f64>()
    }
}
