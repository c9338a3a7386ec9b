//! Grids in; items, sales, settings and problems out, each with its cell.
//!
//! The reader is a pipeline: grid, table, typed facts, one join, items. See `docs/architecture.md`.
//!
//! - `problem`: faults, warnings and doubts
//! - `schema`: tables of columns, settings and words
//! - `cell`: one cell as a number, date, flag or text
//! - `layout`: the sheets of the template, by their names and headings
//! - `tables`: the kind of any other table, and the meaning of its columns
//! - `facts`: each table's rows as typed facts
//! - `join`: the facts of all tables, under the names of the planned items
//! - `files`: every file, and every file in a zip, as one book
//! - `history`: sales, in periods
//! - `items`: item rows, with their terms, stock and sales
//! - `ordered`: the plans that were really ordered, as open orders

mod cell;
mod facts;
mod files;
mod history;
mod items;
mod join;
mod layout;
mod ordered;
mod problem;
pub(crate) mod schema;
mod tables;

pub(crate) use cell::{NOT_CALCULATED, SettingValue, currency_in, group_key, item_key, key};
pub(crate) use facts::{Quantity, UNREADABLE, When};
pub use files::InputFile;
pub(crate) use files::{Gathered, gather};
pub(crate) use items::{Basis, Catalogue, Exclusion, Input, Shipping};
pub use join::Original;
pub(crate) use join::{
    ANSWER_FIELDS, Asked, Facts, Ledger, PastOffer, Question, Sold, Subject, as_file,
    question_columns, summed,
};
pub(crate) use layout::{
    Alias, Home, NO_ITEM_SHEET, Origin, Overrides, RowKind, Settings, SheetUse, Table, field_named,
    marked_version, role_named,
};
pub use problem::{Problem, Severity};
pub(crate) use problem::{Problems, list_names, quoted, shortened};
pub(crate) use tables::{Answer, DAY_FIRST, MONTH_FIRST, Verdict};

use self::items::{check_whole, read_catalogue};
use self::join::Joined;
use self::layout::{Layout, read_settings};
use self::ordered::Placed;
use crate::sheet::Book;

/// Reads all that can be read, so that every fault is found in one pass. `remembered` are the answers
/// from earlier drops.
pub(crate) fn read(
    gathered: Gathered,
    overrides: &Overrides,
    remembered: &[Answer],
    ordered: &[InputFile],
    problems: &mut Problems,
) -> Input {
    let (mut book, overrides) = (gathered.book, &mut overrides.clone());
    let mut joined =
        match join::join(&mut book, gathered.originals, remembered, overrides, problems) {
            Ok(joined) => joined,
            Err(error) => {
                problems.add(Problem::error(error.to_string(), error.fix()));
                return Input::default();
            }
        };
    if !ordered.is_empty() || joined.facts.open_orders.iter().any(ordered::is_remembered) {
        // Only the items' own dates tell which orders have arrived, so the items are read twice.
        let mut first = read_items(book, joined, overrides, &mut Problems::default());
        let mut placed = Vec::new();
        for file in ordered::worth_reading(ordered, &first, problems) {
            match read_placed(file, overrides) {
                Some(plan) => placed.push(plan),
                None => problems.add(ordered::unreadable(file.name())),
            }
        }
        ordered::count(&mut first, placed, problems);
        (book, joined) = (first.book, first.joined);
    }
    let input = read_items(book, joined, overrides, problems);
    check_whole(&input, problems);
    let is_unread =
        |asked: &Asked| asked.is_unknown && (asked.is_in_doubt || input.catalogue.items.is_empty());
    if problems.has_errors()
        && input.joined.awaited.is_empty()
        && input.joined.questions.tables.iter().any(is_unread)
    {
        let found = "A table was not understood, and the plan may need it.";
        let fix = "Check the yellow cells on the Questions sheet, and drop this workbook in again.";
        problems.add(Problem { leads: true, ..Problem::error(found, fix) });
    }
    input
}

fn read_items(book: Book, joined: Joined, overrides: &Overrides, problems: &mut Problems) -> Input {
    let layout = Layout::find(&book, &overrides.aliases, &joined.uses, problems);
    let settings = read_settings(&book, &layout, overrides, problems);
    for setting in &overrides.blank {
        let found = format!("{} was set to nothing, which changed nothing.", setting.name());
        problems.add(Problem::warning(found, "Give it a value, or none to clear it."));
    }
    problems.skips_rows = settings.skips_rows();
    let catalogue = read_catalogue(&book, &layout, &joined.facts, &settings, problems);
    let subfolder = overrides.subfolder.clone();
    Input { book, layout, settings, catalogue, joined, subfolder, ..Input::default() }
}

/// `None` if the file is no result, or has an error. A result holds its settings, but not the site's headings.
fn read_placed(file: InputFile, overrides: &Overrides) -> Option<Placed> {
    let (mut problems, overrides) = (
        Problems::default(),
        Overrides { aliases: overrides.aliases.clone(), ..Overrides::default() },
    );
    let (gathered, is_whole) = gather(&[file], &mut problems);
    let input = is_whole.then(|| read(gathered, &overrides, &[], &[], &mut problems))?;
    Placed::new(file.name(), &input).filter(|_| !problems.has_errors())
}

/// The answers in a file that holds a Columns sheet. `Err` is the first fault in it.
pub(crate) fn answers_in(bytes: &[u8]) -> Result<Vec<Answer>, String> {
    let mut problems = Problems::default();
    let book = gather(&[InputFile::new("", bytes)], &mut problems).0.book;
    let answers = book
        .sheets
        .iter()
        .flat_map(|sheet| join::read_answers(&book, sheet, &mut problems).0)
        .collect();
    match problems.into_list().first() {
        Some(fault) => Err(fault
            .cell()
            .map_or_else(|| fault.message(), |cell| format!("Cell {cell}: {}", fault.message()))),
        None => Ok(answers),
    }
}
