//! A whole buy, and what a set of orders adds up to.

use super::demand::Objective;
use super::limit::{Limits, Totals};
use super::{Item, Money, Units};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Buy<'a> {
    pub items: &'a [Item],
    pub limits: &'a Limits,
    pub objective: Objective,
}

impl Buy<'_> {
    pub fn totals(&self, orders: &[Units]) -> Totals {
        let mut totals = Totals {
            category_spend: vec![0.0; self.limits.categories.len()],
            supplier_invoices: vec![0.0; self.limits.suppliers.len()],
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
                totals.supplier_invoices[id.0] += item.invoice(order);
            }
        }
        for (supplier, &goods) in self.limits.suppliers.iter().zip(&totals.supplier_invoices) {
            if goods > 0.0 {
                totals.supplier_costs += supplier.order_cost;
            }
        }
        totals.spend += totals.supplier_costs;
        totals
    }

    /// What a unit of room costs to fill, over one unit of every item. `None` if none takes room.
    pub fn cost_per_size(&self) -> Option<Money> {
        let size: f64 = self.items.iter().map(|item| item.unit_size).sum();
        let cost: Money = self.items.iter().map(|item| item.base_cost().landed).sum();
        (size > 0.0).then(|| cost / size)
    }

    /// The profit of the orders that add up to `totals`, after supplier order costs.
    pub fn profit(&self, orders: &[Units], totals: &Totals, objective: Objective) -> Money {
        let profits = self.items.iter().zip(orders).map(|(item, &q)| item.profit(q, objective));
        profits.fold(0.0, |sum, profit| sum + profit) - totals.supplier_costs
    }
}
