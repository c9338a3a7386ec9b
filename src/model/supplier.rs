//! A supplier's terms for the order as a whole.

use super::amounts::{Money, rounding_slack};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Container {
    /// In the measure of an item's unit size.
    pub size: f64,
    pub cost: Money,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Supplier {
    pub name: String,
    /// Paid once if anything is ordered.
    pub order_cost: Money,
    /// In the supplier's currency.
    pub min_order_value: Money,
    /// The most volume that it ships.
    pub capacity: Option<f64>,
    pub container: Option<Container>,
}

impl Supplier {
    pub fn counts_volume(&self) -> bool {
        self.capacity.is_some() || self.container.is_some()
    }

    /// 0 if it does not ship in containers.
    pub fn containers_for(&self, volume: f64) -> f64 {
        let count = |each: Container| ((volume - rounding_slack(volume)) / each.size).ceil();
        self.container.map_or(0.0, count).max(0.0) + 0.0
    }

    /// The most volume that it ships in so many containers, with the rounding slack.
    pub fn room_in(&self, containers: f64) -> f64 {
        let held = self.container.map_or(f64::INFINITY, |each| containers * each.size);
        let room = held.min(self.capacity.unwrap_or(f64::INFINITY));
        room + rounding_slack(room)
    }

    pub fn cost_of(&self, containers: f64) -> Money {
        containers * self.container.map_or(0.0, |each| each.cost)
    }
}
