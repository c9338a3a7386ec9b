//! A whole buy: the items, the limits that they share, and what a set of orders adds up to.

use super::{CategoryId, Item, Money, Objective, SupplierId, Units};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Category {
    pub name: String,
    pub budget: Money,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Supplier {
    pub name: String,
    /// Paid once if anything is ordered.
    pub order_cost: Money,
    pub min_order_value: Money,
}

/// One of the limits that tie items together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Budget,
    Capacity,
    Category(CategoryId),
    SupplierMinimum(SupplierId),
}

/// The amounts of a buy's limits, apart from the items so that they can be varied cheaply.
#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    pub budget: Option<Money>,
    pub capacity: Option<f64>,
    pub categories: Vec<Category>,
    pub suppliers: Vec<Supplier>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Buy<'a> {
    pub items: &'a [Item],
    pub limits: &'a Limits,
    pub objective: Objective,
}

/// How much of each limit a set of orders uses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Totals {
    /// Item spend and supplier order costs.
    pub spend: Money,
    pub supplier_costs: Money,
    pub size: f64,
    pub category_spend: Vec<Money>,
    pub supplier_goods: Vec<Money>,
}

/// How far a sum may pass a limit by floating-point error alone. Always well under a cent.
pub(crate) fn rounding_slack(limit: f64) -> f64 {
    (1e-7 + 1e-12 * limit.abs()).min(0.002)
}

impl Limits {
    pub fn all(&self) -> impl Iterator<Item = Limit> {
        let categories = (0..self.categories.len()).map(|id| Limit::Category(CategoryId(id)));
        let suppliers = (0..self.suppliers.len()).map(|id| Limit::SupplierMinimum(SupplierId(id)));
        [Limit::Budget, Limit::Capacity]
            .into_iter()
            .chain(categories)
            .chain(suppliers)
            .filter(|&limit| self.amount(limit).is_finite())
    }

    /// Infinite for a budget or capacity that is not set.
    pub fn amount(&self, limit: Limit) -> f64 {
        match limit {
            Limit::Budget => self.budget.unwrap_or(f64::INFINITY),
            Limit::Capacity => self.capacity.unwrap_or(f64::INFINITY),
            Limit::Category(id) => self.categories[id.0].budget,
            Limit::SupplierMinimum(id) => self.suppliers[id.0].min_order_value,
        }
    }

    pub fn with(&self, limit: Limit, amount: f64) -> Self {
        let mut changed = self.clone();
        let finite = amount.is_finite().then_some(amount);
        match limit {
            Limit::Budget => changed.budget = finite,
            Limit::Capacity => changed.capacity = finite,
            Limit::Category(id) => changed.categories[id.0].budget = amount,
            Limit::SupplierMinimum(id) => changed.suppliers[id.0].min_order_value = amount,
        }
        changed
    }

    pub fn without(&self, limit: Limit) -> Self {
        self.with(limit, if limit.is_minimum() { 0.0 } else { f64::INFINITY })
    }

    pub fn holds(&self, limit: Limit, totals: &Totals) -> bool {
        let (amount, used) = (self.amount(limit), totals.used(limit));
        if limit.is_minimum() {
            used == 0.0 || used >= amount - rounding_slack(amount)
        } else {
            used <= amount + rounding_slack(amount)
        }
    }

    pub fn hold(&self, totals: &Totals) -> bool {
        self.all().all(|limit| self.holds(limit, totals))
    }
}

impl Limit {
    pub fn is_minimum(self) -> bool {
        matches!(self, Self::SupplierMinimum(_))
    }

    /// How much of this limit an order of the item uses.
    pub fn used_by(self, item: &Item, order: Units) -> f64 {
        match self {
            Self::Budget => item.spend(order),
            Self::Capacity => item.unit_size * order,
            Self::Category(id) if item.category == Some(id) => item.spend(order),
            Self::SupplierMinimum(id) if item.supplier == Some(id) => item.goods(order),
            Self::Category(_) | Self::SupplierMinimum(_) => 0.0,
        }
    }
}

impl Totals {
    pub fn used(&self, limit: Limit) -> f64 {
        match limit {
            Limit::Budget => self.spend,
            Limit::Capacity => self.size,
            Limit::Category(id) => self.category_spend[id.0],
            Limit::SupplierMinimum(id) => self.supplier_goods[id.0],
        }
    }
}

impl Buy<'_> {
    pub fn totals(&self, orders: &[Units]) -> Totals {
        let mut totals = Totals {
            category_spend: vec![0.0; self.limits.categories.len()],
            supplier_goods: vec![0.0; self.limits.suppliers.len()],
            ..Totals::default()
        };
        for (item, &order) in self.items.iter().zip(orders) {
            let spend = item.spend(order);
            totals.spend += spend;
            totals.size += item.unit_size * order;
            if let Some(id) = item.category {
                totals.category_spend[id.0] += spend;
            }
            if let Some(id) = item.supplier {
                totals.supplier_goods[id.0] += item.goods(order);
            }
        }
        for (supplier, &goods) in self.limits.suppliers.iter().zip(&totals.supplier_goods) {
            if goods > 0.0 {
                totals.supplier_costs += supplier.order_cost;
            }
        }
        totals.spend += totals.supplier_costs;
        totals
    }

    /// The profit of the orders that add up to `totals`, after supplier order costs.
    pub fn profit(&self, orders: &[Units], totals: &Totals, objective: Objective) -> Money {
        let profits = self.items.iter().zip(orders).map(|(item, &q)| item.profit(q, objective));
        profits.fold(0.0, |sum, profit| sum + profit) - totals.supplier_costs
    }
}
