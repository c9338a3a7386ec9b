//! The steps of the join, from the readings to the planned lists and the facts about their items.

use std::collections::HashMap;

use jiff::civil::Date;

use super::filling::Finish;
use super::identity::Identities;
use super::index::Index;
use super::joiner::Joiner;
use super::lists::List;
use super::precedence::{self, Lists};
use super::totals::Total;
use crate::forecast::days_after;
use crate::input::cell::SettingValue;
use crate::input::facts::included_tax;
use crate::input::layout::{Overrides, Settings};
use crate::input::problem::Problem;
use crate::input::schema::{Field, Meaning, Role, Setting};
use crate::sheet::ReadError;

impl Joiner<'_> {
    /// Returns the lists that are planned. What an export shows of tax becomes a default in `overrides`.
    pub(super) fn run(
        &mut self,
        settings: &Settings,
        overrides: &mut Overrides,
    ) -> Result<Vec<List>, ReadError> {
        let (lists, mut besides) = self.item_lists()?;
        let Lists { mut planned, supplements, unused } = precedence::choose(self.book, lists);
        self.restore_unused(&unused, &mut besides);
        let chosen = self.choose_sales(&planned);
        let sales: Vec<usize> = chosen.lines.iter().chain(&chosen.across).copied().collect();
        let sources = self.read_sources(&chosen.lines);
        self.adopt_tax(&chosen.lines, settings, overrides);

        let listed = if besides.is_empty() && self.has_nothing_to_match(&planned, &chosen.in_place)
        {
            Index::default()
        } else {
            Index::new(self.book, if planned.is_empty() { &supplements } else { &planned })
        };
        let lines = sources.iter().flat_map(|source| &source.lines).filter(|line| line.counts());
        let mut items = Identities::resolve(listed, lines, &self.facts.texts);
        let mut totals = vec![Total::default(); items.count()];
        self.learn_listed_measures(planned.iter().chain(&supplements), &items);
        chosen.in_place.iter().for_each(|&at| self.find_past_offers_in_place(at, &planned));
        if !sources.is_empty() {
            let (lines, names) = (
                sources.iter().flat_map(|source| &source.lines),
                (|label| items.of(label), |item| items.item(item).to_owned()),
            );
            self.find_past_offers(&chosen.lines, lines, names, &planned);
            self.join_lines(sources, &items, &mut totals, &planned);
        }
        self.join_across(&chosen.across, &mut items, &mut totals, &planned)?;
        let today = self.today(settings, chosen.lines.iter().chain(&chosen.in_place));
        self.join_purchases(today, &items, &mut totals, &planned);
        self.join_bundles(&besides, &items, &planned);

        let has_no_list = planned.is_empty() && !sales.is_empty();
        self.facts.lacks_list = has_no_list;
        let from_totals = self.list_from_totals(&sales, &items, &totals, has_no_list)?;
        let (from_totals, for_gaps) =
            if has_no_list { (from_totals, None) } else { (None, from_totals) };
        planned.extend(from_totals);
        if planned.is_empty() {
            return Ok(planned);
        }
        let mut counted = self.fill_from_lists(&mut planned, &supplements)?;
        let has_count = self.fill_from_ledgers(&mut planned, &sales, &items, has_no_list)?
            || !counted.is_empty();
        for_gaps.map(|list| self.fill_from_totals(&mut planned, &list)).transpose()?;
        let sold: HashMap<&str, f64> = totals
            .iter()
            .enumerate()
            .map(|(item, total)| (items.item(item), total.units))
            .collect();
        self.share_out_stock(&mut planned, &besides, &sold)?;
        counted.extend(
            planned
                .iter()
                .filter_map(|list| list.reading)
                .filter(|_| counted.is_empty())
                .collect::<Vec<_>>(),
        );
        self.join_batches(&besides, &counted, &items, &planned);

        let finish = Finish {
            has_sales: !sales.is_empty(),
            has_margin: settings.number(Setting::Margin).is_some(),
            has_count,
            sold: &sold,
        };
        for list in &mut planned {
            self.finish_list(list, &finish)?;
            list.reading.into_iter().for_each(|at| self.plan_from(at));
        }
        if has_no_list {
            let found = "No list of products came with the sales, so the items are those that sold, at their average prices.";
            self.problems.add(Problem::warning(
                found,
                if has_count {
                    "Check the prices."
                } else {
                    "Check the prices, and fill in On hand."
                },
            ));
        }
        Ok(planned)
    }

    /// Whether every table is read where it stands, so that the join needs no index of the items.
    fn has_nothing_to_match(&self, planned: &[List], sales_in_place: &[usize]) -> bool {
        self.readings.iter().enumerate().all(|(at, reading)| {
            let is_planned = planned.iter().any(|list| list.reading == Some(at));
            reading.role == Some(Role::Settings)
                || sales_in_place.contains(&at)
                || (is_planned && reading.kind.is_list() && !reading.has_any(&[Meaning::Measure]))
        })
    }

    fn plan_from(&mut self, at: usize) {
        if self.sheet_of(at).origin.distance > 0 {
            self.note(at, "Gave the list of items.".to_owned());
        }
        if self.readings[at].is_result {
            self.readings[at].doubts.clear();
        }
        self.rely_on(at);
    }

    /// The day of the stock count, as far as it is known before the history is read.
    fn today<'a>(
        &self,
        settings: &Settings,
        sales: impl Iterator<Item = &'a usize>,
    ) -> Option<Date> {
        let last_sale = sales.filter_map(|&at| self.dates[at].last_day(&self.readings[at])).max();
        settings.date(Setting::StockCountedOn).or(last_sale.map(|day| days_after(day, 1)))
    }

    fn adopt_tax(&mut self, sales: &[usize], settings: &Settings, overrides: &mut Overrides) {
        let shown = sales.iter().find_map(|&at| {
            Some((at, included_tax(self.readings[at].on(self.book), &self.readings[at])?))
        });
        let Some((at, tax)) =
            shown.filter(|_| !settings.values.contains_key(&Setting::PriceIncludesTax))
        else {
            return;
        };
        overrides.shown.extend([
            (Setting::PriceIncludesTax, SettingValue::Number(1.0)),
            (Setting::TaxRate, SettingValue::Number(tax.rate)),
        ]);
        let rate = (tax.rate * 1000.0).round() / 10.0;
        self.note(at, format!("Its totals show that prices include tax, at {rate}% on most orders. The plan counts prices without that tax."));
        if tax.varies && settings.number(Setting::TaxRate).is_none() {
            let found = format!(
                "The prices include tax at different rates. The usual one, {rate}%, was taken out of them all."
            );
            let fix =
                format!("Type the other rates under {} on the item sheet.", Field::TaxRate.name());
            self.problems.add(Problem { leads: true, ..Problem::warning(found, fix) });
        }
    }
}
