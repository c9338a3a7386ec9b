//! One sheet of sales as its lines: the item, date, quantity and location, and nothing of the customer.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use jiff::civil::Date;

use super::headings::{Headed, Test, amount, amount_in};
use crate::input::cell::{
    Evidence, Stamp, currency_in, in_year, is_day_first, is_known_word, key, month_named,
    parse_number,
};
use crate::input::layout::{Alias, Vocabulary, find_header, is_period, is_total_word, says_money};
use crate::input::schema::exports::{ANY_SALES, Rule, SALES_EXPORTS, SalesExport};
use crate::input::schema::{EXAMPLE_PREFIX, Field, ITEM_COLUMNS, Role};
use crate::model::{Money, Units};
use crate::sheet::{Book, Row, Sheet};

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

/// The columns of a sheet of sales.
pub(super) struct SalesSheet<'a> {
    pub headed: Headed<'a>,
    pub export: &'static SalesExport,
    pub code: Vec<u16>,
    pub title: Vec<u16>,
    pub date: Option<u16>,
    pub quantity: Option<u16>,
    pub location: Option<u16>,
    sold_out: Option<u16>,
}

impl<'a> SalesSheet<'a> {
    pub fn known(book: &'a Book, sheet: &'a Sheet) -> Option<Self> {
        let (headed, export) =
            Headed::recognise(book, sheet, SALES_EXPORTS, |export| export.signs)?;
        Some(Self {
            export,
            code: headed.cols(export.code),
            title: headed.cols(export.title),
            date: headed.col(export.date),
            quantity: headed.col(export.quantity),
            location: headed.col(export.location).filter(|&col| headed.is_filled(col)),
            sold_out: None,
            headed,
        })
    }

    /// A list with ordinary headings. With no dates, its heading must say that units were sold.
    pub fn ordinary(
        book: &'a Book,
        sheet: &'a Sheet,
        aliases: &[Alias],
        is_history: bool,
    ) -> Option<Self> {
        let header =
            find_header(book, sheet, &Vocabulary::new(Role::History.columns(), &[aliases]))?;
        let headed = Headed::new(book, sheet, sheet.row(header.row)?);
        let (item, quantity) = (header.col(Field::Item)?, header.col(Field::Quantity)?);
        let date = header.col(Field::Date);
        let is_money = says_money(header.heading(quantity))
            || headed.rows().take(20).any(|row| {
                headed.text(row, quantity).is_some_and(|text| currency_in(&text).is_some())
            });
        let is_sold = ["sold", "vend", "verkauft", "verkocht", "销量", "販売"]
            .iter()
            .any(|word| key(header.heading(quantity)).contains(word));
        let is_undated = || {
            (is_history || is_sold) && !header.headings.values().any(|heading| is_period(heading))
        };
        let is_in_doubt =
            header.ties.iter().any(|tie| matches!(tie.0, Field::Date | Field::Quantity));
        if is_money
            || is_in_doubt
            || key(header.heading(quantity)) == "sales"
            || !(date.is_some() || is_undated())
        {
            return None;
        }
        let rivals =
            header.ties.iter().chain(&header.passed_over).filter(|rival| rival.0 == Field::Item);
        let items = Vocabulary::new(ITEM_COLUMNS, &[]);
        let describes = |heading: &&String| {
            items.claims(heading).iter().any(|claim| claim.0 == Field::Description)
        };
        // A bare Name beside a code is as likely the customer's or the order's.
        let is_bare = |col: u16| {
            ["name", "nom", "nombre", "nome"].contains(&key(header.heading(col)).as_str())
        };
        let is_only_name = rivals.clone().all(|rival| is_bare(rival.1));
        let is_safe = |col: &u16| !is_bare(*col) || (*col == item && is_only_name);
        let title: Vec<u16> =
            (header.headings.iter().filter(|found| describes(&found.1)).map(|found| *found.0))
                .filter(is_safe)
                .collect();
        let mut code: Vec<u16> = [item]
            .into_iter()
            .chain(rivals.map(|rival| rival.1))
            .filter(|col| is_safe(col) && !title.contains(col))
            .collect();
        // Beside a SKU, a column headed Item holds names.
        let title = if title.is_empty() && code.len() > 1 && key(header.heading(item)) == "item" {
            vec![code.remove(0)]
        } else {
            title
        };
        let [location, sold_out] = [Field::Location, Field::SoldOut].map(|field| header.col(field));
        Some(Self {
            headed,
            export: &ANY_SALES,
            code,
            title,
            date,
            quantity: Some(quantity),
            location,
            sold_out,
        })
    }

    pub fn has_several_dates(&self) -> bool {
        let mut dates = self.headed.rows().filter_map(|row| self.headed.text(row, self.date?));
        dates.next().is_some_and(|first| dates.any(|date| date != first))
    }

    /// A quantity that could not be read, if it is a number and so none of a customer's details.
    pub fn doubtful_quantity(&self, row: u32) -> Option<&'a str> {
        let text = self.headed.sheet.row(row)?.get(self.quantity?)?.text()?;
        parse_number(text).map(|_| text)
    }

    pub fn is_known(&self) -> bool {
        !self.export.signs.is_empty()
    }

    fn tests(&self, rules: &[Rule]) -> Vec<Test> {
        rules.iter().map(|&rule| self.headed.test(rule)).collect()
    }

    /// Whether it has what only a list of orders has.
    pub fn is_of_orders(&self) -> bool {
        let not_sales = self.tests(self.export.not_sales);
        self.is_known()
            || self.headed.is_personal()
            || self.headed.col(self.export.order).is_some()
            || self.headed.rows().any(|row| self.headed.passes_any(row, &not_sales))
    }

    /// As Shopify's abandoned checkouts are.
    pub fn is_not_sales(&self) -> bool {
        self.headed.rows().next().is_some()
            && self
                .headed
                .col(self.export.proof_of_sale)
                .is_some_and(|col| !self.headed.is_filled(col))
    }

    pub fn lines(&self) -> Vec<Line<'a>> {
        let (headed, export) = (&self.headed, self.export);
        let [refunded, price, takings, order] =
            [export.refunded, export.price, export.takings, export.order]
                .map(|patterns| headed.col(patterns));
        let [not_sales, not_items, returns] =
            [export.not_sales, export.not_items, export.returns].map(|rules| self.tests(rules));
        let (options, packed) = (headed.cols(export.options), headed.cols(export.packed));
        let usual = if self.is_known() { Evidence::POINT } else { Evidence::default() };
        let evidence = headed
            .evidence(self.quantity.as_slice())
            .or(headed.evidence(&[price, takings].into_iter().flatten().collect::<Vec<_>>()))
            .or(usual);
        let (dates, year) = (self.dates(), headed.col("year yr fiscalyear"));
        let (mut lines, mut void_orders, mut before) =
            (Vec::new(), HashSet::new(), (None, When::Unreadable));
        for row in headed.rows() {
            let text = |col: Option<u16>| headed.text(row, col?);
            let number = |col: Option<u16>| amount(&row.get(col?)?, evidence);
            let (order, is_void) = (text(order), headed.passes_any(row, &not_sales));
            void_orders.extend(order.clone().filter(|_| is_void));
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
            let units = number(self.quantity)
                .map(|units| if headed.passes_any(row, &returns) { -units.abs() } else { units });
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
                is_void,
            };
            if !packed.is_empty() {
                lines.extend(packed.iter().filter_map(|&col| unpack(&line, row.get(col)?.text()?)));
            } else if self.is_line(row, &line) && !headed.passes_any(row, &not_items) {
                lines.push(line);
            }
        }
        // In a plain list, one line of an order may be refunded alone. A blank status follows the order's.
        let has_own_status = |line: &Line| {
            let row = headed.sheet.row(line.row);
            !self.is_known()
                && row.is_some_and(|row| headed.first_text(row, &not_sales[0].cols).is_some())
        };
        for line in &mut lines {
            line.is_void |= line.order.as_ref().is_some_and(|order| void_orders.contains(order))
                && !has_own_status(line);
        }
        lines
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
