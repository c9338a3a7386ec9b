//! The item sheets, joined with what the other sheets say about each item.
//!
//! - `state`: what is kept from row to row
//! - `names`: rows that have the same name
//! - `item`: one row as an item
//! - `finish`: all the items as a catalogue

mod finish;
mod item;
mod names;
mod state;

use std::collections::HashSet;

use rustc_hash::FxHashMap;

use self::state::Reader;
use crate::input::cell::item_key;
use crate::input::history::{Bundles, read_history};
use crate::input::items::catalogue::Catalogue;
use crate::input::items::currency_marks;
use crate::input::items::gaps::Gaps;
use crate::input::items::groups::Groups;
use crate::input::items::landing::Imports;
use crate::input::items::promotions::Promotions;
use crate::input::items::register::Register;
use crate::input::items::row_stock::Supplies;
use crate::input::items::sales_links::SalesLinks;
use crate::input::items::schedule::Scheduler;
use crate::input::items::terms::{self, SupplierTerms};
use crate::input::join::Facts;
use crate::input::layout::{
    Layout, RowKind, RowSorter, Settings, TableView, Vocabulary, period_of_rate,
};
use crate::input::problem::{Problem, Problems};
use crate::input::schema::{Field, ITEM_COLUMNS, Role, Setting};
use crate::sheet::Book;

const MAX_ITEMS: usize = 1_000_000;

pub(crate) fn read_catalogue(
    book: &Book,
    layout: &Layout,
    facts: &Facts,
    settings: &Settings,
    problems: &mut Problems,
) -> Catalogue {
    let mut scheduler = Scheduler::new(book, layout, settings, problems);
    let bundles = Bundles::new(book, layout, facts, problems);
    let history = read_history(
        book,
        layout,
        facts,
        &bundles,
        settings,
        scheduler.is_dated.then(|| scheduler.intervals.shortest()),
        problems,
    );
    scheduler.follow(history.timeline, book, problems);
    let promotions =
        Promotions::read(book, layout, &history, &facts.past_offers, scheduler.is_dated, problems);
    let mut reader = Reader {
        links: SalesLinks::new(book, layout, history),
        scheduler,
        breaks: terms::read_price_breaks(book, layout, problems),
        categories: Register::new(terms::read_amounts(
            book,
            layout,
            Role::Categories,
            [Field::Budget],
            settings,
            problems,
        )),
        suppliers: Register::new(terms::read_amounts(
            book,
            layout,
            Role::Suppliers,
            SupplierTerms::FIELDS,
            settings,
            problems,
        )),
        groups: Groups::default(),
        bundles,
        supplies: Supplies::new(layout, facts),
        read: Vec::new(),
        catalogue: Catalogue {
            imports: Imports::read(book, layout, settings, problems),
            promotions,
            ..Catalogue::default()
        },
        settings,
        problems,
        seen: FxHashMap::default(),
        repeated: Vec::new(),
        shared: HashSet::new(),
        days_a_rate: None,
        gaps: Gaps::default(),
    };
    let vocabulary = Vocabulary::new(ITEM_COLUMNS, &[]);
    for table in layout.tables_for(None) {
        reader.read_sheet(table.on(book), &vocabulary);
    }
    currency_marks::check(book, layout, &reader.catalogue.imports, reader.problems);
    reader.finish(book)
}

impl Reader<'_> {
    fn read_sheet(&mut self, view: TableView, vocabulary: &Vocabulary) {
        let index = view.table.sheet;
        let mut sorter = RowSorter::new(view, vocabulary);
        let setting_rows: Vec<u32> = self
            .settings
            .homes
            .iter()
            .filter(|home| home.sheet == index)
            .map(|home| home.at.row)
            .collect();
        let mut examples = Vec::new();
        self.shared = self.shared_sales(view);
        self.groups.start_sheet(view, self.problems);
        self.supplies.start_sheet(view);
        let demand = view.table.header.col(Field::Mean).or(view.table.header.col(Field::Likely));
        self.days_a_rate = demand
            .and_then(|col| period_of_rate(view.table.header.heading(col)))
            .map(|period| period.1);
        let rows = view.rows().count().min(MAX_ITEMS);
        self.seen.reserve(rows);
        self.read.reserve(rows);
        for row in view.rows() {
            let is_listed = |name: &str| {
                self.links.history.series.has(&item_key(name)) || self.breaks.has(&item_key(name))
            };
            let is_setting = setting_rows.contains(&row.index)
                && view
                    .cell(row, Field::Item)
                    .and_then(|c| c.text())
                    .and_then(Setting::named)
                    .is_some();
            let kind = if is_setting { RowKind::Blank } else { sorter.sort(row, is_listed) };
            let at_item = |problem| view.place(problem, row.index, Field::Item);
            match kind {
                RowKind::Item | RowKind::DoubtfulItem if self.read.len() == MAX_ITEMS => {
                    return self.problems.add(at_item(Problem::error(
                        "The workbook is over the limit of 1,000,000 items.",
                        "Split the buy.",
                    )));
                }
                RowKind::Item => self.read_item(view, row),
                RowKind::DoubtfulItem => {
                    self.read_item(view, row);
                    self.problems.add(at_item(Problem::warning(
                        "This row was planned as an item, but its cost and price are the sums above it.",
                        "If it is a total, call it Total.",
                    )));
                }
                RowKind::OtherHeader => {
                    let fault = Problem::error(
                        "A second table starts here, with other columns than the first.",
                        "Move it to a sheet of its own.",
                    );
                    return self.problems.add(at_item(fault));
                }
                RowKind::DoubtfulTotal => {
                    self.problems.add(at_item(Problem::warning(
                        "This row was taken for a total and left out.",
                        "If it is an item, give it another name.",
                    )));
                }
                RowKind::Example => examples.push(row.index),
                _ => {}
            }
            if !matches!(kind, RowKind::Item | RowKind::DoubtfulItem | RowKind::Blank) {
                self.catalogue.other_rows.push((index, row.index, kind));
            }
        }
        if let Some(&first) = examples.first() {
            let warning = Problem::warning(
                "The template's example rows were left out.",
                "Delete them, or take EXAMPLE: out of a name to plan that row.",
            );
            self.problems.add(view.place(warning, first, Field::Item));
        }
    }
}
