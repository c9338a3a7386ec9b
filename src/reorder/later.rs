//! What a unit would cost on a later order, which is the most that a leftover can save.

use super::terms::{Frame, Rhythm};
use crate::forecast::DAYS_A_YEAR;
use crate::model::{Item, Limits, Money, Units};

/// With free holding nothing would end an order, so it costs at least this share a year.
const LEAST_HOLDING: f64 = 0.01;
/// No order is stretched over more days than this to save an order cost.
const LONGEST_CYCLE: f64 = 365.0;

/// For one unit and one day.
pub(super) fn holding(item: &Item, frame: Frame) -> Money {
    item.landed_cost(0.0) * frame.holding.max(LEAST_HOLDING) / DAYS_A_YEAR
}

/// How often it pays to order from a supplier, in days.
#[derive(Clone, Copy, Default)]
pub(super) struct Cycle {
    /// The economic interval, at which order costs and holding are in balance.
    economic: f64,
    /// The time that it takes to sell the supplier's minimum.
    least: f64,
    /// The cost of room in a container, where containers are filled.
    per_size: Money,
}

fn economic_interval(order_cost: Money, holding_a_day: Money) -> f64 {
    if order_cost > 0.0 {
        (2.0 * order_cost / holding_a_day).sqrt().min(LONGEST_CYCLE)
    } else {
        0.0
    }
}

/// By supplier. `rates` has each item's units a day.
pub(super) fn cycles(items: &[Item], rates: &[f64], limits: &Limits, frame: Frame) -> Vec<Cycle> {
    let mut sums = vec![[0.0; 3]; limits.suppliers.len()];
    for (item, rate) in items.iter().zip(rates).filter(|pair| pair.0.max_order != Some(0.0)) {
        if let Some([held, invoiced, volume]) = item.supplier.map(|id| &mut sums[id.0]) {
            (*held, *invoiced, *volume) = (
                *held + rate * holding(item, frame),
                *invoiced + rate * item.invoice(1.0),
                *volume + rate * item.unit_size,
            );
        }
    }
    let cycle = |(terms, [held, invoiced, volume]): (&crate::model::Supplier, [f64; 3])| {
        let least = if terms.min_order_value > 0.0 {
            (terms.min_order_value / invoiced).min(LONGEST_CYCLE)
        } else {
            0.0
        };
        let economic = economic_interval(terms.order_cost + terms.cost_of(1.0), held);
        match terms.container.filter(|container| container.size < economic * volume) {
            Some(container) => Cycle {
                economic: economic_interval(terms.order_cost, held),
                least: least.max(container.size / volume),
                per_size: container.cost / container.size,
            },
            None => Cycle { economic, least, per_size: 0.0 },
        }
    };
    limits.suppliers.iter().zip(sums).map(cycle).collect()
}

/// The cheapest way to go on buying an item.
#[derive(Clone, Copy)]
pub(super) struct Later {
    /// Of a good unit, with its share of order costs and of the holding that large orders bring.
    pub cost: Money,
    /// The days that one such order lasts, and those between its supplier's orders.
    pub lasts: f64,
    pub supplier_cycle: f64,
    pub least_order: Units,
}

impl Later {
    /// A price break counts only with the holding that reaching it takes.
    pub fn new(item: &Item, rate: f64, rhythm: Rhythm, cycle: Cycle, frame: Frame) -> Self {
        let (holding, every, rate) = (holding(item, frame), rhythm.every as f64, rate.max(1e-9));
        let economic = cycle.economic.max(economic_interval(item.order_cost, holding * rate));
        let supplier_cycle = every.max(cycle.economic).max(cycle.least);
        let option = |(from, cost): (Units, Money)| {
            let least_order = from.max(item.min_order);
            // Every item comes in whole units, so a single one is no large order.
            let lot = Some(least_order.max(item.pack_size)).filter(|&lot| lot > 1.0).unwrap_or(0.0);
            let lasts = supplier_cycle.max(economic).max(lot * item.good_share / rate);
            let of_ordering = economic * economic / lasts - economic.min(every).powi(2) / every;
            let cost = cost
                + cycle.per_size * item.unit_size
                + holding * (lasts - every + of_ordering) / 2.0;
            Self { cost, lasts, supplier_cycle, least_order }
        };
        let is_allowed = |step: &(Units, Money)| {
            item.max_order.is_none_or(|most| step.0 <= most)
                && rhythm.shelf_life.is_none_or(|life| step.0 <= rate * life as f64)
        };
        item.net_costs()
            .filter(is_allowed)
            .map(option)
            .min_by(|a, b| a.cost.total_cmp(&b.cost))
            .expect("the first price starts at 0")
    }
}
