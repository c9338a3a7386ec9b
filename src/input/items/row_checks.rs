//! Cells of one row that contradict each other, or look like a slip.

use super::row::{Basis, ItemRow, Tax};
use crate::input::problem::{Problem, quoted};
use crate::input::schema::{Field, Setting};
use crate::model::{Item, Objective};

impl ItemRow<'_> {
    /// `what` counts the room that it takes.
    pub fn require_size(&mut self, what: &str) {
        if self.get(Field::UnitSize).is_none() && !self.is_faulty[Field::UnitSize as usize] {
            let found = format!("Unit size is missing for {}, and {what}.", quoted(self.name));
            self.fault(
                Field::UnitSize,
                found,
                "Fill in its Unit size, with 0 if it takes no room.",
            );
            self.is_faulty[Field::UnitSize as usize] = true;
        }
    }

    /// Faults that show in one or two cells, and so are reported whatever else is wrong.
    pub(super) fn check_cells(&mut self, price: Option<f64>) {
        let name = self.name;
        if let Some((price, salvage)) =
            price.zip(self.get(Field::Salvage)).filter(|(price, salvage)| salvage > price)
        {
            self.fault(
                Field::Salvage,
                format!("Salvage is {salvage} for {}, above its price of {price}.", quoted(name)),
                "Correct one of them.",
            );
        }
        if self.get(Field::Yield).is_some_and(|share| share < 1e-4) {
            self.fault(
                Field::Yield,
                format!("Yield is 0% for {}.", quoted(name)),
                "Type the share of good units, or leave it empty for 100%.",
            );
        }
        if self.settings.number(Setting::Capacity).is_some() {
            self.require_size("there is a Capacity");
        }
    }

    pub(super) fn check_rules(&mut self, item: &Item) {
        let name = self.name;
        if item.is_unbounded() && self.is_kept {
            let found = format!("{} keeps at no cost, so the best order has no end.", quoted(name));
            self.fault(Field::Keeps, found, "Give it a Max order, or set a Holding cost above 0%.");
        } else if item.is_unbounded() {
            let found = format!(
                "Salvage repays the whole cost of {}, so the best order has no end.",
                quoted(name)
            );
            self.fault(
                Field::Salvage,
                found,
                "Give it a Max order or a Fixed order, or lower its Salvage.",
            );
        }
        if item.fixed_order.is_some() {
            return;
        }
        if let Some(most) = item.max_order.filter(|&most| 0.0 < most && most < item.min_order) {
            let found = format!(
                "{} cannot be ordered: its Min order of {} is above its Max order of {most}.",
                quoted(name),
                item.min_order
            );
            self.warn(Field::MinOrder, found, "Correct one of them if it should be bought.");
        }
        // Where demand comes from the sales, the fill rate is checked once that has been estimated.
        let objective = self.settings.objective().unwrap_or_default();
        if let Some(fault) = unreachable_fill_rate(item, name, objective)
            .filter(|_| !self.basis.contains(&Basis::History) && !self.is_in_series)
        {
            self.faults.push(self.view.place(fault, self.row.index, Field::MinFillRate));
        }
    }

    pub(super) fn warn_of_oddities(&mut self, item: &Item) {
        let name = self.name;
        if !item.has_markup() {
            let found = format!(
                "{} sells for {}{}, no more than its cost of {}.",
                quoted(name),
                (item.price * 1e4).round() / 1e4,
                if matches!(self.tax, Tax::TakenOut(_)) { " without tax" } else { "" },
                (item.landed_cost(0.0) * 1e6).round() / 1e6
            );
            self.warn(Field::Price, found, "Check that cost and price are the right way round.");
        }
        if let Some(dearer) =
            item.cost.breaks().iter().find(|tier| tier.unit_cost > item.cost.listed())
        {
            let found = format!(
                "{} costs {} from {} units, which is more than its Unit cost.",
                quoted(name),
                dearer.unit_cost,
                dearer.from
            );
            self.warn(Field::UnitCost, found, "Check its rows on Price breaks.");
        }
        if self.basis[0] != Basis::History && item.demand.mean == 0.0 && item.demand.std_dev > 0.0 {
            let found = format!(
                "{} has a Mean demand of 0 but a Std dev above 0, and was taken to have no demand.",
                quoted(name)
            );
            self.warn(Field::Mean, found, "Check its demand.");
        }
        if let Some(order) = item.fixed_order
            && item.broken_rule().is_some()
        {
            let found = format!(
                "The Fixed order of {order} for {} breaks its pack size, minimum or maximum.",
                quoted(name)
            );
            self.warn(Field::FixedOrder, found, "It was kept. Check that the supplier accepts it.");
        }
    }
}

pub(super) fn unreachable_fill_rate(
    item: &Item,
    name: &str,
    objective: Objective,
) -> Option<Problem> {
    (item.min_fill_rate > 0.0 && item.tiers(objective).next().is_none()).then(|| {
        let found = format!(
            "No allowed order of {} reaches its Min fill rate of {:.1}%.",
            quoted(name),
            100.0 * item.min_fill_rate
        );
        Problem::error(
            found,
            "Lower the fill rate or raise the Max order. Uncertain demand never reaches 100%.",
        )
    })
}
