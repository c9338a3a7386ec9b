//! The settings: what each accepts, and their values from flags, the workbook and the site.

use std::collections::BTreeMap;

use super::dates::Period;
use super::fields::Kind;
use super::header::{self, is_near, key};
use super::number::{self, Digits, Evidence};
use super::problem::{Problem, quoted};
use super::value::{Style, broken, is_placeholder, label};
use crate::model::{Limit, LimitKind, Objective, Scope};
use crate::sheet::{At, Book, Cell, FormatId, Value};
use crate::solve::Method;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Setting {
    Budget,
    Capacity,
    Method,
    RowsWithProblems,
    OptimiseFor,
    Period,
    PeriodsToCover,
    ForecastError,
    PenaltyOwed,
    DefectsRefunded,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Accepts {
    Number(Kind),
    /// The default first.
    Words(&'static [&'static str]),
}

pub(crate) struct Definition {
    pub setting: Setting,
    pub name: &'static str,
    pub accepts: Accepts,
    pub help: &'static str,
    synonyms: &'static str,
}

const fn define(
    setting: Setting,
    name: &'static str,
    accepts: Accepts,
    help: &'static str,
    synonyms: &'static str,
) -> Definition {
    Definition { setting, name, accepts, help, synonyms }
}

use Accepts::{Number, Words};

#[rustfmt::skip]
pub(crate) const SETTINGS: [Definition; 10] = [
    define(Setting::Budget, "Budget", Number(Kind::Amount), "The most to spend on all item sheets together.",
        "totalbudget budgettotal opentobuy otb buyingbudget purchasebudget seasonbudget budgetlimit availablebudget budgetb"),
    define(Setting::Capacity, "Capacity", Number(Kind::Amount), "The room for all orders, in the measure of Unit size.", "totalcapacity"),
    define(Setting::Method, "Method", Words(&["best", "published"]), "best finds the best plan. published follows the paper.", ""),
    define(Setting::RowsWithProblems, "Rows with problems", Words(&["stop", "skip"]), "stop makes no plan. skip plans the other rows.", ""),
    define(Setting::OptimiseFor, "Optimise for", Words(&["worst case", "history"]),
        "worst case is cautious. history trusts the History sheet.", "optimizefor"),
    define(Setting::Period, "Period", Words(&["as given", "day", "week", "month"]), "Groups the dates on the History sheet.", ""),
    define(Setting::PeriodsToCover, "Periods to cover", Number(Kind::Positive), "How many periods of history this order must last. Empty is 1.", ""),
    define(Setting::ForecastError, "Forecast error", Number(Kind::Ratio), "For items with no Std dev: the typical miss, such as 30%.", ""),
    define(Setting::PenaltyOwed, "Penalty if not ordered", Number(Kind::YesNo), "For items that leave this column empty.", ""),
    define(Setting::DefectsRefunded, "Defects refunded", Number(Kind::YesNo), "For items that leave this column empty.", ""),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SettingValue {
    /// Yes is 1 and no is 0.
    Number(f64),
    Word(&'static str),
    /// No budget, for instance, said in so many words.
    Nothing,
}

impl Setting {
    pub fn definition(self) -> &'static Definition {
        &SETTINGS[self as usize]
    }

    pub fn name(self) -> &'static str {
        self.definition().name
    }

    /// The setting that gives a limit over all items. Such a setting has the limit's name.
    pub fn of_limit(limit: Limit) -> Option<Self> {
        let LimitKind { scope, key, .. } = limit.kind();
        let is_it = |definition: &&Definition| definition.name.eq_ignore_ascii_case(key);
        SETTINGS.iter().find(is_it).filter(|_| scope == Scope::All).map(|found| found.setting)
    }

    pub fn named(text: &str) -> Option<Self> {
        let keys = header::keys(Some(text).filter(|text| text.len() <= 60)?);
        let is_it = |definition: &&Definition| {
            let standard = key(definition.name);
            definition
                .synonyms
                .split_whitespace()
                .chain([standard.as_str()])
                .any(|known| keys.iter().any(|typed| typed == known))
        };
        SETTINGS.iter().find(is_it).map(|definition| definition.setting)
    }

    pub(super) fn near(text: &str) -> Option<Self> {
        let typed = key(text);
        let resembles = |known: String| is_near(&typed, &known) || typed.contains(&known);
        SETTINGS
            .iter()
            .find(|definition| resembles(key(definition.name)))
            .map(|definition| definition.setting)
    }

    /// The fault has no place yet.
    pub(super) fn read(
        self,
        book: &Book,
        cell: &Cell,
        evidence: Evidence,
    ) -> Result<SettingValue, Problem> {
        let Definition { name, accepts, .. } = *self.definition();
        let text = label(book, cell);
        if is_placeholder(&text) || matches!(key(&text).as_str(), "unlimited" | "nolimit") {
            return Ok(SettingValue::Nothing);
        }
        match accepts {
            Words(words) => {
                let typed = key(&text);
                let stem = if typed == "daily" {
                    "day"
                } else {
                    typed.trim_end_matches("ly").trim_end_matches('s')
                };
                let word = words
                    .iter()
                    .find(|word| key(word) == stem)
                    .map(|word| SettingValue::Word(word));
                let unknown = || {
                    Problem::error(
                        format!("{name} is {}.", quoted(&text)),
                        format!("Type one of: {}.", words.join(", ")),
                    )
                };
                word.ok_or_else(|| broken(name, cell).unwrap_or_else(unknown))
            }
            Number(kind) => {
                // Money has no third decimal, so that much is settled for a budget.
                let cell = match thousands(cell).filter(|_| self == Self::Budget) {
                    Some(amount) => Cell { value: Value::Number(amount), ..*cell },
                    None => *cell,
                };
                match Style::new(name, kind, evidence).read(book, &cell)? {
                    Some(count) if self == Self::PeriodsToCover && count.fract() != 0.0 => {
                        Err(Problem::error(
                            format!("{name} is {count}."),
                            "Type a whole number, and choose a shorter Period if need be.",
                        ))
                    }
                    number => Ok(number.map_or(SettingValue::Nothing, SettingValue::Number)),
                }
            }
        }
    }

    /// Reads a value from a flag or the site's configuration.
    pub fn parse(self, text: &str) -> Result<SettingValue, Problem> {
        let value = text
            .trim()
            .parse()
            .ok()
            .filter(|n: &f64| n.is_finite())
            .map_or(Value::Text(text), Value::Number);
        let cell = Cell {
            at: At { row: 0, col: 0 },
            value,
            format: FormatId::default(),
            is_formula: false,
        };
        self.read(&Book::default(), &cell, Evidence::default())
    }
}

/// The value of text such as `80.000` if its separator is one of thousands.
pub(super) fn thousands(cell: &Cell) -> Option<f64> {
    match number::parse(cell.text()?)? {
        number::Typed {
            digits: Digits::Unclear { as_thousands, .. }, is_percent: false, ..
        } => Some(as_thousands),
        _ => None,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Flag,
    /// A sheet's position and a cell on it.
    Cell(usize, At),
    Site,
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

    fn word(&self, setting: Setting) -> &'static str {
        match self.values.get(&setting) {
            Some((SettingValue::Word(word), _)) => word,
            _ => "",
        }
    }

    pub fn is_yes(&self, setting: Setting) -> bool {
        self.number(setting) == Some(1.0)
    }

    pub fn method(&self) -> Method {
        if self.word(Setting::Method) == "published" { Method::Published } else { Method::Best }
    }

    pub fn objective(&self) -> Objective {
        if self.word(Setting::OptimiseFor) == "history" {
            Objective::History
        } else {
            Objective::WorstCase
        }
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
