//! The buyer's other sheets, and the settings that were really used, written where they belong.

use rust_xlsxwriter::Worksheet;

use super::Context;
use crate::input::schema::{Accepts, Kind, Role, Setting};
use crate::input::{Home, Input, SettingValue, SheetUse};
use crate::report::Written;
use crate::report::copy::{Code, Copier, Look, yes_or_no};
use crate::report::output::SheetNames;
use crate::report::style::{MONEY, PERCENT};
use crate::sheet::{At, Value};

/// Each setting stays in its own cell. One with no cell, as from a flag, gets a row on Settings.
pub(super) struct SettingsPlacement {
    /// The buyer's Settings sheet, or `None` if one is made.
    sheet: Option<usize>,
    name: String,
    /// The settings that are added, each with the cell of its value.
    added: Vec<(Setting, At)>,
}

/// Whether the result can hold the value in this cell, so that formulas can refer to it.
fn is_usable(input: &Input, home: &Home) -> bool {
    let is_filled = input.book.sheets[home.sheet].get(home.at).is_some();
    let used = input.layout.uses[home.sheet];
    !home.is_inline
        && used != SheetUse::Generated
        && (is_filled || used == SheetUse::Known(Role::Settings))
}

impl SettingsPlacement {
    pub fn new(input: &Input, names: &mut SheetNames) -> Self {
        let sheet =
            input.layout.uses.iter().position(|used| *used == SheetUse::Known(Role::Settings));
        let name = match sheet.and_then(|sheet| names.of(sheet)) {
            Some(name) => name.to_owned(),
            None => names.ours(Role::Settings.names()[0]),
        };
        let first_row = sheet.map_or(1, |sheet| input.book.sheets[sheet].end_row());
        let has_home = |setting| {
            input
                .settings
                .homes
                .iter()
                .any(|home| home.setting == setting && is_usable(input, home))
        };
        let others =
            input.settings.values.keys().copied().filter(|&setting| setting != Setting::Budget);
        let homeless =
            [Setting::Budget].into_iter().chain(others).filter(|&setting| !has_home(setting));
        Self {
            sheet,
            name,
            added: homeless
                .zip(first_row..)
                .map(|(setting, row)| (setting, At { row, col: 1 }))
                .collect(),
        }
    }

    pub fn new_sheet(&self) -> Option<&str> {
        (self.sheet.is_none() && !self.added.is_empty()).then_some(&self.name)
    }

    /// The sheet and cell of a setting's value in the result.
    pub fn cell_of(&self, context: &Context, setting: Setting) -> Option<(String, At)> {
        let input = context.input;
        match self.added.iter().find(|added| added.0 == setting) {
            Some(&(_, at)) => Some((self.name.clone(), at)),
            None => {
                let homes = input
                    .settings
                    .homes
                    .iter()
                    .filter(|home| home.setting == setting && is_usable(input, home));
                let home = homes
                    .min_by_key(|home| input.book.sheets[home.sheet].get(home.at).is_none())?;
                context.locate(home.sheet, home.at)
            }
        }
    }
}

fn put_value(context: &Context, copier: &mut Copier, setting: Setting, to: At) -> Written {
    let accepts = setting.definition().accepts;
    let value = context.input.settings.values.get(&setting).map(|entry| match entry.0 {
        SettingValue::Number(flag) if accepts == Accepts::Number(Kind::YesNo) => {
            Value::Text(yes_or_no(flag))
        }
        SettingValue::Number(number) => Value::Number(number),
        SettingValue::Word(word) => Value::Text(word),
        SettingValue::Nothing => Value::Text("none"),
    });
    let code = match setting {
        Setting::Budget => MONEY,
        Setting::ForecastError => PERCENT,
        _ => "",
    };
    copier.widths.fit(to.col, 12);
    copier.put(to, value, Code::Ours(code), Look::Input)
}

/// Writes the value in use if this cell of the input holds a setting, and says whether it does.
pub(super) fn put_setting(
    context: &Context,
    copier: &mut Copier,
    sheet: usize,
    from: At,
    to: At,
) -> Written<bool> {
    match context.input.settings.homes.iter().find(|home| home.at == from && home.sheet == sheet) {
        None => return Ok(false),
        Some(home) if home.is_inline => copier.put(
            to,
            Some(Value::Text("See Settings for the budget")),
            Code::Ours(""),
            Look::Loose,
        ),
        Some(home) => put_value(context, copier, home.setting, to),
    }?;
    Ok(true)
}

/// Copies a sheet that is not an item sheet. `None` makes a Settings sheet.
pub(super) fn write(
    context: &Context,
    index: Option<usize>,
    mut copier: Copier,
) -> Written<Worksheet> {
    match index {
        Some(index) => copy_cells(context, index, &mut copier)?,
        None => {
            copier.heading(At { row: 0, col: 0 }, "Setting")?;
            copier.heading(At { row: 0, col: 1 }, "Value")?;
        }
    }
    if index == context.settings.sheet {
        for &(setting, at) in &context.settings.added {
            copier.put(
                At { col: 0, ..at },
                Some(Value::Text(setting.name())),
                Code::Ours(""),
                Look::Plain,
            )?;
            put_value(context, &mut copier, setting, at)?;
        }
    }
    copier.finish()
}

fn copy_cells(context: &Context, index: usize, copier: &mut Copier) -> Written {
    let input = context.input;
    let (sheet, table) = (&input.book.sheets[index], input.layout.table_on(index));
    for row in sheet.rows() {
        let is_settings_header = row.cells().next().and_then(|cell| cell.text()) == Some("Setting");
        let is_header = table.map_or(is_settings_header, |table| table.header.row == row.index);
        let empty_homes = input.settings.homes.iter().filter(|home| {
            home.sheet == index && home.at.row == row.index && row.get(home.at.col).is_none()
        });
        for home in empty_homes.filter(|home| is_usable(input, home)) {
            put_value(context, copier, home.setting, home.at)?;
        }
        if is_header && table.is_some() {
            copier.sheet.set_row_height(row.index, 32)?.set_repeat_rows(row.index, row.index)?;
            copier.sheet.set_freeze_panes(if row.index < 10 { row.index + 1 } else { 0 }, 0)?;
        }
        for cell in row.cells() {
            if put_setting(context, copier, index, cell.at, cell.at)? {
                continue;
            }
            match table {
                _ if is_header => copier.copy(&cell, cell.at, Look::Heading),
                Some(table) if row.index > table.header.row => {
                    copier.copy_as_read(table, &cell, cell.at, Look::Plain)
                }
                None if row.cells().len() > 1 || context.settings.sheet == Some(index) => {
                    copier.copy(&cell, cell.at, Look::Plain)
                }
                _ => copier.copy(&cell, cell.at, Look::Loose),
            }?;
        }
    }
    Ok(())
}
