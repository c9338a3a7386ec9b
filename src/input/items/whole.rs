//! A workbook as it was understood, and the way back from an item or limit to its cell.

use std::collections::HashMap;

use std::borrow::Cow;

use jiff::civil::Date;

use super::catalogue::Catalogue;
use super::landing::Shipping;
use super::row::{Basis, Tax};
use super::schedule::Schedule;
use crate::forecast::{Days, FromSales, Notes, Overview};
use crate::input::join::Joined;
use crate::input::layout::{Layout, Settings, TableView};
use crate::input::problem::Problem;
use crate::input::schema::{Field, Setting};
use crate::model::{Buy, Counted, Item, Limit, MOVE_TOGETHER, Objective, Share, Units};
use crate::sheet::{At, Book, Cell};
use crate::solve::Method;
use crate::solve::backtest::Replay;

/// A workbook as it was understood.
#[derive(Default)]
pub(crate) struct Input {
    pub book: Book,
    pub layout: Layout,
    pub settings: Settings,
    pub catalogue: Catalogue,
    pub joined: Joined,
    /// The subfolder of the inbox that it was dropped in. It is empty for the inbox itself.
    pub subfolder: Option<String>,
    /// By item, once demand has been estimated from the sales.
    pub notes: Vec<Notes>,
    /// Set once a forecast has been made.
    pub overview: Option<Overview>,
}

impl Input {
    pub fn has_history(&self) -> bool {
        !self.catalogue.sales.series.is_empty()
    }

    /// Whether some item's demand is a forecast.
    pub fn is_forecast(&self) -> bool {
        let brief = &self.catalogue.brief;
        brief.calendar().is_some()
            && brief.needs.iter().any(|need| need.from_sales != FromSales::Nothing)
    }

    pub fn objective(&self) -> Objective {
        match self.settings.objective() {
            None | Some(Objective::History) if self.catalogue.reorder.is_some() => {
                Objective::Expected
            }
            Some(Objective::History) if !self.has_history() => Objective::WorstCase,
            Some(chosen) => chosen,
            None if self.settings.method() == Method::Best && self.is_forecast() => {
                Objective::Expected
            }
            None => Objective::WorstCase,
        }
    }

    /// Under a forecast, the average past period is not the one that is being bought for.
    pub fn shows_history_profit(&self) -> bool {
        self.has_history()
            && self.catalogue.reorder.is_none()
            && (!self.is_forecast() || self.objective() == Objective::History)
    }

    /// The Margin, if it gave this item its cost.
    pub fn assumed_margin(&self, item: usize) -> Option<Share> {
        self.catalogue.sources[item]
            .is_cost_assumed
            .then(|| self.settings.number(Setting::Margin))?
    }

    /// The rate of tax that was taken out of its listed price.
    pub fn tax_taken_out(&self, item: usize) -> Option<Share> {
        if let Tax::TakenOut(rate) = self.catalogue.sources[item].tax { Some(rate) } else { None }
    }

    pub fn move_together(&self) -> Share {
        let learned = self.overview.as_ref().and_then(|overview| overview.together);
        self.settings.number(Setting::MoveTogether).or(learned).unwrap_or(MOVE_TOGETHER)
    }

    pub fn is_result_row(&self, item: usize) -> bool {
        self.view_of(item).is_some_and(|view| !view.table.added.is_empty())
    }

    pub fn previous_order(&self, item: usize) -> Option<Units> {
        self.catalogue.sources[item].previous_order
    }

    /// On the same days as the order is for, where a forecast was made.
    pub fn sold_last_year(&self, item: usize) -> Option<Units> {
        self.notes.get(item)?.second_opinion.last_year
    }

    pub fn is_review(&self) -> bool {
        self.catalogue.sources.iter().any(|source| source.actual_sales.is_some())
    }

    /// The orders as they stand and what sold, if Actual sales were typed into a result.
    pub fn to_review(&self) -> Option<(Vec<Units>, Vec<Option<Units>>)> {
        let sold = || self.catalogue.sources.iter().map(|source| source.actual_sales).collect();
        self.is_review().then(|| (self.orders_as_they_stand(), sold()))
    }

    /// A result's orders, with what the buyer has typed over them.
    pub fn orders_as_they_stand(&self) -> Vec<Units> {
        let items = &self.catalogue.items;
        // A Fixed order on one row of a prepack stands for all its rows.
        let prepack = |item: &Item| item.group.filter(|_| item.is_prepacked).map(|id| id.0);
        let prepacks: HashMap<usize, f64> = (items.iter())
            .filter_map(|item| Some((prepack(item)?, item.packs_in(item.fixed_order?))))
            .collect();
        let order = |(index, item): (usize, &Item)| {
            let with_its_prepack = || Some(prepacks.get(&prepack(item)?)? * item.pack_size);
            item.fixed_order.or_else(with_its_prepack).or(self.previous_order(index)).unwrap_or(0.0)
        };
        items.iter().enumerate().map(order).collect()
    }

    /// The day of the stock count, if the workbook gives or implies one.
    pub fn counted_on(&self) -> Option<Date> {
        self.settings
            .date(Setting::StockCountedOn)
            .or(self.catalogue.timeline.map(|timeline| timeline.end))
            .or(self.catalogue.ahead.map(|days| days.from))
    }

    /// The day on which an item should arrive, if it is ordered on `day`.
    pub fn wanted_on(&self, item: usize, day: Date) -> Option<Date> {
        let schedule = self.schedule(item);
        let arrival = schedule.lead_time.map(|lead| crate::forecast::days_after(day, lead));
        if schedule.rhythm.is_some() { arrival } else { schedule.start.or(arrival) }
    }

    pub fn schedule(&self, item: usize) -> Schedule {
        self.catalogue.sources[item].schedule
    }

    /// The first and the last day that the order is for, as far as they are known.
    pub fn selling_dates(&self) -> [Option<Date>; 2] {
        let schedules = || self.catalogue.sources.iter().map(|source| source.schedule);
        if self.catalogue.reorder.is_some() {
            let days = schedules()
                .filter_map(|schedule| schedule.selling)
                .filter(|days| !days.is_empty())
                .reduce(Days::hull);
            return [days.map(|days| days.from), days.map(Days::last)];
        }
        let end = schedules().filter_map(|schedule| schedule.selling).map(Days::last).max();
        [
            self.settings
                .date(Setting::SellingFrom)
                .or(schedules().filter_map(|schedule| schedule.start).min()),
            end,
        ]
    }

    pub fn buy(&self) -> Buy<'_> {
        Buy {
            items: &self.catalogue.items,
            limits: &self.catalogue.limits,
            objective: self.objective(),
        }
    }

    pub fn replay(&self) -> Replay<'_> {
        let Catalogue { sales, brief, .. } = &self.catalogue;
        Replay {
            buy: self.buy(),
            method: self.settings.method(),
            sales,
            brief,
            reorder: self.catalogue.reorder.as_ref(),
        }
    }

    /// How many periods of history an item's demand figures rest on, if any.
    pub fn periods_behind(&self, item: usize) -> Option<usize> {
        self.catalogue.sources[item]
            .basis
            .contains(&Basis::History)
            .then(|| self.catalogue.sales.between(item, 0..self.catalogue.brief.seen).len())
    }

    fn limit_place(&self, limit: Limit) -> Option<(usize, At)> {
        self.catalogue.limit_places.iter().find(|place| place.0 == limit).map(|place| place.1)
    }

    /// The sheet and cell of a category's budget or a supplier's minimum.
    pub fn amount_cell(&self, limit: Limit) -> Option<(usize, At)> {
        let (sheet, at) = self.limit_place(limit)?;
        let field = match limit.kind().counts {
            Counted::Spend => Field::Budget,
            Counted::Invoice => Field::MinOrderValue,
            Counted::Size => Field::Capacity,
        };
        Some((sheet, At { col: self.layout.table_on(sheet)?.header.col(field)?, ..at }))
    }

    pub fn view_of(&self, item: usize) -> Option<TableView<'_>> {
        Some(self.layout.table_on(self.catalogue.sources[item].sheet)?.on(&self.book))
    }

    pub fn cell(&self, item: usize, field: Field) -> Option<Cell<'_>> {
        let view = self.view_of(item).filter(|view| view.table.header.has(field))?;
        view.cell(view.sheet.row(self.catalogue.sources[item].row)?, field)
    }

    /// That of an item's listed cost, if it is known.
    pub fn currency(&self, item: usize) -> Option<String> {
        let view = self.view_of(item)?;
        self.catalogue.imports.currency(view, view.sheet.row(self.catalogue.sources[item].row)?)
    }

    pub fn shipping(&self, item: usize) -> Option<&Shipping> {
        let view = self.view_of(item)?;
        self.catalogue.imports.shipping(view, view.sheet.row(self.catalogue.sources[item].row)?)
    }

    /// An item's name, with its description and location.
    pub fn title(&self, item: usize) -> String {
        let name = &*self.catalogue.sources[item].name;
        let more = [Field::Description, Field::Location]
            .into_iter()
            .filter_map(|field| self.text(item, field))
            .filter(|text| text != name);
        more.fold(name.to_owned(), |title, text| format!("{title} ({text})"))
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
