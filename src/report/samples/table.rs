//! A sheet of a sample, as rows of values.

use rust_xlsxwriter::{Format, Worksheet};

use crate::forecast::days_between;
use crate::report::error::Written;
use crate::report::style::{self, DATE, NAVY};
use crate::report::widths::{Widths, text_width};
use crate::sheet::EPOCH;

#[derive(Clone)]
pub(super) enum Entry {
    Text(String),
    Number(f64),
    Share(f64),
    Date(jiff::civil::Date),
    Empty,
}

impl From<&str> for Entry {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<f64> for Entry {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<Option<f64>> for Entry {
    fn from(number: Option<f64>) -> Self {
        number.map_or(Self::Empty, Self::Number)
    }
}

pub(super) struct Table {
    name: &'static str,
    headings: Vec<String>,
    rows: Vec<Vec<Entry>>,
}

impl Table {
    /// `headings` are separated by commas.
    pub fn new(name: &'static str, headings: &str, rows: Vec<Vec<Entry>>) -> Self {
        Self { name, headings: headings.split(", ").map(str::to_owned).collect(), rows }
    }

    pub fn settings<const N: usize>(settings: [(&str, Entry); N]) -> Self {
        Self::new(
            "Settings",
            "Setting, Value",
            settings.into_iter().map(|(name, value)| vec![name.into(), value]).collect(),
        )
    }

    pub fn about(text: &str) -> Self {
        Self::new(
            "About",
            "About this sample",
            text.split_inclusive(". ").map(|sentence| vec![sentence.trim().into()]).collect(),
        )
    }

    pub fn sheet(&self) -> Written<Worksheet> {
        let (mut sheet, mut widths) = (Worksheet::new(), Widths::default());
        sheet.set_name(self.name)?.set_freeze_panes(1, 0)?.set_row_height(0, 32)?.set_landscape();
        style::set_up_printing(&mut sheet);
        sheet.write_row_with_format(0, 0, &self.headings, &style::heading(NAVY))?;
        (0..).zip(&self.headings).for_each(|(col, heading)| widths.fit_heading(col, heading));
        for (row, entries) in (1..).zip(&self.rows) {
            for (col, entry) in (0..).zip(entries) {
                widths.fit(
                    col,
                    if let Entry::Text(text) = entry {
                        text_width(text)
                    } else if let Entry::Date(_) = entry {
                        10
                    } else {
                        8
                    },
                );
                match entry {
                    Entry::Text(text) => sheet.write_string(row, col, text),
                    Entry::Number(number) => sheet.write_number(row, col, *number),
                    Entry::Share(share) => sheet.write_number_with_format(
                        row,
                        col,
                        *share,
                        &Format::new().set_num_format("0%"),
                    ),
                    Entry::Date(day) => sheet.write_number_with_format(
                        row,
                        col,
                        days_between(EPOCH, *day) as f64,
                        &style::number(DATE),
                    ),
                    Entry::Empty => continue,
                }?;
            }
        }
        widths.apply(&mut sheet)?;
        Ok(sheet)
    }
}

/// Rounds to a multiple of `step`, as cleanly as a person would type it.
pub(super) fn rounded(number: f64, step: f64) -> f64 {
    ((number / step).round() * step * 100.0).round() / 100.0
}
