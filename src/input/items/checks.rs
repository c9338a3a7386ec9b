//! What can only be judged once the whole workbook is read.

use super::row::Basis;
use super::whole::Input;
use crate::input::problem::{Problem, Problems, list_names};
use crate::input::schema::{Field, Setting};
use crate::model::{Limit, Objective};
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
    if catalogue.limits.budget.is_none() && !problems.has_errors() {
        let fix = "To set one, type it beside Budget on the Settings sheet.";
        problems
            .add(Problem::warning("No budget was found, so the total spend has no limit.", fix));
    }
    check_history(input, problems);
    warn_of_rounded_codes(input, problems);
    if input.settings.method() == Method::Published {
        check_published(input, problems);
    }
}

/// One warning for all the items that pass a test. `{}` in `found` stands for their names.
fn warn_of(
    input: &Input,
    problems: &mut Problems,
    found: &str,
    fix: &str,
    applies: impl Fn(usize) -> bool,
) {
    let sources = &input.catalogue.sources;
    let items: Vec<usize> = (0..sources.len()).filter(|&item| applies(item)).collect();
    if let Some(&first) = items.first() {
        let found =
            found.replace("{}", &list_names(items.iter().map(|&item| &*sources[item].name)));
        problems.add(input.place(first, Field::Item, Problem::warning(found, fix)));
    }
}

fn check_history(input: &Input, problems: &mut Problems) {
    let catalogue = &input.catalogue;
    let wants_history = input.settings.objective() == Objective::History;
    if catalogue.series.is_empty() {
        if wants_history {
            let warning = Problem::warning(
                "Optimise for is history, but no item has any, so the worst case was used.",
                "Add sales to the History sheet.",
            );
            problems.add(input.settings.place(&input.book, Setting::OptimiseFor, warning));
        }
        return;
    }
    let periods = |item: usize| catalogue.series[item].len();
    let basis = |item: usize| catalogue.sources[item].basis;
    let fix = "Add more history, or type the demand on the item's row.";
    let found =
        "There are fewer than 8 periods of history for {}, so the demand figures are rough.";
    warn_of(input, problems, found, fix, |item| {
        basis(item).contains(&Basis::History) && periods(item) < ENOUGH_PERIODS
    });
    let found = "There is only one period of history for {}, so its deviation was taken to equal that period's sales.";
    warn_of(input, problems, found, fix, |item| {
        basis(item)[1] == Basis::History && periods(item) == 1
    });
    if wants_history {
        let found = "The worst case was used for {}, whose demand is typed in or whose history is shorter than Periods to cover.";
        let fix = "Clear the typed demand or add history to plan on what sold.";
        warn_of(input, problems, found, fix, |item| {
            periods(item) > 0 && catalogue.items[item].demand.observed().is_none()
        });
    }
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
        for rule in published::unsupported(item, catalogue.limits.budget.is_some()) {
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
            };
            let name = if rule == Rule::PriceBreaks { "Price breaks" } else { field.name() };
            let what =
                if is_budget_rule { format!("{name} under a budget") } else { name.to_owned() };
            problems.add(input.place(index, field, refusal(&what)));
        }
    }
    let mut named = Vec::new();
    for limit in catalogue.limits.all().filter(|&limit| limit != Limit::Budget) {
        let what = limit.kind().given_as;
        if !named.contains(&what) {
            named.push(what);
            problems.add(input.place_at_limit(limit, refusal(what)));
        }
    }
    if input.objective() == Objective::History {
        problems.add(input.settings.place(
            &input.book,
            Setting::OptimiseFor,
            refusal("Optimise for set to history"),
        ));
    }
}
