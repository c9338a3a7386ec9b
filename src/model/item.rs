//! One item's terms, and its spend and profit at any order.

use super::amounts::Share;
use super::cost::{Cost, UnitCost};
use super::demand::Objective;
use super::moments::Supply;
use super::window::{Outcome, Window};
use super::{Demand, Money, Units};

/// A position in [`super::Limits::categories`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CategoryId(pub usize);

/// A position in [`super::Limits::suppliers`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SupplierId(pub usize);

/// A position in [`super::Limits::groups`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GroupId(pub usize);

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Item {
    pub cost: Cost,
    /// `p`, after `discount`.
    pub price: Money,
    /// What promotions take off the listed price, on average.
    pub discount: Share,
    /// `s`, negative for a disposal cost.
    pub salvage: Money,
    /// `l`, per unit short and beyond the lost margin.
    pub penalty: Money,
    pub demand: Demand,
    /// `I`: on hand and on order, already paid for. With a window, what should be left when the order arrives.
    pub stock: Units,
    /// Set for one of a series of orders. It then gives the profit, and `demand` is that of its days.
    pub window: Option<Box<Window>>,
    /// `A`
    pub order_cost: Money,
    /// `ρ`, the yield.
    pub good_share: Share,
    /// Whether the penalty is owed even when the item is not stocked at all.
    pub penalty_owed: bool,
    pub pack_size: Units,
    pub min_order: Units,
    pub max_order: Option<Units>,
    pub fixed_order: Option<Units>,
    pub min_fill_rate: Share,
    pub unit_size: f64,
    /// Set only where the category has a budget.
    pub category: Option<CategoryId>,
    /// Set only where the supplier has an order cost, a minimum, a capacity or containers.
    pub supplier: Option<SupplierId>,
    /// Set only where the group has a rule.
    pub group: Option<GroupId>,
    /// Whether a pack is this item's part of one prepack of its group.
    pub is_prepacked: bool,
}

impl Item {
    /// An item with no salvage, penalty or buying rule.
    pub fn new(cost: Cost, price: Money, demand: Demand) -> Self {
        Self {
            cost,
            price,
            discount: 0.0,
            salvage: 0.0,
            penalty: 0.0,
            demand,
            stock: 0.0,
            window: None,
            order_cost: 0.0,
            good_share: 1.0,
            penalty_owed: false,
            pack_size: 1.0,
            min_order: 0.0,
            max_order: None,
            fixed_order: None,
            min_fill_rate: 0.0,
            unit_size: 0.0,
            category: None,
            supplier: None,
            group: None,
            is_prepacked: false,
        }
    }

    /// No leftover is taken to fetch more than a sale.
    pub fn set_discount(&mut self, discount: Share) {
        if discount != self.discount {
            self.price *= (1.0 - discount) / (1.0 - self.discount);
            (self.discount, self.salvage) = (discount, self.salvage.min(self.price));
        }
    }

    /// The same terms for another demand and stock, in a single season.
    pub fn with_demand(&self, demand: Demand, stock: Units) -> Self {
        Self { demand, stock, window: None, cost: self.cost.clone(), ..*self }
    }

    #[inline]
    pub(super) fn unit_cost(&self, listed: Money) -> UnitCost {
        self.cost.of_unit(listed, self.good_share)
    }

    /// The cost of a unit below the first price break.
    pub(super) fn base_cost(&self) -> UnitCost {
        self.unit_cost(self.cost.listed())
    }

    #[inline]
    fn unit_cost_at(&self, order: Units) -> UnitCost {
        self.unit_cost(self.cost.listed_at(order))
    }

    /// What the supplier charges for an order.
    pub fn invoice(&self, order: Units) -> Money {
        order * self.unit_cost_at(order).invoiced
    }

    /// What a unit of this order takes from the budget.
    pub fn landed_cost(&self, order: Units) -> Money {
        self.unit_cost_at(order).landed
    }

    /// What a leftover is worth if it sells later, after `holding` of its cost has gone on keeping it.
    pub fn kept_value(&self, holding: Share) -> Money {
        let costs = self.cost.all_listed().map(|listed| self.unit_cost(listed).landed);
        (1.0 - holding) * costs.fold(f64::INFINITY, f64::min)
    }

    /// Stock that has run down to a fraction of a unit is none.
    pub fn is_out_of_stock(&self) -> bool {
        self.stock < 0.5
    }

    /// Whether a full range is not full without an order of it.
    pub fn leaves_a_gap(&self) -> bool {
        self.is_out_of_stock() && self.fixed_order.is_none()
    }

    pub fn goods(&self, order: Units) -> Money {
        order * self.unit_cost_at(order).landed
    }

    pub fn spend(&self, order: Units) -> Money {
        if order > 0.0 { self.goods(order) + self.order_cost } else { 0.0 }
    }

    /// What one pack costs below the first price break.
    pub fn pack_cost(&self) -> Money {
        self.base_cost().landed * self.pack_size
    }

    pub fn has_markup(&self) -> bool {
        self.price > self.base_cost().landed
    }

    /// Whether the order's last pack is the one that reaches a cheaper price break.
    pub fn just_reaches_break(&self, order: Units) -> bool {
        self.cost.listed_at(order) < self.cost.listed_at(order - self.pack_size)
    }

    /// What a good unit costs after refunds, at the cheapest price break.
    pub fn lowest_net_cost(&self) -> Money {
        self.net_costs().map(|step| step.1).fold(f64::INFINITY, f64::min)
    }

    /// What a unit of demand that is not met costs: the margin on it, and the penalty.
    pub fn cost_of_lost_sale(&self) -> Money {
        (self.price + self.penalty - self.lowest_net_cost()).max(0.0)
    }

    /// Each step of the price list: the order that it starts at, and what a good unit then costs after refunds.
    pub fn net_costs(&self) -> impl Iterator<Item = (Units, Money)> {
        let starts = [0.0].into_iter().chain(self.cost.breaks().iter().map(|tier| tier.from));
        starts
            .zip(self.cost.all_listed().map(|listed| self.unit_cost(listed)))
            .map(|(from, cost)| (from, cost.landed * cost.paid_share / self.good_share))
    }

    /// Whether a spare unit loses nothing and no rule ends the order.
    pub fn is_unbounded(&self) -> bool {
        self.salvage >= self.lowest_net_cost() * (1.0 - 1e-12)
            && self.max_order.is_none()
            && self.fixed_order.is_none()
    }

    pub fn mean_demand(&self, objective: Objective) -> Units {
        self.window
            .as_ref()
            .map_or_else(|| self.demand.model(objective).mean(), |window| window.wanted)
    }

    pub(super) fn supply(&self) -> Supply {
        Supply { stock: self.stock, good_share: self.good_share }
    }

    #[inline(always)]
    pub fn shortage(&self, order: Units, objective: Objective) -> Units {
        match &self.window {
            Some(window) => {
                window.out_of_reach + window.shortage(self.good_share * order, objective)
            }
            None => self.demand.model(objective).shortage(self.supply(), order),
        }
    }

    pub fn chance_of_selling_out(&self, order: Units) -> Share {
        match &self.window {
            Some(window) => window.chance_of_running_out(self.good_share * order),
            None => self.demand.chance_of_passing(self.on_shelf(order)),
        }
    }

    /// The stock, with the open orders that serve a window.
    pub fn in_hand(&self) -> Units {
        self.stock + self.window.as_ref().map_or(0.0, |window| window.incoming)
    }

    pub fn fill_rate(&self, order: Units, objective: Objective) -> Share {
        let mean = self.mean_demand(objective);
        if mean == 0.0 { 1.0 } else { (1.0 - self.shortage(order, objective) / mean).max(0.0) }
    }

    /// Whether the item is left out of the range, so that it neither earns nor owes anything.
    pub fn is_left_out(&self, order: Units) -> bool {
        order == 0.0 && self.stock == 0.0 && !self.penalty_owed && self.window.is_none()
    }

    #[inline(always)]
    pub fn profit(&self, order: Units, objective: Objective) -> Money {
        if let Some(window) = &self.window {
            return window.worth(self.good_share * order, self.price, self.penalty, objective)
                - self.paid(order);
        } else if self.is_left_out(order) {
            return 0.0;
        }
        self.stocked_profit(order, self.mean_demand(objective), self.shortage(order, objective))
    }

    /// The profit in a period whose demand turned out to be `demand`.
    pub fn realised_profit(&self, order: Units, demand: Units) -> Money {
        self.outcome(order).map_or(0.0, |outcome| outcome.at(demand))
    }

    /// The same for many demands, around the expected profit.
    pub fn profit_by_demand(&self, order: Units) -> impl Fn(Units) -> Money + use<> {
        let (outcome, offset) = (self.outcome(order), self.beyond_outcome(order));
        move |demand| outcome.map_or(0.0, |outcome| offset + outcome.at(demand))
    }

    /// The expected profit if all demand is so many times as large.
    pub fn profit_with_demand_times(&self, order: Units, factor: f64) -> Money {
        let demand = self.demand.scaled(factor);
        match self.outcome(order).filter(|_| self.window.is_some()) {
            Some(outcome) => self.beyond_outcome(order) + outcome.on_average(demand.moments()),
            None => self.with_demand(demand, self.stock).profit(order, Objective::Expected),
        }
    }

    /// `None` for an item that is left out.
    fn outcome(&self, order: Units) -> Option<Outcome> {
        let cost = self.unit_cost_at(order).landed;
        let (margin, leftover_loss, fixed) = match &self.window {
            Some(window) => (
                self.price - cost,
                window.usual_loss,
                cost * self.good_share * order - self.paid(order),
            ),
            None => (self.price, -self.salvage, -self.paid(order)),
        };
        (!self.is_left_out(order)).then(|| Outcome {
            supply: self.on_shelf(order),
            margin,
            penalty: self.penalty,
            leftover_loss,
            fixed,
        })
    }

    /// What a window earns on average that its demand alone does not tell.
    fn beyond_outcome(&self, order: Units) -> Money {
        let outcome = self.outcome(order).filter(|_| self.window.is_some());
        outcome.map_or(0.0, |outcome| {
            self.profit(order, Objective::Expected) - outcome.on_average(self.demand.moments())
        })
    }

    /// What an order costs after refunds.
    #[inline(always)]
    pub fn paid(&self, order: Units) -> Money {
        let cost = self.unit_cost_at(order);
        order * cost.landed * cost.paid_share + if order > 0.0 { self.order_cost } else { 0.0 }
    }

    /// At the end of the season or the window, on average.
    pub fn units_left(&self, order: Units) -> Units {
        (self.on_shelf(order) - self.demand.mean + self.shortage(order, Objective::Expected))
            .max(0.0)
    }

    /// The stock and the good units of an order.
    pub fn on_shelf(&self, order: Units) -> Units {
        self.in_hand() + self.good_share * order
    }

    fn stocked_profit(&self, order: Units, demand: Units, shortage: Units) -> Money {
        let cost = self.unit_cost_at(order);
        let order_cost = if order > 0.0 { self.order_cost } else { 0.0 };
        (self.price - self.salvage) * demand + self.salvage * self.supply().mean(order)
            - order * cost.landed * cost.paid_share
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

    /// More than any order up to `most` can lose.
    pub fn loss_ceiling(&self, most: Units, objective: Objective) -> Money {
        let costs = self.cost.all_listed().map(|listed| self.unit_cost(listed).landed);
        let shortage = self.mean_demand(objective) + self.demand.std_dev + most.sqrt();
        let of_window = self
            .window
            .as_ref()
            .map_or(0.0, |window| window.loss_ceiling(most, self.price + self.penalty));
        most * costs.fold(0.0, f64::max)
            + of_window
            + self.order_cost
            + self.salvage.abs() * (self.stock + most)
            + self.shortage_loss() * shortage
    }

    /// The upper bound (11): demand known in advance, bought at the lowest cost with no limit.
    pub fn certain_demand_profit(&self) -> Money {
        let cost = self.lowest_net_cost();
        if let Some(window) = &self.window {
            return (self.price - cost).max(0.0) * window.wanted;
        }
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
