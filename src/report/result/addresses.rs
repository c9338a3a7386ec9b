//! Where each total and list stands on the hidden sheet of workings.

use std::collections::HashMap;
use std::sync::Arc;

use super::money_chart::MOST_BARS;
use crate::input::Input;
use crate::model::{Item, Limit, Objective, Observed, SupplierId};
use crate::report::output::{SheetNames, absolute};
use crate::sheet::At;

pub(super) const WORKINGS_NAME: &str = "buyplan workings";

pub(super) const FIRST_ROW: u32 = 2;

/// The cell of the sheet of snapshots that counts the changed sheets.
pub(super) const CHANGED_SHEETS: At = At { row: 2, col: 0 };

const MOST_OBSERVATIONS: usize = 16_000;

/// Something that is added up over all items.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Measure {
    Profit(Objective),
    /// Signs that the buyer has edited an item sheet.
    Changed,
    BrokenRules,
    /// For the budget, without supplier order costs.
    Use(Limit),
}

pub(super) struct Workings {
    pub name: String,
    pub snapshots_name: String,
    pub measures: Vec<Measure>,
    /// The forecasts' distributions, which many items share, and the position of each by its address.
    pub shapes: Vec<Arc<Observed>>,
    shape_positions: HashMap<usize, u32>,
}

impl Workings {
    pub fn new(input: &Input, names: &mut SheetNames) -> Self {
        let [name, snapshots_name] =
            [WORKINGS_NAME, &format!("{WORKINGS_NAME} 3")].map(|name| names.ours(name));
        use Measure::{BrokenRules, Changed, Profit, Use};
        let fixed = [
            Profit(Objective::WorstCase),
            Profit(Objective::History),
            Profit(Objective::Expected),
            Changed,
            BrokenRules,
            Use(Limit::Budget),
        ];
        let limits = &input.catalogue.limits;
        // Containers need a supplier's volume too, where it has no capacity.
        let volumes = (0..limits.suppliers.len())
            .filter(|&id| {
                limits.suppliers[id].container.is_some() && limits.suppliers[id].capacity.is_none()
            })
            .map(|id| Limit::SupplierCapacity(SupplierId(id)));
        let others = limits.all().filter(|&limit| limit != Limit::Budget).chain(volumes).map(Use);
        let (mut shapes, mut shape_positions) = (Vec::new(), HashMap::new());
        for shape in input.catalogue.items.iter().filter_map(|item| item.demand.shape()) {
            shape_positions.entry(Arc::as_ptr(shape).addr()).or_insert_with(|| {
                shapes.push(shape.clone());
                shapes.len() as u32 - 1
            });
        }
        Self {
            name,
            snapshots_name,
            measures: fixed.into_iter().chain(others).collect(),
            shapes,
            shape_positions,
        }
    }

    fn total_in(&self, row: u32) -> String {
        absolute(&self.name, At { row, col: 1 })
    }

    pub fn total(&self, measure: Measure) -> String {
        self.total_in(
            FIRST_ROW
                + self.measures.iter().position(|&known| known == measure).unwrap_or(0) as u32,
        )
    }

    pub fn supplier_costs_row(&self) -> u32 {
        FIRST_ROW + self.measures.len() as u32
    }

    pub fn supplier_costs(&self) -> String {
        self.total_in(self.supplier_costs_row())
    }

    /// The number of a supplier's containers, which each hold `size`.
    pub fn containers(&self, id: SupplierId, size: f64) -> String {
        format!(
            "ROUNDUP(MAX(0,{}-1E-7)/{size},0)",
            self.total(Measure::Use(Limit::SupplierCapacity(id)))
        )
    }

    pub fn is_edited(&self) -> String {
        format!(
            "IFERROR({}+{},1)>0",
            self.total(Measure::Changed),
            absolute(&self.snapshots_name, CHANGED_SHEETS)
        )
    }

    pub fn spend(&self) -> String {
        format!("{}+{}", self.total(Measure::Use(Limit::Budget)), self.supplier_costs())
    }

    /// The sheet and first row of the money chart's labels and amounts.
    pub fn shares(&self) -> (&str, u32) {
        (&self.name, self.supplier_costs_row() + 2)
    }

    pub fn first_shape_row(&self) -> u32 {
        self.shares().1 + MOST_BARS as u32 + 1
    }

    pub fn observed_row(&self, item: usize) -> u32 {
        self.first_shape_row() + self.shapes.len() as u32 + item as u32
    }

    fn list_in(&self, row: u32, count: usize) -> String {
        let start = absolute(&self.name, At { row, col: 1 });
        format!("{start}:${}${}", At::column_name(count as u16), row + 1)
    }

    /// The address of the multiples of its mean that an item's forecast finds equally likely.
    pub fn shape(&self, item: &Item) -> Option<String> {
        let shape = item.demand.shape()?;
        let position = self.shape_positions.get(&Arc::as_ptr(shape).addr())?;
        Some(self.list_in(self.first_shape_row() + position, shape.demands().len()))
    }

    /// The address of an item's observed demands, if they fit in a row.
    pub fn observed(&self, index: usize, item: &Item) -> Option<String> {
        let count = Some(item.demand.observed()?.demands().len())
            .filter(|&count| count <= MOST_OBSERVATIONS)?;
        Some(self.list_in(self.observed_row(index), count))
    }
}
