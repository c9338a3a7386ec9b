//! What a caller can say about a workbook from outside it.

use crate::input::schema::{SETTINGS, Setting};
use crate::input::{Alias, Answer, Overrides, SettingValue, answers_in, field_named, key};

/// Settings and column names to apply to a workbook. Names are those of the template.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) overrides: Overrides,
    pub(crate) answers: Vec<Answer>,
}

/// An unknown name, or a value that its setting does not accept.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct OptionError(String);

fn parse(name: &str, value: &str) -> Result<(Setting, SettingValue), OptionError> {
    let setting = Setting::named(name).ok_or_else(|| {
        let names = SETTINGS.map(|definition| definition.name).join(", ");
        OptionError(format!("\"{name}\" is not a setting. The settings are: {names}."))
    })?;
    Ok((setting, setting.parse(value).map_err(|problem| OptionError(problem.message()))?))
}

impl Options {
    /// Sets a setting, whatever the workbook says. The value `none` clears it, and an empty one
    /// only gives a warning.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        match parse(name, value)? {
            (setting, _) if value.trim().is_empty() => self.overrides.blank.push(setting),
            (setting, value) => _ = self.overrides.flags.insert(setting, value),
        }
        Ok(())
    }

    /// Sets a setting for workbooks that leave it out.
    pub fn set_default(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        self.overrides.site.extend([parse(name, value)?]);
        Ok(())
    }

    /// Remembers the answers in a file that [`Job::new_answers`](crate::Job::new_answers) gave, or in
    /// any Columns sheet whose rows name a Table. A workbook's own answers come first.
    pub fn add_answers(&mut self, file: &[u8]) -> Result<(), OptionError> {
        self.answers.extend(answers_in(file).map_err(OptionError)?);
        Ok(())
    }

    /// Names the subfolder of the inbox that the files were dropped in, such as `north/food`, or
    /// nothing for the inbox itself. The result
    /// then asks to be saved in the same subfolder of `ordered`.
    pub fn set_subfolder(&mut self, subfolder: &str) {
        self.overrides.subfolder = Some(subfolder.to_owned());
    }

    /// Reads `heading` as the item column `column`, unless the workbook's Columns sheet disagrees.
    pub fn name_column(&mut self, column: &str, heading: &str) -> Result<(), OptionError> {
        let field = field_named(column)
            .ok_or_else(|| OptionError(format!("\"{column}\" is not an item column.")))?;
        let is_rival = |alias: &&Alias| alias.field != field && key(&alias.heading) == key(heading);
        if let Some(rival) = self.overrides.aliases.iter().find(is_rival) {
            let (one, other) = (rival.field.name(), field.name());
            return Err(OptionError(format!("\"{heading}\" is given for both {one} and {other}.")));
        }
        self.overrides.aliases.push(Alias { field, heading: heading.to_owned() });
        Ok(())
    }
}
