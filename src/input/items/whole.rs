//! A workbook as it was understood, and the way back from an item or limit to its cell.

use std::borrow::Cow;

use super::catalogue::Catalogue;
use super::row::Basis;
use crate::input::layout::{Layout, Settings, TableView};
use crate::input::problem::Problem;
use crate::input::schema::{Field, Setting};
use crate::model::{Buy, Limit, Objective};
use crate::sheet::{At, Book, Cell};
use crate::solve::backtest::Sales;

/// A workbook as it was understood.
#[derive(Default)]
pub(crate) struct Input {
    pub book: Book,
    pub layout: Layout,
    pub settings: Settings,
    pub catalogue: Catalogue,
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
