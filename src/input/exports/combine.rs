//! The steps from the files as they came to one ordinary workbook. One that needs none of them is
//! left exactly as it was.

use super::customers::lists_customers;
use super::join::Index;
use super::lists::List;
use super::precedence;
use super::product_columns::Products;
use super::sales_columns::SalesSheet;
use super::sales_sheet::Sales;
use super::supplements::{Counts, Supplement, best_sellers_first, with_cost_and_price};
use super::terms;
use crate::input::cell::has_word;
use crate::input::layout::{
    Alias, Layout, Overrides, SheetUse, Vocabulary, read_settings, role_named,
};
use crate::input::problem::{Problem, Problems, quoted};
use crate::input::schema::exports::NOT_SALES;
use crate::input::schema::{Field, ITEM_COLUMNS, Role, Setting};
use crate::sheet::{Book, ReadError, Sheet};

/// What was done with a file or a sheet, for Summary: a subject and what is said of it.
pub(crate) type Note = (String, String);

struct Combiner<'a> {
    book: &'a mut Book,
    /// By sheet. `None` for one that has been used up, or must not be kept.
    uses: Vec<Option<SheetUse>>,
    vocabulary: Vocabulary,
    item_aliases: Vec<Alias>,
    notes: Vec<Note>,
    uncounted_stock: Vec<Problem>,
    counts: Counts,
    problems: &'a mut Problems,
}

/// Standing settings become defaults in `overrides`.
pub(crate) fn combine(
    book: &mut Book,
    overrides: &mut Overrides,
    problems: &mut Problems,
) -> Result<Vec<Note>, ReadError> {
    name_sheets_by_columns(book);
    let (layout, aliases) = Layout::by_names(book);
    let has_margin = read_settings(book, &layout, overrides, &mut Problems::default())
        .number(Setting::Margin)
        .is_some();
    let mut combiner = Combiner {
        uses: layout.uses.into_iter().map(Some).collect(),
        vocabulary: Vocabulary::new(ITEM_COLUMNS, &[&aliases, &overrides.aliases]),
        item_aliases: aliases
            .iter()
            .chain(&overrides.aliases)
            .filter(|alias| alias.field == Field::Item)
            .cloned()
            .collect(),
        notes: Vec::new(),
        uncounted_stock: Vec::new(),
        counts: Counts::new(),
        book,
        problems,
    };
    combiner.take_standing_terms(overrides);
    combiner.run(has_margin)?;
    let Combiner { book, uses, notes, .. } = combiner;
    book.keep_sheets(&uses.iter().map(Option::is_some).collect::<Vec<_>>());
    Ok(notes)
}

/// A file has no sheet name to give it a role.
fn name_sheets_by_columns(book: &mut Book) {
    for index in 0..book.sheets.len() {
        let sheet = &book.sheets[index];
        let is_whole_file =
            book.sheets.iter().filter(|other| other.origin.file == sheet.origin.file).count() == 1;
        if is_whole_file
            && !book.is_one_file()
            && role_named(&sheet.name).is_none()
            && let Some(role) = terms::role_of(book, sheet)
        {
            book.sheets[index].name = role.name_to_type().to_owned();
        }
    }
}

fn subject(sheet: &Sheet) -> String {
    match (sheet.origin.distance, sheet.origin.file_name.as_str()) {
        (0, "") => format!("Export {}", quoted(&sheet.name)),
        (0, file) => format!("File {}", quoted(file)),
        (_, file) => format!("Standing file {}", quoted(file)),
    }
}

impl Combiner<'_> {
    fn note(&mut self, sheet: usize, text: String) {
        self.notes.push((subject(&self.book.sheets[sheet]), text));
    }

    fn with_use(&self, uses: &[SheetUse]) -> Vec<usize> {
        (0..self.uses.len())
            .filter(|&sheet| self.uses[sheet].is_some_and(|used| uses.contains(&used)))
            .collect()
    }

    fn is_standing(&self, sheet: usize) -> bool {
        self.book.sheets[sheet].origin.distance > 0
    }

    /// The farthest first, so that nearer settings replace them.
    fn take_standing_terms(&mut self, overrides: &mut Overrides) {
        for sheet in (0..self.uses.len()).rev() {
            match self.uses[sheet].filter(|_| self.is_standing(sheet)) {
                Some(SheetUse::Generated) => self.uses[sheet] = None,
                Some(SheetUse::Known(Role::Settings)) => {
                    let names = terms::adopt_settings(self.book, sheet, overrides, self.problems);
                    if !names.is_empty() {
                        self.note(sheet, format!("Gave defaults for {}.", names.join(", ")));
                    }
                    self.uses[sheet] = None;
                }
                Some(SheetUse::Known(role)) if role != Role::History => {
                    match terms::without_nearer_rows(self.book, &self.book.sheets[sheet], role) {
                        Some(rest) => {
                            self.book.sheets[sheet] = rest;
                            self.note(sheet, format!("Gave rows for {}.", role.name_to_type()));
                        }
                        None => self.uses[sheet] = None,
                    }
                }
                _ => {}
            }
        }
    }

    fn sales_sheet<'b>(&self, book: &'b Book, sheet: usize) -> Option<SalesSheet<'b>> {
        let is_history = self.uses[sheet] == Some(SheetUse::Known(Role::History));
        let sheet = &book.sheets[sheet];
        SalesSheet::known(book, sheet)
            .or_else(|| SalesSheet::ordinary(book, sheet, &self.item_aliases, is_history))
    }

    /// Tells the lists of items from those of sales, and rewrites the known product exports.
    fn sort(&mut self) -> Result<(Vec<List>, Vec<usize>), ReadError> {
        let (mut lists, mut sales) = (Vec::new(), self.with_use(&[SheetUse::Known(Role::History)]));
        for sheet in self.with_use(&[SheetUse::Other]) {
            let book = &*self.book;
            let products = Products::recognise(book, &book.sheets[sheet], &self.vocabulary);
            if let Some(products) =
                products.filter(|_| SalesSheet::known(book, &book.sheets[sheet]).is_none())
            {
                let (rewritten, note) =
                    products.rewrite(&mut self.uncounted_stock, self.problems)?;
                self.book.sheets[sheet] = rewritten;
                self.note(sheet, note);
                lists.extend(List::find(self.book, sheet, &self.vocabulary));
                continue;
            }
            let list = List::find(book, sheet, &self.vocabulary);
            let is_sales = |found: SalesSheet| {
                let is_items = |list: &List| {
                    list.has_demand()
                        || (list.is_priced()
                            && !(found.date.is_some()
                                && (found.is_of_orders() || found.repeats_its_items())))
                        || list.header.col(Field::OnHand).is_some_and(|col| {
                            Some(col) != found.quantity || !found.has_several_dates()
                        })
                };
                found.is_known()
                    || !(list.as_ref().is_some_and(is_items)
                        || has_word(&book.sheets[sheet].name, NOT_SALES))
            };
            if !list.as_ref().is_some_and(List::has_demand)
                && self.sales_sheet(book, sheet).is_some_and(is_sales)
            {
                sales.push(sheet);
            } else {
                lists.extend(list);
            }
        }
        sales.sort_unstable();
        Ok((lists, sales))
    }

    /// Of the sheets of sales, those that are to be written anew as one history.
    fn choose_sales(&mut self, mut sheets: Vec<usize>, planned: &[List]) -> Vec<usize> {
        let book = &*self.book;
        let origin = |sheet: usize| &book.sheets[sheet].origin;
        let is_history = |sheet: usize| self.uses[sheet] == Some(SheetUse::Known(Role::History));
        sheets.retain(|&sheet| book.sheets[sheet].rows().nth(1).is_some() || !is_history(sheet));
        let nearest = sheets.iter().map(|&sheet| origin(sheet).distance).min();
        let has_dates =
            |sheet: usize| self.sales_sheet(book, sheet).is_none_or(|found| found.date.is_some());
        let (mut chosen, mut dropped) = (Vec::new(), Vec::new());
        for &sheet in &sheets {
            let beside = |other: usize| other != sheet && origin(other).file == origin(sheet).file;
            // A workbook that was whole without this sheet must not get other orders from it.
            let is_spare = !is_history(sheet)
                && (sheets.iter().any(|&other| beside(other) && is_history(other))
                    || (!planned.is_empty()
                        && planned.iter().all(|list| list.has_demand() && beside(list.sheet))
                        && !self.sales_sheet(book, sheet).is_some_and(|found| found.is_known())));
            let found = self.sales_sheet(book, sheet);
            let why = match &found {
                _ if Some(origin(sheet).distance) != nearest => "",
                Some(found) if is_spare && (found.headed.is_personal() || found.is_known()) => {
                    "the workbook has its demand already"
                }
                _ if is_spare => continue,
                Some(found) if found.is_not_sales() => {
                    "no order on it has a status, as in a list of abandoned checkouts"
                }
                Some(found)
                    if found.looks_like_purchases()
                        && sheets.iter().any(|&other| {
                            self.sales_sheet(book, other)
                                .is_none_or(|found| !found.looks_like_purchases())
                        }) =>
                {
                    "it looks like a list of your own purchases"
                }
                Some(found)
                    if found.date.is_none()
                        && sheets.iter().any(|&other| {
                            origin(other).distance == origin(sheet).distance && has_dates(other)
                        }) =>
                {
                    "it has no dates, and other sales have"
                }
                Some(_) => {
                    chosen.push(sheet);
                    continue;
                }
                None => continue,
            };
            dropped.push((sheet, why));
        }
        let is_plain = |&sheet: &usize| {
            let is_simple = |found: SalesSheet| {
                found.date.is_some()
                    && !found.is_of_orders()
                    && (found.title.is_empty()
                        || found.code.is_empty()
                        || self.matches_by_code(&found, planned))
            };
            is_history(sheet) && self.sales_sheet(book, sheet).is_some_and(is_simple)
        };
        if book.is_one_file()
            && chosen.iter().all(is_plain)
            && !planned.iter().any(|list| list.on(book).is_rewritten())
        {
            chosen.clear();
        }
        for (sheet, why) in dropped {
            if !why.is_empty() {
                let found = format!("This sheet was not used or copied, as {why}.");
                self.problems.add(
                    Problem::warning(
                        found,
                        "If its sales should count, drop it in place of the others.",
                    )
                    .on(&self.book.sheets[sheet]),
                );
            }
            self.uses[sheet] = None;
        }
        chosen
    }

    /// Whether the first column that names a sale's item will do alone.
    fn matches_by_code(&self, sales: &SalesSheet, planned: &[List]) -> bool {
        let index = Index::new(self.book, planned);
        let first = sales
            .code
            .iter()
            .chain(&sales.title)
            .copied()
            .find(|&col| self.vocabulary.is_exact(sales.headed.heading(col), Field::Item));
        sales.headed.rows().all(|row| {
            let text = |cols: &[u16]| sales.headed.first_text(row, cols);
            let plain = text(&[first.unwrap_or(sales.code[0])]);
            plain.is_some_and(|item| index.has(&item))
                || index.find(text(&sales.code).as_deref(), text(&sales.title).as_deref()).is_none()
        })
    }

    fn add_sheet(&mut self, sheet: Sheet, used: SheetUse) -> usize {
        self.book.sheets.push(sheet);
        self.uses.push(Some(used));
        self.uses.len() - 1
    }

    fn replace(&mut self, list: &mut List, sheet: Sheet) {
        self.book.sheets[list.sheet] = sheet;
        if let Some(found) = List::find(self.book, list.sheet, &self.vocabulary) {
            *list = found;
        }
    }

    fn run(&mut self, has_margin: bool) -> Result<(), ReadError> {
        let (lists, sheets_of_sales) = self.sort()?;
        let (mut planned, supplements) = precedence::choose(self.book, lists);
        let chosen = self.choose_sales(sheets_of_sales, &planned);
        let mut sales = None;
        if !chosen.is_empty() {
            let book = &*self.book;
            let exports: Vec<SalesSheet> =
                chosen.iter().filter_map(|&sheet| self.sales_sheet(book, sheet)).collect();
            if let Some(undated) = exports.iter().find(|export| export.date.is_none()) {
                let mut found = "These sales have no dates, so they count as one period, and the order is for a time as long as that.".to_owned();
                if exports.len() > 1 {
                    found += " Each further sheet with other totals for the same items counts as another such period.";
                }
                self.problems.add(
                    Problem::warning(found, "Export the sales by day or week to get a forecast.")
                        .on(undated.headed.sheet),
                );
            }
            let index = Index::new(book, if planned.is_empty() { &supplements } else { &planned });
            let mut found = Sales::new(&exports, index, self.problems)?;
            for (&sheet, note) in chosen.iter().zip(std::mem::take(&mut found.notes)) {
                self.note(sheet, note);
                self.uses[sheet] = None;
            }
            if planned.is_empty() {
                let sheet = self.add_sheet(found.as_items()?, SheetUse::Other);
                planned.extend(List::find(self.book, sheet, &self.vocabulary));
                let found = "No list of products came with the sales, so the items are those that sold, at their average prices.";
                self.problems
                    .add(Problem::warning(found, "Check the prices, and fill in On hand."));
            }
            self.add_sheet(std::mem::take(&mut found.history), SheetUse::Known(Role::History));
            sales = Some(found);
        }
        for supplement in supplements.iter().filter(|_| !planned.is_empty()).collect::<Vec<_>>() {
            self.fill(&mut planned, supplement)?;
        }
        for list in &mut planned {
            if self.is_standing(list.sheet) {
                self.note(list.sheet, "Gave the list of items.".to_owned());
            }
            self.uses[list.sheet] = Some(SheetUse::Items);
            let asks = sales.is_some()
                || !self.book.is_one_file()
                || (has_margin && list.header.has(Field::Price));
            if asks && !list.is_priced() {
                self.replace(list, with_cost_and_price(self.book, list)?);
            }
            let sorted = sales
                .as_ref()
                .filter(|_| !has_margin)
                .and_then(|sales| best_sellers_first(self.book, list, |item| sales.units_of(item)));
            sorted.into_iter().for_each(|sorted| self.replace(list, sorted));
        }
        self.uncounted_stock.drain(..).for_each(|warning| self.problems.add(warning));
        self.withhold_the_rest();
        Ok(())
    }

    fn fill(&mut self, planned: &mut [List], list: &List) -> Result<(), ReadError> {
        let index = Index::new(self.book, planned);
        let mut supplement = Supplement::new(self.book, list, &index, self.problems);
        let filled: Vec<Sheet> = planned
            .iter()
            .map(|target| supplement.fill(target, &index, &mut self.counts, self.problems))
            .collect::<Result<_, _>>()?;
        if supplement.taken.contains(&Field::OnHand) && supplement.matched() == index.items.len() {
            self.uncounted_stock.clear();
        }
        let taken: Vec<&str> = supplement.taken.iter().map(|field| field.name()).collect();
        let note = format!(
            "Matched {} of the {} items, and gave {}.",
            supplement.matched(),
            index.items.len(),
            taken.join(", ")
        );
        if !taken.is_empty() {
            planned.iter_mut().zip(filled).for_each(|(target, sheet)| self.replace(target, sheet));
            self.note(list.sheet, note);
        }
        let is_in_workbook = planned
            .iter()
            .any(|target| target.on(self.book).origin.file == list.on(self.book).origin.file);
        if !taken.is_empty() || !is_in_workbook {
            self.uses[list.sheet] = None;
        }
        Ok(())
    }

    /// Unused sheets are copied into the result, unless they are standing ones or list customers. A
    /// file of its own that says nothing of items may well do so.
    fn withhold_the_rest(&mut self) {
        for index in self.with_use(&[SheetUse::Other]) {
            let (book, sheet) = (&*self.book, &self.book.sheets[index]);
            let is_export =
                book.sheets.iter().filter(|other| other.origin.file == sheet.origin.file).count()
                    == 1;
            let mut texts =
                sheet.rows().take(20).flat_map(|row| row.cells()).filter_map(|cell| cell.text());
            let names_budget =
                sheet.origin.distance == 0 && texts.any(|text| has_word(text, "budget"));
            let found = if lists_customers(book, sheet, is_export) {
                "This sheet was not used or copied, as it seems to list customers, and could not be read as sales.".to_owned()
            } else if !book.is_one_file()
                && is_export
                && !names_budget
                && List::find(book, index, &self.vocabulary).is_none()
            {
                format!("{} was not used or copied, as its columns are not known.", subject(sheet))
            } else {
                self.uses[index] = self.uses[index].filter(|_| sheet.origin.distance == 0);
                continue;
            };
            let fix =
                "Sales need the headings Item, Date and Quantity. The template has the others.";
            self.problems.add(Problem::warning(found, fix).on(sheet));
            self.uses[index] = None;
        }
    }
}
