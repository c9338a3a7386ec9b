//! Where each setting stands in the result.

use crate::input::schema::{Role, Setting};
use crate::input::{Home, Input, SheetUse};
use crate::report::output::SheetNames;
use crate::sheet::At;

/// Each setting stays in its own cell. One with no cell, as from a flag, gets a row on Settings.
pub(super) struct SettingsPlacement {
    /// The buyer's Settings sheet, or `None` if one is made.
    pub sheet: Option<usize>,
    pub name: String,
    /// The settings that are added, each with the cell of its value.
    pub added: Vec<(Setting, At)>,
}

/// Whether the result can hold the value in this cell, so that formulas can refer to it.
pub(super) fn is_usable(input: &Input, home: &Home) -> bool {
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
}
