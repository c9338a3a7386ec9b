//! One item's terms, and its spend and profit at any order.

use super::{Demand, Money, Observed, Share, Units};

/// Which profit a plan is scored by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Objective {
    /// The average under the least favourable demand with the item's mean and deviation.
    #[default]
    WorstCase,
    /// The average over observed demand. An item without any keeps its worst-case profit.
    History,
}

/// A position in [`super::Limits::categories`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CategoryId(pub usize);

/// A position in [`super::Limits::suppliers`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SupplierId(pub usize);

/// From this quantity on, every unit of the order has this cost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PriceBreak {
    pub from: Units,
    pub unit_cost: Money,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Item {
    /// `c`
    pub unit_cost: Money,
    /// `p`
    pub price: Money,
    /// `s`, negative for a disposal cost.
    pub salvage: Money,
    /// `l`, per unit short and beyond the lost margin.
    pub penalty: Money,
    pub demand: Demand,
    pub observed: Option<Box<Observed>>,
    /// `I`: on hand and on order, already paid for.
    pub stock: Units,
    /// `A`
    pub order_cost: Money,
    /// `ρ`, the yield.
    pub good_share: Share,
    pub defects_refunded: bool,
    /// Whether the penalty is owed even when the item is not stocked at all.
    pub penalty_owed: bool,
    pub pack_size: Units,
    pub min_order: Units,
    pub max_order: Option<Units>,
    pub fixed_order: Option<Units>,
    pub min_fill_rate: Share,
    /// In ascending order of quantity.
    pub price_breaks: Vec<PriceBreak>,
    pub unit_size: f64,
    /// Set only where the category has a budget.
    pub category: Option<CategoryId>,
    /// Set only where the supplier has an order cost or a minimum.
    pub supplier: Option<SupplierId>,
}

impl Item {
    /// An item with no salvage, penalty or buying rule.
    pub fn new(unit_cost: Money, price: Money, demand: Demand) -> Self {
        Self {
            unit_cost,
            price,
            salvage: 0.0,
            penalty: 0.0,
            demand,
            observed: None,
            stock: 0.0,
            order_cost: 0.0,
            good_share: 1.0,
            defects_refunded: false,
            penalty_owed: false,
            pack_size: 1.0,
            min_order: 0.0,
            max_order: None,
            fixed_order: None,
            min_fill_rate: 0.0,
            price_breaks: Vec::new(),
            unit_size: 0.0,
            category: None,
            supplier: None,
        }
    }

    pub fn unit_cost_at(&self, order: Units) -> Money {
        let reached = self.price_breaks.iter().rev().find(|tier| tier.from <= order);
        reached.map_or(self.unit_cost, |tier| tier.unit_cost)
    }

    pub fn goods(&self, order: Units) -> Money {
        order * self.unit_cost_at(order)
    }

    pub fn spend(&self, order: Units) -> Money {
        if order > 0.0 { self.goods(order) + self.order_cost } else { 0.0 }
    }

    /// The share of the goods' cost that is never refunded.
    pub fn paid_share(&self) -> Share {
        if self.defects_refunded { self.good_share } else { 1.0 }
    }

    /// What a good unit costs after refunds, at the cheapest price break.
    pub fn lowest_net_cost(&self) -> Money {
        let costs = self.price_breaks.iter().map(|tier| tier.unit_cost);
        costs.fold(self.unit_cost, f64::min) * self.paid_share() / self.good_share
    }

    /// Whether a spare unit loses nothing and no rule ends the order.
    pub fn is_unbounded(&self) -> bool {
        self.salvage >= self.lowest_net_cost() * (1.0 - 1e-12)
            && self.max_order.is_none()
            && self.fixed_order.is_none()
    }

    pub fn observed_for(&self, objective: Objective) -> Option<&Observed> {
        self.observed.as_deref().filter(|_| objective == Objective::History)
    }

    pub fn mean_demand(&self, objective: Objective) -> Units {
        self.observed_for(objective).map_or(self.demand.mean, Observed::mean)
    }

    fn supply(&self, order: Units) -> Units {
        self.stock + self.good_share * order
    }

    pub fn shortage(&self, order: Units, objective: Objective) -> Units {
        let supply = self.supply(order);
        match self.observed_for(objective) {
            Some(observed) => observed.shortage(supply),
            None => {
                let variance = order * self.good_share * (1.0 - self.good_share);
                self.demand.worst_shortage(supply, variance)
            }
        }
    }

    pub fn fill_rate(&self, order: Units, objective: Objective) -> Share {
        let mean = self.mean_demand(objective);
        if mean == 0.0 { 1.0 } else { (1.0 - self.shortage(order, objective) / mean).max(0.0) }
    }

    /// Whether the item is left out of the range, so that it neither earns nor owes anything.
    pub fn is_left_out(&self, order: Units) -> bool {
        order == 0.0 && self.stock == 0.0 && !self.penalty_owed
    }

    #[inline]
    pub fn profit(&self, order: Units, objective: Objective) -> Money {
        if self.is_left_out(order) {
            return 0.0;
        }
        self.stocked_profit(order, self.mean_demand(objective), self.shortage(order, objective))
    }

    /// The profit in a period whose demand turned out to be `demand`.
    pub fn realised_profit(&self, order: Units, demand: Units) -> Money {
        if self.is_left_out(order) {
            return 0.0;
        }
        self.stocked_profit(order, demand, (demand - self.supply(order)).max(0.0))
    }

    fn stocked_profit(&self, order: Units, demand: Units, shortage: Units) -> Money {
        let order_cost = if order > 0.0 { self.order_cost } else { 0.0 };
        (self.price - self.salvage) * demand + self.salvage * self.supply(order)
            - self.goods(order) * self.paid_share()
            - order_cost
            - self.shortage_loss() * shortage
    }

    /// `p − s + l`: what one unit short loses against one left over.
    pub fn shortage_loss(&self) -> Money {
        self.price - self.salvage + self.penalty
    }

    /// The penalty on demand that goes unmet because the item is left out.
    pub fn penalty_not_counted(&self, order: Units) -> Money {
        if self.is_left_out(order) { self.penalty * self.demand.mean } else { 0.0 }
    }

    /// The upper bound (11): demand known in advance, bought at the lowest cost with no limit.
    pub fn certain_demand_profit(&self) -> Money {
        let cost = self.lowest_net_cost();
        let from_stock = self.stock.min(self.demand.mean);
        let to_buy = self.demand.mean - from_stock;
        let most = self.fixed_order.or(self.max_order).unwrap_or(0.0);
        let spare = (most * self.good_share - to_buy).max(0.0);
        self.price * from_stock
            + self.salvage * (self.stock - from_stock)
            + (self.price - cost).max(0.0) * to_buy
            + (self.salvage - cost).max(0.0) * spare
    }
}
