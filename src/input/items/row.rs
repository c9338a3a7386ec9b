//! One row of an item sheet as an item, or as the list of what is wrong with it.

use super::schedule::judge_later_cell;
use crate::forecast::{Days, FromSales, Need};
use crate::input::cell::{Evidence, Style};
use crate::input::layout::{Settings, TableView};
use crate::input::problem::{Problem, Severity, quoted};
use crate::input::schema::{Added, FIELD_COUNT, Field, Kind, Setting};
use crate::model::{Cost, Demand, Item, Landing, Moments, Money, Objective, PriceBreak, Units};
use crate::sheet::Row;

/// Where an item's mean or deviation came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    Typed,
    Variance,
    ForecastError,
    /// The Forecast error setting.
    DefaultError,
    Estimates,
    History,
    /// None, as the history has no sales of it.
    NeverSold,
    /// None, as the item arrives after the selling period.
    Missed,
}

pub(crate) struct ItemRow<'a> {
    view: TableView<'a>,
    row: Row<'a>,
    name: &'a str,
    settings: &'a Settings,
    values: [Option<f64>; FIELD_COUNT],
    is_faulty: [bool; FIELD_COUNT],
    pub faults: Vec<Problem>,
    pub warnings: Vec<Problem>,
    /// Of the mean and of the deviation.
    pub basis: [Basis; 2],
    /// Whether there is a history, so that an item which is not in it never sold.
    pub has_history: bool,
    /// Of Unit cost and Price, those that are empty. These are not among the faults.
    pub lacks: Vec<Field>,
    pub is_cost_assumed: bool,
    /// Whether its salvage comes from Keeps.
    pub is_kept: bool,
}

impl<'a> ItemRow<'a> {
    pub fn new(
        view: TableView<'a>,
        row: Row<'a>,
        name: &'a str,
        settings: &'a Settings,
        mut faults: Vec<Problem>,
    ) -> Self {
        let (mut values, mut is_faulty) = ([None; FIELD_COUNT], [false; FIELD_COUNT]);
        let mut warnings = Vec::new();
        let mut columns = view.table.header.found.iter().peekable();
        for cell in row.cells() {
            while columns.next_if(|found| found.1 < cell.at.col).is_some() {}
            if let Some(&(field, _)) = columns.next_if(|found| found.1 == cell.at.col) {
                let before = faults.len();
                values[field as usize] = view.number_in(&cell, &mut faults);
                if faults.len() > before && field.column().is_later {
                    let fault =
                        judge_later_cell(settings, Some(cell), field, faults.remove(before));
                    if fault.severity == Severity::Error {
                        faults.push(fault)
                    } else {
                        warnings.push(fault)
                    }
                }
                is_faulty[field as usize] = faults.len() > before;
            }
        }
        Self {
            view,
            row,
            name,
            settings,
            values,
            is_faulty,
            faults,
            warnings,
            basis: [Basis::Typed; 2],
            has_history: false,
            lacks: Vec::new(),
            is_cost_assumed: false,
            is_kept: false,
        }
    }

    pub fn get(&self, field: Field) -> Option<f64> {
        self.values[field as usize]
    }

    fn or_zero(&self, field: Field) -> f64 {
        self.get(field).unwrap_or(0.0)
    }

    fn fault(&mut self, field: Field, found: String, fix: &str) {
        self.faults.push(self.view.place(Problem::error(found, fix), self.row.index, field));
    }

    fn warn(&mut self, field: Field, found: String, fix: &str) {
        self.warnings.push(self.view.place(Problem::warning(found, fix), self.row.index, field));
    }

    fn required(&mut self, field: Field) -> Option<f64> {
        if self.get(field).is_none() && !self.is_faulty[field as usize] {
            self.faults.push(self.view.missing(self.row, field));
        }
        self.get(field)
    }

    /// A faulty Like item stops a row that has no other demand, or is under selling dates.
    pub fn judge_like_item(&mut self, fault: Problem, has_sales: bool) {
        let fault = self.view.place(fault, self.row.index, Field::LikeItem);
        let is_typed = self.get(Field::Mean).or(self.get(Field::Likely)).is_some();
        if is_typed || (has_sales && !self.settings.has_selling_dates()) {
            self.warnings.push(fault.passed_over());
        } else {
            self.faults.push(fault);
            self.is_faulty[Field::Mean as usize] = true;
        }
    }

    /// What the item asks of its sales.
    pub fn need(&self, item: &Item, selling: Option<Days>) -> Need {
        let error = self.get(Field::ForecastError).or(self.settings.number(Setting::ForecastError));
        let from_sales = match self.basis {
            [Basis::History, Basis::History] => FromSales::Everything,
            [Basis::History, Basis::ForecastError | Basis::DefaultError] => {
                FromSales::MeanWithError(error.unwrap_or(0.0))
            }
            [Basis::History, _] => FromSales::Mean { std_dev: item.demand.std_dev },
            [_, Basis::History] => FromSales::Deviation { mean: item.demand.mean },
            _ => FromSales::Nothing,
        };
        let growth = self.get(Field::Growth).or(self.settings.number(Setting::Growth));
        let growth = 1.0 + growth.filter(|_| self.basis[0] == Basis::History).unwrap_or(0.0);
        Need { from_sales, growth, stock: item.stock, selling }
    }

    /// `None` if the row has any fault. Demand from `series` is their plain average, which stands
    /// unless it `is_forecast` later.
    pub fn item(
        &mut self,
        series: &[Units],
        price_breaks: Vec<PriceBreak>,
        landing: Landing,
        is_forecast: bool,
    ) -> Option<Item> {
        let (unit_cost, price) = self.cost_and_price();
        let demand = self.demand(series);
        let flag = |field, setting| {
            self.get(field).map_or(self.settings.is_yes(setting), |flag| flag == 1.0)
        };
        let (defects_refunded, penalty_owed) = (
            flag(Field::DefectsRefunded, Setting::DefectsRefunded),
            flag(Field::PenaltyOwed, Setting::PenaltyOwed),
        );
        let keeps = flag(Field::Keeps, Setting::Keeps);
        let fixed_order = self.typed_order().or(self.get(Field::FixedOrder));
        let stock = self.free_stock();
        self.check_cells(price);
        let history = if self.basis == [Basis::History; 2] && !is_forecast { series } else { &[] };
        let demand = Demand::from(demand?).with_history(
            history,
            self.settings.periods_to_cover() as f64,
            1.0,
        );
        let mut item = Item {
            salvage: self.or_zero(Field::Salvage),
            penalty: self.or_zero(Field::Penalty),
            stock,
            order_cost: self.or_zero(Field::OrderCost),
            good_share: self.get(Field::Yield).unwrap_or(1.0),
            penalty_owed,
            pack_size: self.per_prepack().or(self.get(Field::PackSize)).unwrap_or(1.0),
            min_order: self.or_zero(Field::MinOrder),
            max_order: self.get(Field::MaxOrder),
            fixed_order,
            min_fill_rate: self.or_zero(Field::MinFillRate),
            unit_size: self.or_zero(Field::UnitSize),
            ..Item::new(
                Cost::new(unit_cost?, price_breaks, defects_refunded).landed_by(landing),
                price?,
                demand,
            )
        };
        self.is_kept = keeps && item.salvage == 0.0;
        if self.is_kept {
            item.salvage = item.kept_value(self.settings.holding_cost()).min(item.price);
        }
        if self.faults.is_empty() {
            self.check_rules(&item, is_forecast);
            self.warn_of_oddities(&item);
        }
        self.faults.is_empty().then_some(item)
    }

    pub fn per_prepack(&self) -> Option<Units> {
        self.get(Field::PerPrepack).filter(|&units| units > 0.0)
    }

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

    fn cost_and_price(&mut self) -> (Option<Money>, Option<Money>) {
        let is_empty = |field: Field| self.get(field).is_none() && !self.is_faulty[field as usize];
        let price = self.get(Field::Price);
        let margin = self.settings.number(Setting::Margin).filter(|_| is_empty(Field::UnitCost));
        let assumed = margin
            .zip(price)
            .map(|(margin, price)| price * (1.0 - margin))
            .filter(|&cost| cost > 0.0);
        let lacks = [
            (Field::UnitCost, assumed.is_none() && (margin.is_none() || price.is_some())),
            (Field::Price, true),
        ];
        self.lacks = lacks
            .into_iter()
            .filter(|&(field, is_needed)| is_needed && is_empty(field))
            .map(|lack| lack.0)
            .collect();
        self.is_cost_assumed = assumed.is_some();
        (self.get(Field::UnitCost).or(assumed), price)
    }

    /// Values typed on the row win over the history.
    fn demand(&mut self, series: &[Units]) -> Option<Moments> {
        let observed = (!series.is_empty())
            .then(|| Moments::from_series(series, self.settings.periods_to_cover() as f64));
        let estimated = self.estimates();
        let from = |demand: Option<Moments>, part: fn(Moments) -> Units, basis| {
            demand.map(|demand| (part(demand), basis))
        };
        let mean = (self.get(Field::Mean).map(|mean| (mean, Basis::Typed)))
            .or(from(estimated, |demand| demand.mean, Basis::Estimates))
            .or(from(observed, |demand| demand.mean, Basis::History));
        let scale = mean.map_or(0.0, |mean| mean.0);
        let default_error = self
            .settings
            .number(Setting::ForecastError)
            .map(|error| (error * scale, Basis::DefaultError));
        let std_dev = (self.get(Field::StdDev).map(|std_dev| (std_dev, Basis::Typed)))
            .or(self.get(Field::Variance).map(|variance| (variance.sqrt(), Basis::Variance)))
            .or(self.get(Field::ForecastError).map(|error| (error * scale, Basis::ForecastError)))
            .or(from(estimated, |demand| demand.std_dev, Basis::Estimates))
            .or(default_error.filter(|_| series.len() < 2))
            .or(from(observed, |demand| demand.std_dev, Basis::History));

        let is_reported = |row: &Self, fields: &[Field]| {
            fields.iter().any(|&field| row.is_faulty[field as usize])
        };
        let has_estimate_fault = is_reported(self, &[Field::Low, Field::Likely, Field::High]);
        let has = |field| self.view.table.header.has(field);
        let mean_field = [Field::Mean, Field::Likely]
            .into_iter()
            .find(|&field| has(field))
            .unwrap_or(Field::Item);
        let spread_fields = [Field::StdDev, Field::Variance, Field::ForecastError];
        let spread_field = spread_fields.into_iter().find(|&field| has(field));
        let has_spread = std_dev.is_some_and(|std_dev| std_dev.0 > 0.0);
        if self.has_history
            && mean.is_none()
            && !has_spread
            && !has_estimate_fault
            && !is_reported(self, &[Field::Mean])
        {
            self.basis = [Basis::NeverSold; 2];
            return Some(Moments::default());
        }
        if mean.is_none() && !has_estimate_fault && !is_reported(self, &[Field::Mean]) {
            let fix = "Fill in Mean demand, or Low, Likely and High demand, or add its sales to the Sales history sheet.";
            self.fault(
                mean_field,
                format!("The demand for {} is missing.", quoted(self.name)),
                fix,
            );
        }
        if std_dev.is_none()
            && !has_estimate_fault
            && !is_reported(self, &spread_fields)
            && (mean.is_some() || spread_field.is_some())
        {
            let fix = "Fill in Std dev (0 if demand is certain), or give a Forecast error such as 30% on the Settings sheet.";
            self.fault(
                spread_field.unwrap_or(mean_field),
                format!("Std dev is missing for {}.", quoted(self.name)),
                fix,
            );
        }
        let (mean, std_dev) = (mean?, std_dev?);
        self.basis = [mean.1, std_dev.1];
        Some(Moments { mean: mean.0, std_dev: std_dev.0 })
    }

    fn estimates(&mut self) -> Option<Moments> {
        let fields = [Field::Low, Field::Likely, Field::High];
        let given = fields.map(|field| self.get(field));
        if let [Some(low), Some(likely), Some(high)] = given {
            if low <= likely && likely <= high {
                return Some(Moments::from_estimates(low, likely, high));
            }
            self.fault(
                Field::Likely,
                format!("Low, Likely and High demand are {low}, {likely} and {high}."),
                "Put them in rising order.",
            );
            self.is_faulty[Field::Likely as usize] = true;
        } else if given.iter().any(Option::is_some) && self.get(Field::Mean).is_none() {
            for field in fields
                .into_iter()
                .filter(|&field| given[field as usize - Field::Low as usize].is_none())
            {
                self.required(field);
                self.is_faulty[field as usize] = true;
            }
        }
        None
    }

    fn free_stock(&mut self) -> Units {
        let free =
            self.stock(Field::OnHand) - self.stock(Field::Committed) + self.stock(Field::OnOrder);
        if free < 0.0 {
            let found = format!(
                "{} more units of {} are committed than are on hand or on order.",
                -free,
                quoted(self.name)
            );
            self.warn(
                Field::Committed,
                found,
                "The order does not include them. Add them if they are still owed.",
            );
        }
        free.max(0.0)
    }

    fn stock(&mut self, field: Field) -> Units {
        let units = self.or_zero(field);
        if units < 0.0 {
            self.warn(
                field,
                format!(
                    "{} is {units} for {}, and was taken as 0.",
                    field.name(),
                    quoted(self.name)
                ),
                "Check the stock figure.",
            );
        }
        units.max(0.0)
    }

    /// A number that the buyer typed over the Order of an earlier result.
    fn typed_order(&mut self) -> Option<Units> {
        let cell = self.view.typed_order(self.row)?;
        let style = Style::new(Added::Order.name(), Kind::Amount, Evidence::default());
        let order = style
            .read(self.view.book, &cell)
            .map_err(|fault| self.faults.push(fault.at(self.view.sheet, cell.at)))
            .ok()??;
        let found = format!(
            "{order} was typed over the Order of {}, and now counts as its Fixed order.",
            quoted(self.name)
        );
        self.warnings.push(
            Problem::warning(found, "Clear Fixed order to let the planner decide again.")
                .at(self.view.sheet, cell.at),
        );
        Some(order)
    }

    /// Faults that show in one or two cells, and so are reported whatever else is wrong.
    fn check_cells(&mut self, price: Option<f64>) {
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

    fn check_rules(&mut self, item: &Item, is_forecast: bool) {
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
        // A forecast's fill rates are checked once it is made.
        let objective = self.settings.objective().unwrap_or_default();
        if let Some(fault) = unreachable_fill_rate(item, name, objective).filter(|_| !is_forecast) {
            self.faults.push(self.view.place(fault, self.row.index, Field::MinFillRate));
        }
    }

    fn warn_of_oddities(&mut self, item: &Item) {
        let name = self.name;
        if !item.has_markup() {
            let found = format!(
                "{} sells for {}, no more than its cost of {}.",
                quoted(name),
                item.price,
                (item.landed_cost(0.0) * 1e6).round() / 1e6
            );
            self.warn(Field::Price, found, "Check that cost and price are the right way round.");
        }
        if item.demand.mean == 0.0 && item.demand.std_dev > 0.0 {
            let found = format!(
                "{} has a mean demand of 0 but a deviation, and was taken to have no demand.",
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
