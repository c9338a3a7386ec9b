//! Finds settings in the workbook: beside or under their labels, and the budget by its name too.

use super::column_checks::misleading_unit;
use super::settings::{Home, Origin, Overrides, Settings};
use super::sheets::{Layout, SheetUse};
use super::table::Table;
use crate::input::cell::{
    Evidence, SettingValue, Style, broken, days_in_unit, key, label, parse_number, thousands,
};
use crate::input::problem::{Problem, Problems, quoted};
use crate::input::schema::{Accepts, Field, Kind, Role, Setting};
use crate::sheet::{At, Book, Cell, Row, Sheet, Value};

/// A setting's cell, if it is filled.
struct Sighting<'a> {
    home: Home,
    cell: Option<Cell<'a>>,
    /// Text beside a label that may be a mere remark. It counts only if nothing else is found.
    is_doubtful: bool,
}

struct Search<'a, 'p> {
    book: &'a Book,
    sightings: Vec<Sighting<'a>>,
    problems: &'p mut Problems,
}

/// A flag beats the workbook, which beats your standing files or buyplan.toml.
pub(crate) fn read_settings(
    book: &Book,
    layout: &Layout,
    overrides: &Overrides,
    problems: &mut Problems,
) -> Settings {
    let mut search = Search { book, sightings: Vec::new(), problems };
    search.named_budgets();
    for (index, used) in layout.uses.iter().enumerate() {
        match used {
            SheetUse::Generated | SheetUse::Facts(_) => {}
            SheetUse::Known(Role::Settings) => search.settings_sheet(index),
            _ => search.budget_labels(index, layout.table_on(index)),
        }
    }
    let Search { mut sightings, .. } = search;
    if sightings.iter().any(|seen| {
        seen.home.setting == Setting::Budget && seen.cell.is_some() && !seen.is_doubtful
    }) {
        sightings.retain(|seen| !seen.is_doubtful);
    }

    let mut settings =
        Settings { homes: sightings.iter().map(|seen| seen.home).collect(), ..Settings::default() };
    for (given, origin) in [(&overrides.replied, Origin::Reply), (&overrides.flags, Origin::Flag)] {
        settings
            .values
            .extend(given.iter().map(|(&setting, value)| (setting, (value.clone(), origin))));
    }
    let overridden: Vec<Setting> = settings.values.keys().copied().collect();
    if let Some((sheet, cell)) =
        budget_typed_on_summary(book, layout).filter(|_| !overridden.contains(&Setting::Budget))
    {
        adopt_summary_budget(book, sheet, &cell, &mut sightings, problems);
    }
    let mut remarks = Vec::new();
    for Sighting { home, cell, .. } in sightings {
        if let Some(cell) = cell.filter(|_| !overridden.contains(&home.setting)) {
            read_one(book, home, &cell, layout.evidence, &mut settings, &mut remarks, problems);
        }
    }
    for fault in remarks {
        problems.add(settings.judge_later(fault));
    }
    for (defaults, origin) in [(&overrides.site, Origin::Site), (&overrides.shown, Origin::Export)]
    {
        defaults.iter().for_each(|(&setting, value)| {
            _ = settings.values.entry(setting).or_insert((value.clone(), origin))
        });
    }
    settings
}

fn read_one(
    book: &Book,
    home: Home,
    cell: &Cell,
    evidence: Evidence,
    settings: &mut Settings,
    remarks: &mut Vec<Problem>,
    problems: &mut Problems,
) {
    let (setting, sheet) = (home.setting, &book.sheets[home.sheet]);
    let value = match setting.read(book, cell, evidence, home.days_a_unit) {
        Ok(value) => value,
        // Words under a label that format 1 passed over are the buyer's own note.
        Err(fault) if setting.is_later() && is_remark(setting, cell) => {
            settings.homes.retain(|other| (other.sheet, other.at) != (home.sheet, home.at));
            return remarks.push(fault.at(sheet, home.at));
        }
        Err(fault) => return problems.add(fault.at(sheet, home.at)),
    };
    if let Some(amount) = thousands(cell).filter(|_| setting == Setting::Budget)
        && cell.text().and_then(parse_number).and_then(|typed| evidence.settle(typed.digits))
            != Some(amount)
    {
        let found = format!("The budget {} was read as {amount}.", quoted(&label(book, cell)));
        problems.add(
            Problem::warning(found, "If that is wrong, type it as a plain number.")
                .at(sheet, home.at),
        );
    }
    match settings
        .values
        .entry(setting)
        .or_insert((value.clone(), Origin::Cell(home.sheet, home.at)))
        .clone()
    {
        (first, Origin::Cell(first_sheet, first_at)) if first != value => {
            let show = |value| match value {
                SettingValue::Number(number) => number.to_string(),
                SettingValue::Word(word) => word.to_owned(),
                SettingValue::Date(day) => day.to_string(),
                SettingValue::Currency(code) => String::from_iter(code),
                SettingValue::Text(text) => text,
                SettingValue::Nothing => "none".to_owned(),
            };
            let found = format!(
                "The {} is given twice: {} here, and {} in {}!{first_at}.",
                setting.name().to_lowercase(),
                show(value),
                show(first),
                book.sheets[first_sheet].name,
            );
            problems.add(
                Problem::error(found, "Keep one, and delete or relabel the other.")
                    .at(sheet, home.at),
            );
        }
        _ => {}
    }
}

fn is_remark(setting: Setting, cell: &Cell) -> bool {
    match setting.definition().accepts {
        Accepts::Currency | Accepts::Text => true,
        Accepts::Date => cell.text().is_some_and(|text| !text.contains(char::is_numeric)),
        _ => cell.text().is_some_and(|text| parse_number(text).is_none()),
    }
}

/// Summary shows the budget by a formula. A number in its place, beside live totals, was typed.
fn budget_typed_on_summary<'a>(book: &'a Book, layout: &Layout) -> Option<(usize, Cell<'a>)> {
    let mut generated = book
        .sheets
        .iter()
        .enumerate()
        .filter(|(index, _)| layout.uses[*index] == SheetUse::Generated);
    generated.find_map(|(index, sheet)| {
        let beside = |name: &str| {
            sheet
                .rows()
                .find(|row| row.get(0).is_some_and(|cell| cell.text() == Some(name)))?
                .get(1)
        };
        let (budget, spend) = (beside(Setting::Budget.name())?, beside("Spend")?);
        (spend.is_formula && !budget.is_formula).then_some((index, budget))
    })
}

fn adopt_summary_budget<'a>(
    book: &Book,
    sheet: usize,
    cell: &Cell<'a>,
    sightings: &mut Vec<Sighting<'a>>,
    problems: &mut Problems,
) {
    sightings.retain(|seen| seen.home.setting != Setting::Budget);
    let home = Home {
        setting: Setting::Budget,
        sheet,
        at: cell.at,
        is_inline: false,
        is_named: false,
        days_a_unit: 1.0,
    };
    sightings.push(Sighting { home, cell: Some(*cell), is_doubtful: false });
    let found = format!(
        "{} was typed over the budget on Summary, and is now the budget.",
        label(book, cell)
    );
    problems.add(
        Problem::warning(found, "Check that this was meant.").at(&book.sheets[sheet], cell.at),
    );
}

/// Whether a cell is a number, or was plainly meant to be one.
fn is_figure(cell: &Cell) -> bool {
    cell.text().is_none_or(|text| parse_number(text).is_some() || broken("", cell).is_some())
}

fn names_a_setting(cell: &Cell) -> Option<Setting> {
    Setting::named(cell.text()?)
}

fn next_in_row<'a>(row: Row<'a>, after: &Cell) -> Option<Cell<'a>> {
    row.cells().find(|cell| cell.at.col > after.at.col)
}

fn below<'a>(sheet: &'a Sheet, cell: &Cell) -> Option<Cell<'a>> {
    sheet.get(At { row: cell.at.row + 1, ..cell.at })
}

impl<'a> Search<'a, '_> {
    fn see(
        &mut self,
        setting: Setting,
        sheet: usize,
        at: At,
        cell: Option<Cell<'a>>,
    ) -> &mut Sighting<'a> {
        let known =
            self.sightings.iter().position(|seen| (seen.home.sheet, seen.home.at) == (sheet, at));
        let position = known.unwrap_or_else(|| {
            let home =
                Home { setting, sheet, at, is_inline: false, is_named: false, days_a_unit: 1.0 };
            self.sightings.push(Sighting { home, cell, is_doubtful: false });
            self.sightings.len() - 1
        });
        &mut self.sightings[position]
    }

    /// A second number in the label's row, such as last year's, leaves the setting in doubt.
    fn see_with_rival(&mut self, setting: Setting, sheet: usize, row: Row<'a>, value: Cell<'a>) {
        self.see(setting, sheet, value.at, Some(value));
        let is_rival = |next: &Cell| {
            next.at == At { col: value.at.col + 1, ..value.at }
                && matches!(next.value, Value::Number(_))
        };
        if let Some(rival) = next_in_row(row, &value).filter(is_rival) {
            self.see(setting, sheet, rival.at, Some(rival));
        }
    }

    fn named_budgets(&mut self) {
        let book = self.book;
        for (_, target) in
            book.names.iter().filter(|(name, _)| Setting::named(name) == Some(Setting::Budget))
        {
            let place = At::parse_with_sheet(target).and_then(|(name, at)| {
                Some((book.sheets.iter().position(|sheet| sheet.name == name)?, at))
            });
            match place {
                Some((sheet, at)) => {
                    self.see(Setting::Budget, sheet, at, book.sheets[sheet].get(at)).home.is_named =
                        true
                }
                None => self.problems.add(Problem::warning(
                    "The name Budget is not one cell on a visible sheet, so it was not used.",
                    "Type the budget on the Settings sheet.",
                )),
            }
        }
    }

    fn check_unit(&mut self, sheet: &Sheet, label: &Cell, setting: Setting) {
        let style = Style::new(setting.name(), Kind::Amount, Evidence::default());
        let text = label.text().unwrap_or_default();
        if setting == Setting::Budget && misleading_unit(text, &style).is_some() {
            let found =
                format!("{} gives the budget in another unit than the prices.", quoted(text));
            self.problems.add(
                Problem::error(found, "Type the whole amount, and take the unit out of the label.")
                    .at(sheet, label.at),
            );
        }
    }

    fn settings_sheet(&mut self, index: usize) {
        let sheet = &self.book.sheets[index];
        for row in sheet.rows() {
            for cell in row.cells() {
                let Some(setting) = names_a_setting(&cell) else {
                    self.inline_budget(index, &cell);
                    continue;
                };
                self.check_unit(sheet, &cell, setting);
                let right = At { col: cell.at.col.saturating_add(1), ..cell.at };
                let is_value = |value: &Cell| {
                    setting.definition().accepts != Accepts::Text
                        && (setting.read(self.book, value, Evidence::default(), 1.0).is_ok()
                            || is_figure(value))
                };
                // Further off, only a likely value counts, so that a note is not taken for one.
                let beside = next_in_row(row, &cell).filter(|next| {
                    names_a_setting(next).is_none() && (next.at == right || is_value(next))
                });
                let known = self.sightings.len();
                match beside.or_else(|| below(sheet, &cell).filter(is_value)) {
                    Some(value) => self.see_with_rival(setting, index, row, value),
                    None if sheet.get(right).is_none() => _ = self.see(setting, index, right, None),
                    None => {}
                }
                let unit = cell
                    .text()
                    .and_then(days_in_unit)
                    .filter(|_| matches!(setting, Setting::LeadTime | Setting::OrderEvery));
                if let Some(days) = unit {
                    self.sightings[known..]
                        .iter_mut()
                        .for_each(|seen| seen.home.days_a_unit = days);
                }
            }
        }
        sheet.rows().for_each(|row| self.warn_of_unknown_setting(index, row));
    }

    fn warn_of_unknown_setting(&mut self, index: usize, row: Row) {
        let mut cells = row.cells();
        let (Some(first), Some(_)) = (cells.next(), cells.next()) else { return };
        let Some(text) = first.text() else { return };
        let is_read = self
            .sightings
            .iter()
            .any(|seen| seen.home.sheet == index && seen.home.at.row == row.index);
        if is_read
            || Setting::named(text).is_some()
            || matches!(key(text).as_str(), "setting" | "settings" | "name" | "parameter")
        {
            return;
        }
        let fix = match Setting::near(text) {
            Some(setting) => {
                format!("If it is meant as {0}, rename it to \"{0}\".", setting.name())
            }
            None => "The template lists all the settings.".to_owned(),
        };
        let found = format!("{} is not a setting, so it was not used.", quoted(text));
        self.problems.add(Problem::warning(found, fix).at(&self.book.sheets[index], first.at));
    }

    /// Such as "Budget: 80,000" in one cell.
    fn inline_budget(&mut self, index: usize, cell: &Cell<'a>) {
        let Some(text) = cell.text() else { return };
        let Some(start) = text.find([':', '=']).or_else(|| text.find(['$', '€', '£'])) else {
            return;
        };
        let amount = text[start..].trim_start_matches([':', '=']);
        if Setting::named(&text[..start]) == Some(Setting::Budget)
            && amount.contains(char::is_numeric)
            && !text[..start].contains('(')
        {
            let seen = self.see(
                Setting::Budget,
                index,
                cell.at,
                Some(Cell { value: Value::Text(amount), ..*cell }),
            );
            (seen.home.is_inline, seen.is_doubtful) = (true, parse_number(amount).is_none());
        }
    }

    /// Away from Settings only the budget is read, and never from inside a table's data.
    fn budget_labels(&mut self, index: usize, table: Option<&Table>) {
        let sheet = &self.book.sheets[index];
        for row in sheet.rows() {
            let inside = table.filter(|table| row.index >= table.header.row);
            if inside.is_some_and(|table| table.role.is_some()) {
                break;
            }
            let is_item = |table: &Table| {
                [Field::UnitCost, Field::Price]
                    .iter()
                    .all(|&f| table.on(self.book).cell(row, f).is_some())
            };
            let data = inside.filter(|table| is_item(table));
            for cell in row.texts() {
                let Some(text) = cell.text().filter(|text| text.len() <= 60) else { continue };
                if data.is_some_and(|table| {
                    row.index > table.header.row && table.header.headings.contains_key(&cell.at.col)
                }) || inside
                    .is_some_and(|table| table.added.values().any(|&col| col == cell.at.col))
                {
                    continue;
                }
                // Most cells are ruled out here, before the slower match.
                let has = |word: &&str| {
                    text.as_bytes()
                        .windows(word.len())
                        .any(|part| part.eq_ignore_ascii_case(word.as_bytes()))
                };

                let may_be_setting = table.is_some() && inside.is_none();
                if !may_be_setting && !["budget", "buy", "otb"].iter().any(has) {
                    continue;
                }
                match Setting::named(text) {
                    Some(Setting::Budget) => self.budget_label(index, row, &cell),
                    Some(setting)
                        if may_be_setting
                            && row.cells().len() == 2
                            && !matches!(
                                setting,
                                Setting::Period
                                    | Setting::Currency
                                    | Setting::Company
                                    | Setting::DeliverTo
                            ) =>
                    {
                        let found = format!(
                            "{} was not used, as it is read only on a Settings sheet.",
                            setting.name()
                        );
                        self.problems
                            .add(Problem::warning(found, "Move it there.").at(sheet, cell.at));
                    }
                    _ => self.inline_budget(index, &cell),
                }
            }
        }
    }

    fn budget_label(&mut self, index: usize, row: Row<'a>, cell: &Cell<'a>) {
        let sheet = &self.book.sheets[index];
        let beside = next_in_row(row, cell);
        // Several numbers under the label are a column of a table, not the budget.
        let is_alone = |under: &Cell| {
            sheet
                .rows_from(under.at.row + 1)
                .take(3)
                .all(|row| row.get(under.at.col).is_none_or(|c| !is_figure(&c)))
        };
        let under = below(sheet, cell).filter(|under| is_figure(under) && is_alone(under));
        if let Some(value) = beside.filter(is_figure).or(under) {
            self.check_unit(sheet, cell, Setting::Budget);
            self.see_with_rival(Setting::Budget, index, row, value);
        } else if let Some(text) = beside
            .filter(|_| row.cells().len() == 2 && below(sheet, cell).is_none_or(|c| !is_figure(&c)))
        {
            self.see(Setting::Budget, index, text.at, Some(text)).is_doubtful = true;
        }
    }
}
