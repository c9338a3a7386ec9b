//! The likely orders of the coming rounds, on mean demand. They heed each item's and supplier's terms, but no budget.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::advice::Cover;
use super::pace::Forecasts;
use super::terms::Reorder;
use crate::model::{Buy, Day, Item, Money, Units};

/// So many rounds are looked at after today's, within a year.
const ROUNDS: Day = 8;

#[derive(Debug)]
pub(crate) struct Coming {
    /// By item, each order's day and units. Today's is among them.
    pub orders: Vec<Vec<(Day, Units)>>,
    pub covers: Vec<Cover>,
    /// By day, with the suppliers' order costs and containers. Every round is listed.
    pub spend: BTreeMap<Day, Money>,
    /// The same costs by day and supplier.
    pub supplier_costs: BTreeMap<(Day, usize), Money>,
}

fn allowed(item: &Item, wanted: Units, least: Units) -> Units {
    let packs = (wanted.max(least) / item.pack_size - 1e-3).ceil();
    let most = item.max_order.map_or(f64::INFINITY, |most| (most / item.pack_size + 1e-9).floor());
    Some(packs.min(most) * item.pack_size)
        .filter(|&order| order >= item.min_order && wanted >= 0.5 * item.pack_size.min(1.0))
        .unwrap_or(0.0)
}

/// A later order is filled up to its supplier's minimum only if it reaches this share of it.
const NEAR_MINIMUM: f64 = 0.6;

fn drop_those_far_under_a_minimum(buy: Buy, orders: &mut [Vec<(Day, Units)>]) {
    let mut invoices = BTreeMap::<(Day, usize), Money>::new();
    for (item, orders) in buy.items.iter().zip(&*orders) {
        let Some(id) = item.supplier else { continue };
        orders.iter().for_each(|&(day, units)| {
            *invoices.entry((day, id.0)).or_default() += item.invoice(units)
        });
    }
    for (item, orders) in buy.items.iter().zip(orders) {
        let Some(id) = item.supplier else { continue };
        orders.retain(|&(day, _)| {
            day == 0
                || invoices[&(day, id.0)]
                    >= NEAR_MINIMUM * buy.limits.suppliers[id.0].min_order_value
        });
    }
}

impl Reorder {
    /// For each supplier that is not ordered from today, the first day on which its items would lose more than an order costs.
    fn first_days(&self, buy: Buy, orders: &[Units], forecasts: &Forecasts, last: Day) -> Vec<Day> {
        let invoices = buy.totals(orders).supplier_invoices;
        let mut losses = vec![BTreeMap::<Day, Money>::new(); invoices.len()];
        for (index, (item, line)) in buy.items.iter().zip(&self.lines).enumerate() {
            let Some(id) = item.supplier.filter(|id| invoices[id.0] == 0.0 && line.standing.pays)
            else {
                continue;
            };
            let pace = forecasts.pace(index, line, self.frame);
            for day in (line.rhythm.every..=last).step_by(line.rhythm.every as usize) {
                let lost = pace
                    .balance(
                        &line.stock,
                        line.rhythm.lives(),
                        day + line.rhythm.lead,
                        day + line.rhythm.next(),
                    )
                    .lost;
                *losses[id.0].entry(day).or_default() += lost * item.cost_of_lost_sale();
            }
        }
        let first = |(id, losses): (usize, BTreeMap<Day, Money>)| match losses
            .iter()
            .find(|loss| *loss.1 > buy.limits.suppliers[id].order_cost)
        {
            _ if invoices[id] > 0.0 => 0,
            found => found.map_or(last + 1, |loss| *loss.0),
        };
        losses.into_iter().enumerate().map(first).collect()
    }

    /// Each order tops the stock up to the demand until the next, and the safety stock that today's had.
    fn orders_of(
        &self,
        index: usize,
        item: &Item,
        today: Units,
        forecasts: &Forecasts,
        [first, last]: [Day; 2],
    ) -> Vec<(Day, Units)> {
        let line = &self.lines[index];
        let (rhythm, standing, pace) =
            (line.rhythm, line.standing, forecasts.pace(index, line, self.frame));
        let gap = rhythm.every
            * (standing.cycle.min(rhythm.shelf_life.map_or(f64::INFINITY, |life| life as f64))
                / rhythm.every as f64)
                .round()
                .max(1.0) as Day;
        let mut orders = Vec::from_iter((today > 0.0).then_some((0, today)));
        for day in (first..=last).step_by(gap as usize).filter(|&day| day > 0 && standing.pays) {
            let ours =
                orders.iter().map(|&(day, units)| (day + rhythm.lead, units * item.good_share));
            let stock = line
                .stock
                .with_arrivals(line.stock.arrivals().iter().copied().chain(ours).collect());
            let arrival = day + rhythm.lead;
            let balance = pace.balance(
                &stock,
                rhythm.lives(),
                arrival,
                arrival + gap.min(rhythm.shelf_life.unwrap_or(gap)),
            );
            let end = arrival + gap;
            let safety = standing.safety
                * if standing.safety > 0.0 && rhythm.shelf_life.is_none_or(|life| life > gap) {
                    pace.over(end, end + rhythm.every)
                } else {
                    pace.over(arrival, arrival + rhythm.every)
                };
            let order = allowed(
                item,
                (balance.lost + safety - balance.left) / item.good_share,
                standing.least_order,
            );
            orders.extend((order > 0.0).then_some((day, order)));
        }
        orders
    }

    /// `today` has the plan's orders.
    pub fn coming(&self, buy: Buy, today: &[Units], forecasts: &Forecasts) -> Coming {
        let intervals = || self.lines.iter().map(|line| line.rhythm.every);
        let last =
            (ROUNDS * intervals().min().unwrap_or(0)).max(intervals().max().unwrap_or(0)).min(366);
        let first_days = self.first_days(buy, today, forecasts, last);
        let of_item = |(index, item): (usize, &Item)| {
            let first = item.supplier.map_or(0, |id| first_days[id.0]);
            (
                self.orders_of(index, item, today[index], forecasts, [first, last]),
                self.cover(index, forecasts),
            )
        };
        let (mut orders, covers): (Vec<Vec<(Day, Units)>>, _) =
            buy.items.par_iter().enumerate().map(of_item).unzip();
        drop_those_far_under_a_minimum(buy, &mut orders);
        let mut spend: BTreeMap<Day, Money> = intervals()
            .min()
            .into_iter()
            .flat_map(|every| (0..=last).step_by(every as usize))
            .map(|day| (day, 0.0))
            .collect();
        let mut volumes = BTreeMap::<(Day, usize), f64>::new();
        for (item, &(day, units)) in buy
            .items
            .iter()
            .zip(&orders)
            .flat_map(|(item, orders)| orders.iter().map(move |order| (item, order)))
        {
            *spend.entry(day).or_default() += item.spend(units);
            item.supplier
                .into_iter()
                .for_each(|id| *volumes.entry((day, id.0)).or_default() += units * item.unit_size);
        }
        let cost = |((day, id), volume): ((Day, usize), f64)| {
            let terms = &buy.limits.suppliers[id];
            ((day, id), terms.order_cost + terms.cost_of(terms.containers_for(volume)))
        };
        let supplier_costs: BTreeMap<(Day, usize), Money> = volumes.into_iter().map(cost).collect();
        supplier_costs.iter().for_each(|(key, cost)| *spend.entry(key.0).or_default() += cost);
        Coming { orders, covers, spend, supplier_costs }
    }
}
