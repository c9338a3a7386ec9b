//! One sheet of sales as its lines: the item, date, quantity and location, and nothing of the customer.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use jiff::civil::Date;

use super::headings::{amount, amount_in};
use super::sales_columns::SalesSheet;
use crate::input::cell::{
    Evidence, Stamp, in_year, is_day_first, is_known_word, key, month_named, year_first,
};
use crate::input::layout::is_total_word;
use crate::input::schema::exports::{KINDS, SALE_KINDS};
use crate::input::schema::{EXAMPLE_PREFIX, Field};
use crate::model::{Money, Units};
use crate::sheet::Row;

/// Dates with two-digit years that span more than this have their year first.
const LONGEST_HISTORY_YEARS: i16 = 15;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum When<'a> {
    Day(Date),
    /// A period's name, or a date whose day and month are in doubt.
    Written(Cow<'a, str>),
    Undated,
    /// Its text is not kept, as a row that has slipped may hold a customer's details there.
    Unreadable,
}

pub(super) struct Line<'a> {
    pub row: u32,
    pub code: Option<Cow<'a, str>>,
    pub name: Option<Cow<'a, str>>,
    pub when: When<'a>,
    /// `None` if it cannot be read.
    pub units: Option<Units>,
    pub price: Option<Money>,
    pub order: Option<Cow<'a, str>>,
    pub location: Option<Cow<'a, str>>,
    pub sold_out: Option<bool>,
    /// Whether its order was cancelled, voided, failed or refunded.
    pub is_void: bool,
}

impl<'a> Line<'a> {
    /// Its code, or else its name.
    pub fn item(&self) -> Option<Cow<'a, str>> {
        self.code.as_ref().or(self.name.as_ref()).cloned()
    }
}

impl<'a> SalesSheet<'a> {
    pub fn lines(&self) -> Vec<Line<'a>> {
        let (headed, export) = (&self.headed, self.export);
        let [refunded, price, takings, order] =
            [export.refunded, export.price, export.takings, export.order]
                .map(|patterns| headed.col(patterns));
        let price = price.or_else(|| self.col_for(Field::Price).filter(|_| !self.is_known()));
        let [not_sales, mut not_sold, not_items, returns] =
            [export.not_sales, export.not_sold, export.not_items, export.returns]
                .map(|rules| self.tests(rules));
        // Where nothing else is a sale, a "purchase" or a "bill" is the customer's.
        let kinds = headed.cols(KINDS);
        let is_sale = |row| {
            headed.first_text(row, &self.code).or(headed.first_text(row, &self.title)).is_some()
                && !headed.passes_any(row, &not_sold)
                && !headed.passes_any(row, &returns)
        };
        if !headed.rows().any(is_sale) {
            not_sold.retain(|test| test.cols != kinds);
        }
        let (options, packed) = (headed.cols(export.options), headed.cols(export.packed));
        let usual = if self.is_known() { Evidence::POINT } else { Evidence::default() };
        let evidence = headed
            .evidence(self.quantity.as_slice())
            .or(headed.evidence(&[price, takings].into_iter().flatten().collect::<Vec<_>>()))
            .or(usual);
        let (dates, year) = (self.dates(), headed.col("year yr fiscalyear"));
        let (mut lines, mut void_orders, mut before) =
            (Vec::new(), HashSet::new(), (None, When::Unreadable));
        let sign = if self.counts_sales_out(evidence) { -1.0 } else { 1.0 };
        for row in headed.rows() {
            let text = |col: Option<u16>| headed.text(row, col?);
            let number = |col: Option<u16>| amount(&row.get(col?)?, evidence);
            // Some systems number only the first row of an order.
            let goes_on = || {
                let day = text(self.date).and_then(|date| dates.get(&*date));
                !self.is_known() && day.is_none_or(|day| *day == before.1)
            };
            let order = text(order).or_else(|| before.0.clone().filter(|_| goes_on()));
            let is_void = headed.passes_any(row, &not_sales);
            let is_reversal = number(self.quantity).is_some_and(|units| sign * units < 0.0);
            void_orders.extend(order.clone().filter(|_| is_void && !is_reversal));
            let when = match (self.date, text(self.date).and_then(|date| dates.get(&*date))) {
                (None, _) => When::Undated,
                (_, Some(When::Written(period))) if year.is_some() => {
                    When::Written(in_year(period, &text(year).unwrap_or_default()).into())
                }
                (_, Some(when)) => when.clone(),
                // Some systems date only the first row of an order.
                _ if order.is_some() && order == before.0 => before.1.clone(),
                _ => When::Unreadable,
            };
            before = (order.clone(), when.clone());
            let units = number(self.quantity).map(|units| {
                if headed.passes_any(row, &returns) { -units.abs() } else { sign * units }
            });
            let line = Line {
                row: row.index,
                code: headed.first_text(row, &self.code),
                name: headed
                    .first_text(row, &self.title)
                    .map(|title| headed.full_name(title, row, &options)),
                when,
                units: units.map(|units| units - number(refunded).map_or(0.0, f64::abs)),
                price: number(price)
                    .or(number(takings).zip(units).map(|(takings, units)| takings / units)),
                order,
                location: text(self.location),
                sold_out: text(self.sold_out)
                    .map(|mark| is_known_word(&key(&mark), |language| language.yes)),
                is_void: is_void || headed.passes_any(row, &not_sold),
            };
            if !packed.is_empty() {
                lines.extend(packed.iter().filter_map(|&col| unpack(&line, row.get(col)?.text()?)));
            } else if self.is_line(row, &line) && !headed.passes_any(row, &not_items) {
                lines.push(line);
            }
        }
        // In a plain list, one line of an order may be refunded alone. A blank status follows the order's.
        let status = |line: &Line| {
            let row = headed.sheet.row(line.row).filter(|_| !self.is_known())?;
            headed.first_text(row, &not_sales[0].cols)
        };
        for line in &mut lines {
            line.is_void |= line.order.as_ref().is_some_and(|order| void_orders.contains(order))
                && status(line).is_none();
        }
        // A negative row takes back a sale, unless the sale's own row has been given the same status.
        let subject = |line: &Line<'a>| (line.code.clone(), line.name.clone(), status(line));
        let is_return = |line: &Line| line.units.is_some_and(|units| units < 0.0);
        let struck: HashSet<_> =
            lines.iter().filter(|line| line.is_void && !is_return(line)).map(subject).collect();
        for line in lines.iter_mut().filter(|line| line.is_void && is_return(line)) {
            let is_other_kind =
                headed.sheet.row(line.row).is_some_and(|row| headed.passes_any(row, &not_sold));
            line.is_void =
                is_other_kind || status(line).is_none() || struck.contains(&subject(line));
        }
        lines
    }

    /// Whether it lists movements of stock, in which a sale is negative.
    fn counts_sales_out(&self, evidence: Evidence) -> bool {
        let is_sale = self.tests(&[(KINDS, SALE_KINDS)]);
        let sales = self.headed.rows().filter(|&row| self.headed.passes_any(row, &is_sale));
        sales
            .filter_map(|row| amount(&row.get(self.quantity?)?, evidence))
            .map(f64::signum)
            .sum::<f64>()
            < 0.0
    }

    /// Not a footer, a total, a repeated header or an example.
    fn is_line(&self, row: Row<'a>, line: &Line) -> bool {
        let Some(quantity) = self.quantity.and_then(|col| Some((col, self.headed.text(row, col)?)))
        else {
            return false;
        };
        let date = self.date.and_then(|col| self.headed.text(row, col));
        let is_other = |text: &Cow<str>| is_total_word(text) || text.starts_with(EXAMPLE_PREFIX);
        quantity.1 != self.headed.heading(quantity.0).trim()
            && (line.code.is_some() || line.name.is_some() || (date.is_some() && !self.is_known()))
            && !line.code.iter().chain(&line.name).take(1).chain(&date).any(is_other)
    }

    /// What each text in the date column stands for. Each file has its own order of day and month.
    fn dates(&self) -> HashMap<Cow<'a, str>, When<'a>> {
        let mut stamps = HashMap::new();
        for text in self.headed.rows().filter_map(|row| self.headed.text(row, self.date?)) {
            stamps.entry(text).or_insert_with_key(|text| Stamp::parse(text));
        }
        let day_first = is_day_first(stamps.values()).ok().or(self.export.is_day_first);
        let years = || stamps.values().filter_map(|stamp| Some(stamp.day(day_first)?.year()));
        let span = years().max().zip(years().min()).map_or(0, |(last, first)| last - first);
        let mut other_years: Vec<i16> =
            stamps.keys().filter_map(|text| Some(year_first(text)?.year())).collect();
        other_years.sort_unstable();
        let other_span =
            other_years.last().zip(other_years.first()).map(|(last, first)| last - first);
        if span > LONGEST_HISTORY_YEARS && other_span.is_some_and(|other| 2 * other < span) {
            for (text, stamp) in &mut stamps {
                year_first(text).into_iter().for_each(|day| *stamp = Stamp::Day(day));
            }
        }
        let has_dates = stamps.values().any(|stamp| !stamp.is_label());
        let is_period = |text: &str| {
            !has_dates
                && text.len() <= 20
                && (text.contains(char::is_numeric) || month_named(&text.to_lowercase()).is_some())
        };
        let when = |(text, stamp): (Cow<'a, str>, Stamp)| {
            let when = match stamp.day(day_first) {
                Some(day) => When::Day(day),
                None if !stamp.is_label() || is_period(&text) => When::Written(text.clone()),
                None => When::Unreadable,
            };
            (text, when)
        };
        stamps.into_iter().map(when).collect()
    }
}

/// A line that is packed into one cell of its order's row.
fn unpack<'a>(order: &Line<'a>, cell: &'a str) -> Option<Line<'a>> {
    let part = |name: &str| {
        let value = cell.split('|').find_map(|part| part.strip_prefix(name)?.strip_prefix(':'));
        value.map(str::trim).filter(|value| !value.is_empty())
    };
    let number = |name| amount_in(part(name)?, Evidence::POINT);
    Some(Line {
        code: part("sku").map(Cow::from),
        name: Some(part("name")?.into()),
        when: order.when.clone(),
        units: number("quantity"),
        price: number("total").zip(number("quantity")).map(|(total, units)| total / units),
        order: order.order.clone(),
        location: None,
        ..*order
    })
}
