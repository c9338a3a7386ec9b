//! What an order of one item earns and uses, and its best order at given prices.

use super::choice::{Choice, FAMILIES};
use super::formulation::Formulation;
use crate::model::{Charge, Money, Packs, Span, Tier};

impl Formulation<'_> {
    pub fn choice(&self, index: usize, packs: Packs) -> Choice {
        self.inlined_choice(index, packs)
    }

    #[inline(always)]
    fn inlined_choice(&self, index: usize, packs: Packs) -> Choice {
        let item = &self.buy.items[index];
        match self.grouping.prepack_of(index) {
            None => Choice::new(item, packs, item.units(packs), self.buy.objective),
            Some(prepack) if prepack.items[0] == index => prepack.choice(self.buy, packs),
            Some(_) => Choice::NOTHING,
        }
    }

    pub fn spend(&self, index: usize, packs: Packs) -> Money {
        let item = &self.buy.items[index];
        if item.is_prepacked {
            self.choice(index, packs).spend()
        } else {
            item.spend(item.units(packs))
        }
    }

    /// The one or two orders of a tier among which the best at these prices lies. `bonus` is what
    /// each unit is worth towards its group's minimum.
    #[inline(always)]
    pub fn contenders(
        &self,
        index: usize,
        tier: Tier,
        prices: &[f64; FAMILIES],
        bonus: Money,
    ) -> Span {
        if let Some(prepack) = self.grouping.prepack_of(index) {
            return prepack.peak(self.buy, tier.span, prices, bonus);
        }
        let item = &self.buy.items[index];
        let charge = Charge {
            per_spend: prices[0] + prices[2],
            per_invoice: -prices[3],
            per_unit: (prices[1] + prices[4]) * item.unit_size - bonus,
        };
        item.contenders(tier, charge, self.buy.objective)
    }

    /// The order of highest value at these prices, and the smallest of equals.
    /// `within` must hold an allowed order, as it does in every region that passes `narrow`.
    #[inline]
    pub fn best_choice(&self, index: usize, within: Span, prices: &[f64; FAMILIES]) -> Choice {
        self.best_with_bonus(index, within, prices, 0.0)
    }

    /// The optimiser's innermost loop. All of it is inlined, so that a choice stays in registers.
    pub fn best_with_bonus(
        &self,
        index: usize,
        within: Span,
        prices: &[f64; FAMILIES],
        bonus: Money,
    ) -> Choice {
        let mut best = Choice { profit: f64::NEG_INFINITY, ..Choice::NOTHING };
        let mut best_value = f64::NEG_INFINITY;
        for tier in self.tiers(index, within) {
            let pair = self.contenders(index, tier, prices, bonus);
            let mut packs = pair.low;
            loop {
                let choice = self.inlined_choice(index, packs);
                let value = choice.value(prices)
                    + if bonus > 0.0 { bonus * self.units(index, packs) } else { 0.0 };
                if value > best_value {
                    (best, best_value) = (choice, value);
                }
                if packs == pair.high {
                    break;
                }
                packs = pair.high;
            }
        }
        best
    }

    /// For each tier, the two runs of orders along which value only falls at first: each one's
    /// start, its direction and its tier.
    pub fn descents(
        &self,
        index: usize,
        within: Span,
        prices: &[f64; FAMILIES],
        bonus: Money,
    ) -> impl Iterator<Item = (Packs, Packs, Span)> {
        self.tiers(index, within).flat_map(move |tier| {
            let pair = self.contenders(index, tier, prices, bonus);
            // A convex tier is best at its ends, so losses grow inwards.
            let runs = if pair.high > pair.low + 1 {
                [(pair.low, 1), (pair.high, -1)]
            } else {
                [(pair.low, -1), (pair.low + 1, 1)]
            };
            runs.map(|(from, direction)| (from, direction, tier.span))
        })
    }
}
