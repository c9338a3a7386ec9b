//! The settings in use, from flags, the workbook and the site, each with where it came from.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::vocabulary::Alias;
use crate::forecast::{Step, days_after};
use crate::input::cell::{Period, SettingValue};
use crate::input::problem::Problem;
use crate::input::schema::Setting;
use crate::model::{Objective, Share};
use crate::sheet::{At, Book};
use crate::solve::Method;

/// What is said about a workbook from outside it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Overrides {
    /// These beat the workbook.
    pub flags: BTreeMap<Setting, SettingValue>,
    /// These give way to it.
    pub site: BTreeMap<Setting, SettingValue>,
    /// These were in the workbook that brought answers, and beat the files that it is about.
    pub replied: BTreeMap<Setting, SettingValue>,
    /// These are what an export shows, and give way to all others.
    pub shown: BTreeMap<Setting, SettingValue>,
    pub aliases: Vec<Alias>,
    /// Flags that had no value, as an unset shell variable gives.
    pub blank: Vec<Setting>,
    /// The subfolder of the inbox that the workbook was dropped in. It is empty for the inbox itself.
    pub subfolder: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Flag,
    /// A sheet's position and a cell on it.
    Cell(usize, At),
    Site,
    Reply,
    Export,
}

/// A cell that holds a setting, or would if it were filled in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Home {
    pub setting: Setting,
    pub sheet: usize,
    pub at: At,
    /// Whether label and number share the cell, as in "Budget: 80,000".
    pub is_inline: bool,
    /// Whether it is found by a defined name.
    pub is_named: bool,
    /// For a length of time, the days in the unit that its label names.
    pub days_a_unit: f64,
}

#[derive(Default)]
pub(crate) struct Settings {
    pub values: BTreeMap<Setting, (SettingValue, Origin)>,
    pub homes: Vec<Home>,
}

impl Settings {
    pub fn number(&self, setting: Setting) -> Option<f64> {
        match self.values.get(&setting)? {
            (SettingValue::Number(number), _) => Some(*number),
            _ => None,
        }
    }

    pub fn word(&self, setting: Setting) -> &'static str {
        match self.values.get(&setting) {
            Some((SettingValue::Word(word), _)) => word,
            _ => "",
        }
    }

    pub fn text(&self, setting: Setting) -> Option<&str> {
        if let (SettingValue::Text(text), _) = self.values.get(&setting)? {
            Some(text)
        } else {
            None
        }
    }

    pub fn is_yes(&self, setting: Setting) -> bool {
        self.number(setting) == Some(1.0)
    }

    pub fn method(&self) -> Method {
        if self.word(Setting::Method) == "published" { Method::Published } else { Method::Best }
    }

    /// `None` if it is left to buyplan.
    pub fn objective(&self) -> Option<Objective> {
        Objective::ALL
            .into_iter()
            .find(|objective| objective.word() == self.word(Setting::OptimiseFor))
    }

    pub fn currency(&self) -> Option<String> {
        match self.values.get(&Setting::Currency)? {
            (SettingValue::Currency(code), _) => Some(code.iter().collect()),
            _ => None,
        }
    }

    pub fn holding_cost(&self) -> Share {
        self.number(Setting::HoldingCost).unwrap_or(0.2)
    }

    pub fn holding_cost_per_year(&self) -> Share {
        self.number(Setting::HoldingCostPerYear).unwrap_or(0.25)
    }

    pub fn date(&self, setting: Setting) -> Option<Date> {
        match self.values.get(&setting)? {
            (SettingValue::Date(day), _) => Some(*day),
            _ => None,
        }
    }

    /// The first release had no selling dates or Order every, so a workbook with them has no older meanings to keep.
    pub fn has_selling_dates(&self) -> bool {
        self.date(Setting::SellingFrom).or(self.date(Setting::SellingUntil)).is_some()
            || self.number(Setting::OrderEvery).is_some()
    }
    /// A fault in a column or sheet that format 1 passed over, which stops only such a workbook.
    pub fn judge_later(&self, fault: Problem) -> Problem {
        if self.has_selling_dates() { fault } else { fault.passed_over() }
    }

    pub fn skips_rows(&self) -> bool {
        self.word(Setting::RowsWithProblems) == "skip"
    }

    pub fn period(&self) -> Option<Period> {
        match self.word(Setting::Period) {
            "day" => Some(Period::Day),
            "week" => Some(Period::Week),
            "month" => Some(Period::Month),
            _ => None,
        }
    }

    /// The day after the last day of selling. Periods to cover counts steps from `from`.
    pub fn selling_end(&self, from: Date, step: Step) -> Date {
        let until = self.date(Setting::SellingUntil).map(|last| days_after(last, 1));
        until.unwrap_or_else(|| step.after(from, self.periods_to_cover() as i64))
    }

    pub fn periods_to_cover(&self) -> usize {
        self.number(Setting::PeriodsToCover).map_or(1, |count| count as usize)
    }

    /// Places a problem in the setting's cell, if it came from one.
    pub fn place(&self, book: &Book, setting: Setting, problem: Problem) -> Problem {
        match self.values.get(&setting) {
            Some(&(_, Origin::Cell(sheet, at))) => problem.at(&book.sheets[sheet], at),
            _ => problem,
        }
    }
}
