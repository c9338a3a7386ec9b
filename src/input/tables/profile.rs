//! What a column holds, judged from a sample of its rows.

use rustc_hash::FxHashSet;

use super::frame::{Frame, Record, bare_number};
use crate::input::cell::{Evidence, Stamp, currency_in, parse_number, without_time};
use crate::sheet::Value;

#[derive(Clone, Debug, Default)]
pub(crate) struct Profile {
    pub filled: usize,
    /// By row of the sample.
    pub numbers: Vec<Option<f64>>,
    pub dates: usize,
    pub money_marks: usize,
    pub percent_marks: usize,
    /// Its different values, in the order in which they first stand.
    pub values: Vec<String>,
}

impl Profile {
    pub fn of(frame: Frame, sample: &[Record], col: u16) -> Self {
        let (mut profile, mut seen) = (Self::default(), FxHashSet::default());
        let mut typed_numbers = Vec::new();
        let mut evidence = Evidence::default();
        for (at, &record) in sample.iter().enumerate() {
            profile.numbers.push(None);
            let (Some(cell), Some(text)) = (record.get(col), frame.text(record, col)) else {
                continue;
            };
            profile.filled += 1;
            match cell.value {
                Value::Number(number) => {
                    profile.numbers[at] = Some(number);
                    profile.percent_marks += usize::from(frame.book.is_percent(cell.format));
                    let code = frame.book.format_code(cell.format);
                    profile.money_marks += usize::from(currency_in(code).is_some());
                }
                // A time of day alone is stored as part of day 0.
                Value::Date(days) => profile.dates += usize::from(days >= 2.0),
                Value::Text(_) if text.len() <= 48 && text.contains(char::is_numeric) => {
                    if let Some(typed) =
                        parse_number(&text).or_else(|| parse_number(bare_number(&text)))
                    {
                        evidence.note(&typed);
                        profile.money_marks += usize::from(typed.currency.is_some());
                        profile.percent_marks += usize::from(typed.is_percent);
                        typed_numbers.push((at, typed.digits));
                    } else {
                        profile.dates += usize::from(!Stamp::parse(without_time(&text)).is_label());
                    }
                }
                _ => {}
            }
            if seen.insert(text.clone()) {
                profile.values.push(text.into_owned());
            }
        }
        for (at, digits) in typed_numbers {
            profile.numbers[at] = evidence.settle(digits).or(Evidence::POINT.settle(digits));
        }
        profile
    }

    fn is_most(&self, count: usize) -> bool {
        2 * count > self.filled
    }

    pub fn figures(&self) -> impl Iterator<Item = f64> {
        self.numbers.iter().flatten().copied()
    }

    pub fn is_empty(&self) -> bool {
        self.filled == 0
    }

    pub fn is_numeric(&self) -> bool {
        self.is_most(self.figures().count())
    }

    pub fn is_dates(&self) -> bool {
        self.is_most(self.dates)
    }

    pub fn is_text(&self) -> bool {
        !self.is_empty() && !self.is_numeric() && !self.is_dates()
    }

    pub fn is_marked_as_money(&self) -> bool {
        self.is_most(self.money_marks)
    }

    pub fn is_percentages(&self) -> bool {
        self.is_most(self.percent_marks)
    }

    /// Goods that are sold by weight have fractions too, so this alone proves nothing.
    pub fn has_cents(&self) -> bool {
        5 * self.figures().filter(|number| number.fract() != 0.0).count() > self.filled
    }

    /// Whole numbers that could be counts of goods, and are no row numbers or codes.
    pub fn could_be_units(&self) -> bool {
        let figures: Vec<f64> = self.figures().collect();
        let is_serial =
            figures.len() > 3 && figures.is_sorted() && self.values.len() == self.filled;
        let is_code = figures.iter().all(|&number| number >= 1000.0);
        self.is_numeric()
            && !self.has_cents()
            && !self.is_marked_as_money()
            && !self.is_percentages()
            && !is_serial
            && !is_code
    }

    /// Sentences, such as terms of sale, have words like "refund" that say nothing of their row.
    pub fn is_prose(&self) -> bool {
        2 * self.values.iter().filter(|value| value.split_whitespace().count() > 6).count()
            > self.values.len()
    }

    /// Whether each value stands on two rows or more, on average.
    pub fn repeats(&self) -> bool {
        2 * self.values.len() <= self.filled && !self.is_empty()
    }
}
