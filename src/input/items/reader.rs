//! The item sheets, joined with what the other sheets say about each item.

use std::collections::HashSet;

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use super::catalogue::{Catalogue, Source};
use super::gaps::Gaps;
use super::groups::Groups;
use super::landing::Imports;
use super::register::Register;
use super::row::{Basis, ItemRow};
use super::sales_links::SalesLinks;
use super::schedule::{Schedule, Scheduler};
use super::{currency_marks, terms};
use crate::forecast::{Brief, Timing};
use crate::input::cell::{is_known_word, item_key, key, located};
use crate::input::history::{History, Timeline, read_history};
use crate::input::layout::{Layout, Listing, RowKind, RowSorter, Settings, TableView, Vocabulary};
use crate::input::problem::{Problem, Problems, Severity, list_names, quoted};
use crate::input::schema::exports::{IS_ACTIVE, RETIRED};
use crate::input::schema::{Field, ITEM_COLUMNS, Role, Setting};
use crate::model::{CategoryId, Landing, Moments, PriceBreak, SupplierId};
use crate::sheet::{At, Book, Row};

const MAX_ITEMS: usize = 1_000_000;

struct Reader<'a> {
    settings: &'a Settings,
    problems: &'a mut Problems,
    links: SalesLinks,
    scheduler: Scheduler<'a>,
    breaks: Listing<Vec<PriceBreak>>,
    categories: Register<1>,
    suppliers: Register<5>,
    groups: Groups,
    /// The sheet and row on which each name was last seen. Short names take no allocation, as
    /// freeing so many small ones slows all that follows.
    seen: FxHashMap<CompactString, (usize, u32)>,
    repeated: Vec<(String, (usize, At))>,
    /// The keys of sales that more than one row of the current sheet would get.
    shared: HashSet<String>,
    gaps: Gaps,
    catalogue: Catalogue,
}

pub(crate) fn read_catalogue(
    book: &Book,
    layout: &Layout,
    settings: &Settings,
    problems: &mut Problems,
) -> Catalogue {
    let supplier_amounts = [
        Field::OrderCost,
        Field::MinOrderValue,
        Field::Capacity,
        Field::ContainerSize,
        Field::ContainerCost,
    ];
    let mut scheduler = Scheduler::new(book, layout, settings, problems);
    let history = read_history(book, layout, settings, scheduler.is_dated, problems);
    scheduler.follow(history.timeline, book, problems);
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
            supplier_amounts,
            settings,
            problems,
        )),
        groups: Groups::default(),
        catalogue: Catalogue {
            imports: Imports::read(book, layout, settings, problems),
            ..Catalogue::default()
        },
        settings,
        problems,
        seen: FxHashMap::default(),
        repeated: Vec::new(),
        shared: HashSet::new(),
        gaps: Gaps::default(),
    };
    let vocabulary = Vocabulary::new(ITEM_COLUMNS, &[]);
    for table in layout.tables_for(None) {
        reader.read_sheet(table.on(book), &vocabulary);
    }
    currency_marks::check(book, layout, &reader.catalogue.imports, reader.problems);
    reader.finish(book)
}

fn is_retired(view: TableView, row: Row) -> bool {
    let Some(status) = view.text(row, Field::ProductStatus).map(|status| key(&status)) else {
        return false;
    };
    let header = &view.table.header;
    let heading = header.col(Field::ProductStatus).map(|col| key(header.heading(col)));
    let is_flag = IS_ACTIVE.split(' ').any(|word| heading.as_deref() == Some(word));
    RETIRED.split(' ').any(|word| status == word)
        || (is_flag && is_known_word(&status, |language| language.no))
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
        self.seen.reserve(view.rows().count());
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
                RowKind::Item | RowKind::DoubtfulItem
                    if self.catalogue.items.len() == MAX_ITEMS =>
                {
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

    fn shared_sales(&self, view: TableView) -> HashSet<String> {
        let mut seen = HashSet::new();
        let rows = view
            .rows()
            .take_while(|_| self.links.has_history())
            .filter(|&row| view.cell(row, Field::Price).is_some());
        let keys =
            rows.filter_map(|row| {
                Some(self.links.key_of(
                    &view.text(row, Field::Item)?,
                    view.text(row, Field::Location).as_deref(),
                ))
            });
        keys.filter(|key| self.links.history.series.has(key) && !seen.insert(key.clone())).collect()
    }

    fn read_item(&mut self, view: TableView, row: Row) {
        let sheet = view.table.sheet;
        let mut faults = Vec::new();
        let name = view.required_name(row, Field::Item, &mut faults).unwrap_or_default();
        match view.surplus_field(row) {
            Some(warning) if warning.severity == Severity::Warning => self.problems.add(warning),
            fault => faults.extend(fault),
        }
        let (key, location) = (item_key(&name), view.text(row, Field::Location));
        let at_location = location.as_deref().filter(|_| self.links.history.is_by_location);
        let like = view
            .text(row, Field::LikeItem)
            .map(|like| at_location.map_or_else(|| like.to_string(), |at| located(&like, at)));
        let sales_key = self.links.key_of(&name, at_location);
        let (mut link, like_fault) = self.links.link(&sales_key, &name, like.as_deref());
        let breaks = self.breaks.claim(&key).map(|found| found.1.clone()).unwrap_or_default();
        let key = location.as_ref().map_or(key, |location| item_key(&located(&name, location)));
        match self.seen.insert(key.as_str().into(), (sheet, row.index)).filter(|_| !name.is_empty())
        {
            Some((earlier_sheet, earlier)) if earlier_sheet == sheet => {
                let found = format!(
                    "{} is on this sheet twice, also in row {}.",
                    quoted(&name),
                    earlier + 1
                );
                faults.push(view.place(
                    Problem::error(found, "Merge the rows, or give each its own name."),
                    row.index,
                    Field::Item,
                ));
            }
            _ if self.shared.contains(&sales_key)
                && view.cell(row, Field::Mean).is_none()
                && (location.is_some() || self.problems.skips_rows) =>
            {
                let found = format!(
                    "{} is on several rows, and its sales do not say which row they belong to.",
                    quoted(&name)
                );
                let fix = "Give each row its own name, or give the sales the same Locations.";
                faults.push(view.place(Problem::error(found, fix), row.index, Field::Item));
            }
            Some(_) => self.repeated.push((name.to_string(), view.spot(row.index, Field::Item))),
            None => {}
        }
        // A broken cell matters only where a limit depends on it.
        let mut group = |field, has_limits: bool| {
            if has_limits { view.name(row, field, &mut faults) } else { None }
        };
        let category = group(Field::Category, !self.categories.listing.entries.is_empty());
        let supplier = group(Field::Supplier, !self.suppliers.listing.entries.is_empty());

        let mut reading = ItemRow::new(view, row, &name, self.settings, faults);
        like_fault
            .into_iter()
            .for_each(|fault| reading.judge_like_item(fault, !link.series.sold.is_empty()));
        let is_forecast = self.links.history.timeline.is_some();
        reading.has_history = self.links.has_history();
        let is_retired = is_retired(view, row);
        let landing = self.landing(view, row, supplier.as_deref(), &mut reading);
        let Some(mut item) = reading.item(self.links.sold(&link), breaks, landing, is_forecast)
        else {
            return self.refuse_row(view, row, &name, reading, is_retired);
        };
        let (is_spread, actual) = (link.is_spread, reading.get(Field::ActualSales));
        let mut schedule = Schedule::default();
        if self.scheduler.is_dated {
            schedule = self
                .scheduler
                .schedule(reading.get(Field::LeadTime), view.text(row, Field::Supplier).as_deref());
            self.catalogue.schedules.push(schedule);
        }
        if schedule.misses_everything() && !(is_forecast && reading.basis[0] == Basis::History) {
            (item.demand, reading.basis) = (Moments::default().into(), [Basis::Missed; 2]);
        }
        if self.links.has_history() {
            link.series.has_run_out = reading.get(Field::OnHand).is_some_and(|units| units <= 0.0);
            self.links
                .add(link, view.text(row, Field::Category).as_deref().unwrap_or(&view.sheet.name));
            self.catalogue.brief.needs.push(reading.need(&item, schedule.selling));
        }
        // A prepack is shipped whole, but a range is full without such a row.
        let comes_too_late = schedule.misses_everything() && reading.per_prepack().is_none();
        reading.warnings.into_iter().for_each(|warning| self.problems.add(warning));
        item.category =
            self.categories.number(category.as_deref().unwrap_or(&view.sheet.name)).map(CategoryId);
        item.supplier = supplier.and_then(|name| self.suppliers.number(&name)).map(SupplierId);
        // With no demand, only a supplier's minimum or sale or return could still have it bought.
        let has_no_demand = schedule.misses_everything() || reading.basis[0] == Basis::NeverSold;
        if is_retired {
            (item.max_order, item.min_fill_rate) = (Some(0.0), 0.0);
        } else if self.groups.has_rules(view, row) && comes_too_late {
            item.max_order = Some(0.0);
        } else if self.groups.has_rules(view, row) {
            self.groups.join(view, row, &mut item, self.problems);
        } else if has_no_demand && (item.supplier.is_some() || item.max_order.is_some()) {
            item.max_order = Some(0.0);
        }
        if !view.table.added.is_empty() {
            let Catalogue { previous, actual_sales, items, .. } = &mut self.catalogue;
            for (list, value) in [(previous, view.previous_order(row)), (actual_sales, actual)] {
                list.resize(items.len(), None);
                list.push(value);
            }
        }
        self.catalogue.items.push(item);
        self.catalogue.sources.push(Source {
            name: name.as_ref().into(),
            sheet,
            row: row.index,
            basis: reading.basis,
            is_cost_assumed: reading.is_cost_assumed,
            is_kept: reading.is_kept,
            is_retired,
            is_spread,
        });
    }

    /// Also asks for the Unit size that its supplier's terms need.
    fn landing(
        &mut self,
        view: TableView,
        row: Row,
        supplier: Option<&str>,
        reading: &mut ItemRow,
    ) -> Landing {
        let imports = &mut self.catalogue.imports;
        match supplier.and_then(|name| self.suppliers.amounts(name)) {
            Some([.., Some(_), _]) => reading.require_size("its supplier ships in containers"),
            Some([_, _, Some(_), ..]) => reading.require_size("its supplier has a Capacity"),
            _ => {}
        }
        let per_size = imports.shipping(view, row).and_then(|terms| terms.freight_per_size);
        if per_size.is_some_and(|freight| freight > 0.0) && reading.get(Field::Freight).is_none() {
            reading.require_size("its supplier has a Freight per size");
        }
        imports.landing(
            view,
            row,
            [Field::Duty, Field::Freight, Field::UnitSize].map(|field| reading.get(field)),
        )
    }

    fn refuse_row(
        &mut self,
        view: TableView,
        row: Row,
        name: &str,
        mut reading: ItemRow,
        is_retired: bool,
    ) {
        // A prepack is shipped whole, so no row of it can be left out.
        if reading.per_prepack().is_some() && self.groups.has_rules(view, row) && !is_retired {
            let missing = reading.lacks.iter().map(|&field| view.missing(row, field));
            return missing.chain(reading.faults).for_each(|fault| self.problems.add(fault));
        }
        // No cost or price is asked for where none would change the order.
        let is_free = reading.get(Field::Price) == Some(0.0) && view.sheet.is_rewritten();
        let is_idle = (is_retired || is_free || reading.basis[0] == Basis::NeverSold)
            && reading.get(Field::FixedOrder).is_none();
        if is_idle && reading.faults.is_empty() {
            return self.catalogue.other_rows.push((
                view.table.sheet,
                row.index,
                RowKind::Unpriced,
            ));
        }
        let asks_once =
            (self.links.has_history() || view.sheet.is_rewritten()) && !self.problems.skips_rows;
        for &field in reading.lacks.iter().rev() {
            if asks_once {
                self.gaps.add(field, name, view.spot(row.index, field));
            } else {
                reading.faults.insert(0, view.missing(row, field));
            }
        }
        self.problems.add_row(reading.faults);
    }

    fn finish(self, book: &Book) -> Catalogue {
        let Self {
            settings,
            problems,
            links,
            scheduler,
            breaks,
            categories,
            suppliers,
            repeated,
            gaps,
            groups,
            mut catalogue,
            ..
        } = self;
        gaps.report(book, problems);
        catalogue.imports.report(book, problems);
        for list in [&mut catalogue.previous, &mut catalogue.actual_sales] {
            list.resize(
                if list.iter().any(Option::is_some) { catalogue.items.len() } else { 0 },
                None,
            );
        }
        (catalogue.matched_share, catalogue.is_daily) =
            (links.matched_share(), links.history.is_daily);
        let (sales, history) = links.finish(book, problems);
        breaks.warn_of_unmatched(
            book,
            "There are price breaks for {}, but no such item.",
            problems,
        );
        categories.warn(book, "category", "budget of its own", problems);
        suppliers.warn(book, "supplier", "order cost, minimum or other terms", problems);
        if let Some(&(_, (sheet, at))) = repeated.first() {
            let found = format!(
                "{} is on more than one sheet. Each row is planned as its own item, with the same price breaks and history.",
                list_names(repeated.iter().map(|(name, _)| name.as_str())),
            );
            problems.add(
                Problem::warning(found, "Delete or hide a sheet that is only a copy.")
                    .at(&book.sheets[sheet], at),
            );
        }
        catalogue.set_limits(book, settings, &categories, &suppliers, problems);
        catalogue.limits.groups = groups.in_use;
        let History { periods, timeline, pattern, .. } = history;
        let mut brief = Brief {
            timing: Timing::Average { cover: settings.periods_to_cover() },
            seen: sales.periods,
            needs: if sales.series.is_empty() { Vec::new() } else { catalogue.brief.needs },
        };
        if let Some((Timeline { calendar, end, .. }, counted_on)) =
            timeline.zip(scheduler.counted_on())
        {
            brief.timing = Timing::Dated { calendar, counted_on };
            // Sales from the start of selling on are what is being forecast.
            let start =
                settings.date(Setting::SellingFrom).map_or(counted_on, |from| from.max(counted_on));
            if start < end {
                brief.seen = brief.seen.min(calendar.period_of(start));
            }
        }
        Catalogue { periods, sales, brief, timeline, pattern, ..catalogue }
    }
}
