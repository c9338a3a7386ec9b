//! Grids in; items, sales, settings and problems out, each with its cell.
//!
//! - `problem`: faults and warnings
//! - `schema`: tables of columns, settings and words
//! - `cell`: one cell as a number, date, flag or text
//! - `layout`: what each sheet is
//! - `exports`: several files and shop exports as one workbook
//! - `history`: sales, in either layout
//! - `items`: item rows, joined with terms and sales

mod cell;
mod exports;
mod history;
mod items;
mod layout;
mod problem;
pub(crate) mod schema;

pub(crate) use cell::{NOT_CALCULATED, SettingValue, group_key, key};
pub use exports::InputFile;
pub(crate) use exports::gather;
pub(crate) use items::{Basis, Catalogue, Input, Shipping};
pub(crate) use layout::{
    Alias, Home, Origin, Overrides, RowKind, Settings, SheetUse, Table, field_named,
};
pub use problem::{Problem, Severity};
pub(crate) use problem::{Problems, list_names, quoted, shortened};

use self::items::{check_whole, read_catalogue};
use self::layout::{Layout, read_settings};
use crate::sheet::Book;

/// Reads all that can be read, so that every fault is found in one pass.
pub(crate) fn read(mut book: Book, overrides: &Overrides, problems: &mut Problems) -> Input {
    let overrides = &mut overrides.clone();
    let imports = match exports::combine(&mut book, overrides, problems) {
        Ok(notes) => notes,
        Err(error) => {
            problems.add(Problem::error(error.to_string(), error.fix()));
            return Input::default();
        }
    };
    let layout = Layout::find(&book, &overrides.aliases, problems);
    let settings = read_settings(&book, &layout, overrides, problems);
    for setting in &overrides.blank {
        let found = format!("{} was set to nothing, which changed nothing.", setting.name());
        problems.add(Problem::warning(found, "Give it a value, or none to clear it."));
    }
    problems.skips_rows = settings.skips_rows();
    let catalogue = read_catalogue(&book, &layout, &settings, problems);
    let input = Input { book, layout, settings, catalogue, imports, ..Input::default() };
    check_whole(&input, problems);
    input
}
