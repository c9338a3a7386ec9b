//! What can only be judged once the whole workbook is read.

use std::collections::{BTreeMap, BTreeSet};

use super::catalogue::Exclusion;
use super::doubts;
use super::row::Basis;
use super::series;
use super::slips;
use super::warnings::warn_of;
use super::whole::Input;
use crate::forecast::Pattern;
use crate::input::cell::key;
use crate::input::layout::RowKind;
use crate::input::problem::{Problem, Problems};
use crate::input::schema::own::EARLIER_SALES;
use crate::input::schema::{Field, Role, Setting};
use crate::model::{Limit, Objective, Scope, Share};
use crate::solve::Method;
use crate::solve::published::{self, Rule};

/// With fewer periods, a mean and deviation are little more than a guess.
const ENOUGH_PERIODS: usize = 8;

pub(crate) fn check_whole(input: &Input, problems: &mut Problems) {
    let catalogue = &input.catalogue;
    if catalogue.items.is_empty() && !problems.has_errors() {
        let fault = Problem::error(
            "There are no items to plan.",
            "Type one row for each item under the headings.",
        );
        problems.add(match input.layout.tables_for(None).next() {
            Some(table) => table.on(&input.book).place(fault, table.header.row + 1, Field::Item),
            None => fault,
        });
    }
    // A series of orders needs no budget to keep it in bounds.
    if catalogue.limits.budget.is_none() && input.reorder().is_none() && !problems.has_errors() {
        let fix = "To set one, type it beside Budget on the Settings sheet.";
        problems
            .add(Problem::warning("No budget was found, so the total spend has no limit.", fix));
    }
    check_history(input, problems);
    series::check(input, problems);
    check_join(input, problems);
    doubts::check(input, problems);
    slips::check(input, problems);
    refuse_takings(input, problems);
    check_dates_and_growth(input, problems);
    warn_of_rounded_codes(input, problems);
    warn_of_mixed_invoices(input, problems);
    check_review(input, problems);
    if input.settings.method() == Method::Published
        && !input.is_review()
        && input.reorder().is_none()
    {
        check_published(input, problems);
    }
}

/// With less of the sales matched, the items that seem never to have sold are in doubt.
const GOOD_MATCH: Share = 0.8;

fn check_history(input: &Input, problems: &mut Problems) {
    let catalogue = &input.catalogue;
    let wants_history = input.settings.objective() == Some(Objective::History);
    if !input.has_history() {
        if wants_history {
            let warning = Problem::warning(
                "Optimise for is history, but no item has past sales, so the worst case was used.",
                "Add sales to the Sales history sheet.",
            );
            problems.add(input.settings.place(&input.book, Setting::OptimiseFor, warning));
        }
        return;
    }
    let periods = |item: usize| catalogue.sales.periods_of(item);
    let basis = |item: usize| catalogue.sources[item].basis;
    let is_pooled = |item: usize| {
        input.is_forecast()
            && catalogue.sales.series[item].kin.group.is_some()
            && catalogue.sales.periods >= ENOUGH_PERIODS
    };
    let fix = "Add more history, or type the demand on the item's row.";
    let found =
        "There are fewer than 8 periods of history for {}, so the demand figures are rough.";
    warn_of(input, problems, found, fix, |item| {
        basis(item).contains(&Basis::History) && periods(item) < ENOUGH_PERIODS && !is_pooled(item)
    });
    let found = "There is only one period of history for {}, so its Std dev was guessed from the size of its sales.";
    let fix = "That makes for a cautious order. Add more history, or give a Forecast error such as 30% on Settings.";
    warn_of(input, problems, found, fix, |item| {
        basis(item)[1] == Basis::History && periods(item) == 1 && !is_pooled(item)
    });
    if let Some(pattern) = catalogue
        .pattern
        .filter(|_| (0..catalogue.items.len()).any(|item| basis(item)[0] == Basis::History))
    {
        let what = match pattern {
            Pattern::Yearly => "a clear season, but this order is for an average time of year",
            Pattern::Weekly => "a clear weekday pattern, but this order is for average days",
        };
        let fix =
            "Type Selling from and Selling until on Settings to get a forecast for those days.";
        problems.add(Problem::warning(format!("The past sales show {what}."), fix));
    }
}

fn check_join(input: &Input, problems: &mut Problems) {
    let (catalogue, sources) = (&input.catalogue, &input.catalogue.sources);
    let is_unsold = |item: usize| {
        sources[item].basis[0] == Basis::NeverSold && sources[item].exclusion.is_none()
    };
    let unpriced = catalogue.other_rows.iter().filter(|row| row.2 == RowKind::Unpriced).count();
    let is_in_doubt =
        !input.joined.notes.is_empty() || unpriced > 0 || (0..sources.len()).any(is_unsold);
    if let Some(share) = catalogue.matched_share.filter(|&share| share < GOOD_MATCH && is_in_doubt)
    {
        let found = format!(
            "Only {:.0}% of the units sold match an item, so the orders may be far too small.",
            (100.0 * share).floor()
        );
        let fix = "Check that the products and the sales have the same SKUs or names.";
        problems.add(Problem { leads: true, ..Problem::warning(found, fix) });
    }
    let fix = "To buy a new item, give it a Like item or type its demand.";
    warn_of(input, problems, "There are no sales of {}, so none is bought.", fix, is_unsold);
    if unpriced > 0 {
        let found = format!(
            "Items with no cost or price that never sold, are free or are not active were left out: {unpriced}."
        );
        problems.add(Problem {
            is_aside: true,
            ..Problem::warning(found, "To buy one, fill in its cost, price and demand.")
        });
    }
    let found = "The cost of {} was worked out from the price and the Margin.";
    warn_of(input, problems, found, "Type the real costs before you order.", |item| {
        sources[item].is_cost_assumed
    });
    // An old style that a new one is like has plainly been retired on purpose.
    let likes: BTreeMap<_, _> = catalogue
        .sales
        .series
        .iter()
        .filter_map(|series| series.like.as_ref())
        .map(|like| (like.styles.as_ptr(), like))
        .collect();
    let lenders: BTreeSet<usize> =
        likes.values().flat_map(|like| like.styles.iter().flatten().copied()).collect();
    let found = "The Product status of {} is not active, so none is bought.";
    warn_of(input, problems, found, "To have one planned, clear its Product status.", |item| {
        let has_sold = || catalogue.sales.series[item].sold.iter().any(|&sold| sold > 0.0);
        sources[item].exclusion == Some(Exclusion::Retired)
            && !lenders.contains(&item)
            && (catalogue.items[item].demand.mean > 0.0
                || (sources[item].basis[0] == Basis::History && has_sold()))
    });
    let found =
        "{} sold once or very little, which was taken to be all that it sold in the whole history.";
    warn_of(
        input,
        problems,
        found,
        "If it is new, give it a Like item or type its demand.",
        |item| sources[item].is_spread && sources[item].basis[0] == Basis::History,
    );
    let is_from_sales = sources.iter().any(|source| source.basis[0] == Basis::History);
    let is_length_given = input.settings.values.contains_key(&Setting::PeriodsToCover);
    if catalogue.is_daily
        && input.reorder().is_none()
        && is_from_sales
        && catalogue.timeline.is_none()
        && !is_length_given
    {
        let fix =
            "Type Selling from and Selling until on Settings, for the days that it must last.";
        problems.add(Problem {
            leads: true,
            ..Problem::warning("The sales are by day, so this order covers a single day.", fix)
        });
    }
}

/// A column headed Sales is money if every figure in it is a multiple of its item's price.
fn refuse_takings(input: &Input, problems: &mut Problems) {
    let Some((table, col)) = input.layout.tables_for(Some(Role::History)).find_map(|table| {
        Some((
            table,
            table
                .header
                .col(Field::Quantity)
                .filter(|&col| key(table.header.heading(col)) == "sales")?,
        ))
    }) else {
        return;
    };
    let priced = input
        .catalogue
        .items
        .iter()
        .zip(&input.catalogue.sales.series)
        .filter(|(item, _)| item.price >= 2.0);
    let counts: Vec<f64> = priced
        .flat_map(|(item, series)| {
            series.sold.iter().filter(|&&sold| sold > 0.0).map(|sold| sold / item.price)
        })
        .collect();
    if counts.len() >= 4 && counts.iter().all(|count| (count - count.round()).abs() < 1e-6) {
        let found =
            "Every figure under Sales is a multiple of its item's price, so it looks like money.";
        let fault = Problem::error(found, "Give the units sold, under the heading Quantity.");
        problems.add(table.on(&input.book).place_in_header(fault, col));
    }
}

fn check_dates_and_growth(input: &Input, problems: &mut Problems) {
    let (catalogue, settings) = (&input.catalogue, &input.settings);
    let counted_on =
        settings.date(Setting::StockCountedOn).or(catalogue.timeline.map(|timeline| timeline.end));
    let is_over =
        counted_on.zip(input.selling_dates()[1]).filter(|(counted_on, last)| last < counted_on);
    if let Some((counted_on, from)) = counted_on
        .zip(settings.date(Setting::SellingFrom))
        .filter(|(counted_on, from)| from < counted_on && input.reorder().is_none())
    {
        let left = if is_over.is_some() {
            "no days are left to order for"
        } else {
            "the order is for the days that are left"
        };
        let found =
            format!("Selling from is {from}, but the stock counts from {counted_on}, so {left}.");
        let fix = "Check the year of Selling from, or give an earlier Stock counted on.";
        problems.add(settings.place(
            &input.book,
            Setting::SellingFrom,
            Problem::warning(found, fix),
        ));
    }
    if is_over.is_none() && !problems.has_errors() {
        let found = "{} would arrive after the selling period, and is not bought.";
        warn_of(input, problems, found, "Check its Lead time and the selling dates.", |item| {
            input.schedule(item).misses_everything()
        });
    }
    let is_typed = |item: usize| catalogue.sources[item].basis[0] != Basis::History;
    let found = "{} arrives after selling starts, but is bought for all the demand on its row.";
    warn_of(input, problems, found, "Lower that demand if it is for the whole period.", |item| {
        input.schedule(item).is_late && is_typed(item) && catalogue.items[item].demand.mean > 0.0
    });
    if input.layout.tables_for(None).any(|table| table.header.has(Field::Growth)) {
        let has_growth = |item: usize| {
            let growth = || {
                input.view_of(item)?.number_in(&input.cell(item, Field::Growth)?, &mut Vec::new())
            };
            is_typed(item) && growth().is_some_and(|growth| growth != 0.0)
        };
        warn_of(
            input,
            problems,
            "Growth was not used for {}, whose demand is typed in.",
            "Change the demand itself.",
            has_growth,
        );
    }
    if settings.number(Setting::Growth).is_some_and(|growth| growth != 0.0)
        && (0..catalogue.items.len()).all(is_typed)
    {
        let warning = Problem::warning(
            "Growth was not used, as no demand comes from past sales.",
            "Change the demand itself.",
        );
        problems.add(settings.place(&input.book, Setting::Growth, warning));
    }
}

fn check_review(input: &Input, problems: &mut Problems) {
    if let Some((orders, sales)) = input.to_review() {
        let shelf = |item: usize| input.catalogue.items[item].on_shelf(orders[item]);
        let found = "The review leaves out {}, for lack of Actual sales.";
        warn_of(input, problems, found, "Type 0 if none sold.", |item| {
            sales[item].is_none() && shelf(item) > 0.0
        });
        let found =
            "{} sold more than the stock and order on its row, and only those count as sold.";
        let fix = "If you ordered more, type it under Fixed order.";
        warn_of(input, problems, found, fix, |item| {
            sales[item].is_some_and(|sold| sold > shelf(item) + 0.5)
        });
    } else if let Some(item) = (0..input.catalogue.items.len())
        .find(|&item| input.cell(item, Field::ActualSales).is_some() && !input.is_result_row(item))
    {
        let found = format!(
            "Actual sales was not used, as there is no order to review yet. It is now headed {EARLIER_SALES}."
        );
        problems.add(input.place(
            item,
            Field::ActualSales,
            Problem::warning(
                found,
                "After the season, type the units sold under Actual sales in this result.",
            ),
        ));
    }
}

fn warn_of_mixed_invoices(input: &Input, problems: &mut Problems) {
    let (items, suppliers) = (&input.catalogue.items, &input.catalogue.limits.suppliers);
    let mut rates = vec![None; suppliers.len()];
    let differs: Vec<bool> = (items.iter())
        .map(|item| {
            let (rate, supplier) = (
                item.cost.landing().rate,
                item.supplier.filter(|id| suppliers[id.0].min_order_value > 0.0),
            );
            supplier.is_some_and(|id| *rates[id.0].get_or_insert(rate) != rate)
        })
        .collect();
    let found = "{} is in another currency than its supplier's other items, yet counts towards the same minimum unconverted.";
    warn_of(input, problems, found, "Give each currency a supplier of its own.", |item| {
        differs[item]
    });
}

/// Excel keeps 15 digits of a number, and often exports only six.
fn warn_of_rounded_codes(input: &Input, problems: &mut Problems) {
    let is_rounded = |item: usize| {
        let name = &*input.catalogue.sources[item].name;
        let is_long = name.len() > 15
            && name.ends_with('0')
            && name.bytes().all(|byte| byte.is_ascii_digit());
        (is_long && input.cell(item, Field::Item).is_some_and(|cell| cell.text().is_none()))
            || (name.contains("E+") && name.replace(',', ".").parse::<f64>().is_ok())
    };
    warn_of(
        input,
        problems,
        "The code {} has probably lost digits by being stored as a number.",
        "Format the column as text and paste the codes again.",
        is_rounded,
    );
}

fn check_published(input: &Input, problems: &mut Problems) {
    let catalogue = &input.catalogue;
    let refusal = |what: &str| {
        Problem::error(
            format!("Method published cannot plan with {what}."),
            "Set Method to best, or take that out.",
        )
    };
    let mut reported = Vec::new();
    for (index, item) in catalogue.items.iter().enumerate() {
        for rule in published::unsupported(item, &catalogue.limits) {
            if reported.contains(&rule) {
                continue;
            }
            reported.push(rule);
            let has_on_hand = input.cell(index, Field::OnHand).is_some();
            let (field, is_budget_rule) = match rule {
                Rule::PackSize => (Field::PackSize, false),
                Rule::MinOrder => (Field::MinOrder, false),
                Rule::MaxOrder => (Field::MaxOrder, false),
                Rule::FixedOrder => (Field::FixedOrder, false),
                Rule::MinFillRate => (Field::MinFillRate, false),
                Rule::PriceBreaks => (Field::Item, false),
                Rule::Stock => (if has_on_hand { Field::OnHand } else { Field::OnOrder }, true),
                Rule::OrderCost => (Field::OrderCost, true),
                Rule::Yield => (Field::Yield, true),
                Rule::GroupMinimum => (Field::GroupMinOrder, false),
                Rule::FullRange => (Field::FullRange, false),
                Rule::Prepack => (Field::PerPrepack, false),
            };
            let name = if rule == Rule::PriceBreaks { "Price breaks" } else { field.name() };
            let what =
                if is_budget_rule { format!("{name} under a budget") } else { name.to_owned() };
            problems.add(input.place(index, field, refusal(&what)));
        }
    }
    let mut named = Vec::new();
    for limit in catalogue.limits.all().filter(|&limit| limit != Limit::Budget) {
        let what = match limit.kind().scope {
            Scope::Supplier(id)
                if limit.is_minimum() && catalogue.limits.suppliers[id.0].container.is_some() =>
            {
                "a Container size on the Suppliers sheet"
            }
            _ => limit.kind().given_as,
        };
        if !named.contains(&what) {
            named.push(what);
            problems.add(input.place_at_limit(limit, refusal(what)));
        }
    }
    if input.objective() != Objective::WorstCase {
        problems.add(input.settings.place(
            &input.book,
            Setting::OptimiseFor,
            refusal(&format!("Optimise for set to {}", input.objective().word())),
        ));
    }
}
