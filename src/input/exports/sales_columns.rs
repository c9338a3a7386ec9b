//! Recognises a sheet of sales, and finds its columns.

use std::collections::HashSet;

use super::headings::{Headed, Test};
use crate::input::cell::{currency_in, has_word, key, parse_number};
use crate::input::layout::{Alias, Vocabulary, find_header, is_period, says_money};
use crate::input::schema::exports::{ANY_SALES, Rule, SALES_EXPORTS, SalesExport};
use crate::input::schema::{Field, ITEM_COLUMNS, Role};
use crate::sheet::{Book, Sheet};

fn says_sold(heading: &str) -> bool {
    ["sold", "vend", "verkauft", "bestellteeinheiten", "verkocht", "销量", "販売"]
        .iter()
        .any(|word| key(heading).contains(word))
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
    pub sold_out: Option<u16>,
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
        let is_sold = says_sold(header.heading(quantity));
        let is_undated = || {
            // Amazon's "B2B" is a kind of customer, although it has a number.
            let names_period = |heading: &String| is_period(heading) && !has_word(heading, "b2b");
            (is_history || is_sold) && !header.headings.values().any(names_period)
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

    pub fn tests(&self, rules: &[Rule]) -> Vec<Test> {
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

    /// The first column that an item sheet would take for this field.
    pub fn col_for(&self, field: Field) -> Option<u16> {
        let items = Vocabulary::new(ITEM_COLUMNS, &[]);
        let mut cols = self.headed.row.cells().map(|cell| cell.at.col);
        cols.find(|&col| {
            items.claims(self.headed.heading(col)).iter().any(|claim| claim.0 == field)
        })
    }

    /// As no list of items does.
    pub fn repeats_its_items(&self) -> bool {
        let subject = |row| {
            let item = self
                .headed
                .first_text(row, &self.code)
                .or_else(|| self.headed.first_text(row, &self.title))?;
            Some((item, self.location.and_then(|col| self.headed.text(row, col))))
        };
        let subjects: Vec<_> = self.headed.rows().filter_map(subject).collect();
        self.has_several_dates()
            && 2 * subjects.iter().collect::<HashSet<_>>().len() <= subjects.len()
    }

    /// It names suppliers, and has order numbers or costs of the buyer's but no selling price.
    pub fn looks_like_purchases(&self) -> bool {
        let has = |field| self.col_for(field).is_some();
        let is_order =
            self.headed.col("po ponumber pono purchaseorder purchaseordernumber").is_some();
        !self.is_known()
            && !self.quantity.is_some_and(|col| says_sold(self.headed.heading(col)))
            && has(Field::Supplier)
            && (is_order || (has(Field::UnitCost) && !has(Field::Price)))
    }
}
