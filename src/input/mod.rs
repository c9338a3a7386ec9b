//! Grids in; items, settings and problems out, each with its cell.

mod checks;
mod column_checks;
mod dates;
pub(crate) mod fields;
mod header;
mod history;
mod history_grid;
mod history_rows;
mod item_row;
mod items;
mod labels;
mod layout;
mod number;
pub(crate) mod own;
mod period_columns;
mod periods;
mod problem;
mod rows;
pub(crate) mod settings;
mod table;
mod terms;
mod unread_sheets;
mod value;

use std::borrow::Cow;
use std::collections::BTreeMap;

pub(crate) use header::{Alias, key};
pub(crate) use item_row::Basis;
pub(crate) use layout::{SheetUse, field_named};
pub use problem::{Problem, Severity};
pub(crate) use problem::{Problems, list_names, quoted};
pub(crate) use rows::RowKind;
pub(crate) use table::{Table, TableView};
pub(crate) use terms::group_key;
pub(crate) use value::NOT_CALCULATED;

use self::fields::Field;
use self::items::Catalogue;
use self::layout::Layout;
use self::settings::{Setting, SettingValue, Settings};
use crate::model::{Buy, Limit, Objective};
use crate::sheet::{At, Book, Cell};
use crate::solve::backtest::Sales;

/// What is said about a workbook from outside it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Overrides {
    /// These beat the workbook.
    pub flags: BTreeMap<Setting, SettingValue>,
    /// These give way to it.
    pub site: BTreeMap<Setting, SettingValue>,
    pub aliases: Vec<Alias>,
}

/// A workbook as it was understood.
#[derive(Default)]
pub(crate) struct Input {
    pub book: Book,
    pub layout: Layout,
    pub settings: Settings,
    pub catalogue: Catalogue,
}

/// Reads all that can be read, so that every fault is found in one pass.
pub(crate) fn read(book: Book, overrides: &Overrides, problems: &mut Problems) -> Input {
    let layout = Layout::find(&book, &overrides.aliases, problems);
    let settings = labels::read_settings(&book, &layout, overrides, problems);
    problems.skips_rows = settings.skips_rows();
    let catalogue = items::read(&book, &layout, &settings, problems);
    let input = Input { book, layout, settings, catalogue };
    checks::check(&input, problems);
    input
}

impl Input {
    pub fn has_history(&self) -> bool {
        !self.catalogue.series.is_empty()
    }

    pub fn objective(&self) -> Objective {
        if self.has_history() { self.settings.objective() } else { Objective::WorstCase }
    }

    pub fn buy(&self) -> Buy<'_> {
        Buy {
            items: &self.catalogue.items,
            limits: &self.catalogue.limits,
            objective: self.objective(),
        }
    }

    pub fn sales(&self) -> Sales<'_> {
        let catalogue = &self.catalogue;
        Sales {
            series: &catalogue.series,
            period_count: catalogue.periods.len(),
            cover: self.settings.periods_to_cover(),
        }
    }

    /// How many periods of history an item's demand figures rest on, if any.
    pub fn periods_behind(&self, item: usize) -> Option<usize> {
        self.catalogue.sources[item]
            .basis
            .contains(&Basis::History)
            .then(|| self.catalogue.series[item].len())
    }

    fn limit_place(&self, limit: Limit) -> Option<(usize, At)> {
        self.catalogue.limit_places.iter().find(|place| place.0 == limit).map(|place| place.1)
    }

    /// The sheet and cell of a category's budget or a supplier's minimum.
    pub fn amount_cell(&self, limit: Limit) -> Option<(usize, At)> {
        let (sheet, at) = self.limit_place(limit)?;
        let field = if limit.is_minimum() { Field::MinOrderValue } else { Field::Budget };
        Some((sheet, At { col: self.layout.table_on(sheet)?.header.col(field)?, ..at }))
    }

    pub fn view_of(&self, item: usize) -> Option<TableView<'_>> {
        Some(self.layout.table_on(self.catalogue.sources[item].sheet)?.on(&self.book))
    }

    pub fn cell(&self, item: usize, field: Field) -> Option<Cell<'_>> {
        let view = self.view_of(item).filter(|view| view.table.header.has(field))?;
        view.cell(view.sheet.row(self.catalogue.sources[item].row)?, field)
    }

    /// An item's description, supplier or category as the buyer wrote it.
    pub fn text(&self, item: usize, field: Field) -> Option<Cow<'_, str>> {
        let view = self.view_of(item).filter(|view| view.table.header.has(field))?;
        view.text(view.sheet.row(self.catalogue.sources[item].row)?, field)
    }

    /// Places a problem in one of an item's cells.
    pub fn place(&self, item: usize, field: Field, problem: Problem) -> Problem {
        match self.view_of(item) {
            Some(view) => view.place(problem, self.catalogue.sources[item].row, field),
            None => problem,
        }
    }

    pub fn place_at_limit(&self, limit: Limit, problem: Problem) -> Problem {
        match (Setting::of_limit(limit), self.amount_cell(limit).or(self.limit_place(limit))) {
            (Some(setting), _) => self.settings.place(&self.book, setting, problem),
            (_, Some((sheet, at))) => problem.at(&self.book.sheets[sheet], at),
            (None, None) => problem,
        }
    }
}
