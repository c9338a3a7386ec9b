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
            supplier_volumes: vec![0.0; self.limits.suppliers.len()],
            groups: vec![Default::default(); self.limits.groups.len()],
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
                totals.supplier_volumes[id.0] += item.unit_size * order;
            }
            if let Some(id) = item.group {
                totals.groups[id.0].add(item, order);
            }
        }
        for (at, supplier) in self.limits.suppliers.iter().enumerate() {
            if totals.supplier_invoices[at] > 0.0 {
                let containers =
                    supplier.cost_of(supplier.containers_for(totals.supplier_volumes[at]));
                totals.supplier_costs += supplier.order_cost + containers;
                totals.container_costs += containers;
            }
        }
        totals.spend += totals.supplier_costs;
        totals
    }

    /// By group, its items.
    pub fn group_members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.limits.groups.len()];
        for (at, item) in
            self.items.iter().enumerate().take_while(|_| !self.limits.groups.is_empty())
        {
            item.group.into_iter().for_each(|id| members[id.0].push(at));
        }
        members
    }

    /// What a unit of room costs to fill, over one unit of every item. `None` if none takes room.
    pub fn cost_per_size(&self) -> Option<Money> {
        let size: f64 = self.items.iter().map(|item| item.unit_size).sum();
        let cost: Money = self.items.iter().map(|item| item.base_cost().landed).sum();
        (size > 0.0).then(|| cost / size)
    }

    /// The profit of the orders that add up to `totals`, after the suppliers' costs.
    pub fn profit(&self, orders: &[Units], totals: &Totals, objective: Objective) -> Money {
        let profits = self.items.iter().zip(orders).map(|(item, &q)| item.profit(q, objective));
        profits.fold(0.0, |sum, profit| sum + profit) - totals.supplier_costs
    }
}
