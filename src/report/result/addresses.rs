//! Where each total and list stands on the hidden sheet of workings.

use super::money_chart::MOST_BARS;
use crate::input::Input;
use crate::model::{Item, Limit, Objective};
use crate::report::output::absolute;
use crate::sheet::At;

pub(super) const WORKINGS_NAME: &str = "buyplan workings";

pub(super) const FIRST_ROW: u32 = 2;

const MOST_OBSERVATIONS: usize = 16_000;

/// Something that is added up over all items.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Measure {
    Profit(Objective),
    Bought,
    /// Signs that the buyer has edited an item sheet.
    Changed,
    BrokenRules,
    /// For the budget, without supplier order costs.
    Use(Limit),
}

pub(super) struct Workings {
    pub name: String,
    pub measures: Vec<Measure>,
}

impl Workings {
    pub fn new(input: &Input, name: String) -> Self {
        use Measure::{Bought, BrokenRules, Changed, Profit, Use};
        let fixed = [
            Profit(Objective::WorstCase),
            Profit(Objective::History),
            Bought,
            Changed,
            BrokenRules,
            Use(Limit::Budget),
        ];
        let others = input.catalogue.limits.all().filter(|&limit| limit != Limit::Budget).map(Use);
        Self { name, measures: fixed.into_iter().chain(others).collect() }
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

    pub fn spend(&self) -> String {
        format!("{}+{}", self.total(Measure::Use(Limit::Budget)), self.supplier_costs())
    }

    /// The sheet and first row of the money chart's labels and amounts.
    pub fn shares(&self) -> (&str, u32) {
        (&self.name, self.supplier_costs_row() + 2)
    }

    pub fn observed_row(&self, item: usize) -> u32 {
        self.shares().1 + MOST_BARS as u32 + 1 + item as u32
    }

    /// The address of an item's observed demands, if they fit in a row.
    pub fn observed(&self, index: usize, item: &Item) -> Option<String> {
        let count = Some(item.demand.observed()?.demands().len())
            .filter(|&count| count <= MOST_OBSERVATIONS)?;
        let row = self.observed_row(index);
        Some(format!(
            "{}:${}${}",
            absolute(&self.name, At { row, col: 1 }),
            At::column_name(count as u16),
            row + 1
        ))
    }
}
