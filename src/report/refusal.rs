//! The optimiser's findings as problems for the buyer.

use super::words::{counted, limit_amount, money, percent, units};
use crate::input::schema::Field;
use crate::input::{Input, Problem, Problems, list_names, quoted};
use crate::model::{GroupId, Limit, Objective};
use crate::solve::Unwanted;
use crate::solve::backtest::Backtest;
use crate::solve::{Conflict, Method, Plan, Reason};
use std::collections::BTreeMap;

/// A round that orders nothing is covered if this share of its demand is met all the same.
const COVERED_ROUND: f64 = 0.9;

pub(crate) fn report_conflict(input: &Input, conflict: &Conflict, problems: &mut Problems) {
    let catalogue = &input.catalogue;
    let name = |item: usize| &*catalogue.sources[item].name;
    let described = |limit| {
        format!(
            "{} ({})",
            catalogue.limits.phrase(limit),
            limit_amount(limit, catalogue.limits.amount(limit))
        )
    };
    match conflict {
        Conflict::Overdrawn { limit, needed, items } => {
            let found = format!(
                "The fixed orders and fill rates of {} need {}, more than {}.",
                list_names(items.iter().map(|need| name(need.0))), limit_amount(*limit, *needed), described(*limit),
            );
            let fix = format!("Raise {} to at least that, or lower them.", catalogue.limits.phrase(*limit));
            problems.add(input.place_at_limit(*limit, Problem::error(found, fix)));
            for &(item, need) in items {
                let field = if catalogue.items[item].fixed_order.is_some() { Field::FixedOrder } else { Field::MinFillRate };
                let found = format!("The {} of {} needs {} of that.", field.name(), quoted(name(item)), limit_amount(*limit, need));
                problems.add(input.place(item, field, Problem::error(found, "Lower or clear it if the limit must stay.")));
            }
        }
        Conflict::Among { limits, items } => {
            let found = format!(
                "No plan can meet {}, given the fixed orders and fill rates of {}.",
                limits.iter().map(|&limit| described(limit)).collect::<Vec<_>>().join(" together with "),
                list_names(items.iter().map(|&item| name(item))),
            );
            let fault = Problem::error(found, "Loosen a limit named here, or clear those fixed orders and fill rates.");
            problems.add(input.place_at_limit(limits.last().copied().unwrap_or(Limit::Budget), fault));
        }
        Conflict::InGroup { group, items } => {
            let found = format!("The group {} cannot have {}, given the fixed orders and fill rates of {} and each row's own rules.",
                quoted(&catalogue.limits.groups[group.0].name), rules_of(input, *group), list_names(items.iter().map(|&item| name(item))));
            let fault = Problem::error(found, "Change those orders to suit the group, or clear them.");
            let field = |item: usize| if catalogue.items[item].fixed_order.is_some() { Field::FixedOrder } else { Field::MinFillRate };
            problems.add(items.last().map_or(fault.clone(), |&item| input.place(item, field(item), fault)));
        }
        Conflict::NotFound => problems.add(Problem::error(
            "The search reached its work limit without finding a plan that meets every limit. One may still exist.",
            "Loosen a supplier minimum or a tight budget, or clear some fixed orders.",
        )),
    }
}

/// Such as "its Group min order of 100 and its Full range".
fn rules_of(input: &Input, id: GroupId) -> String {
    let group = &input.catalogue.limits.groups[id.0];
    let has_prepack =
        input.catalogue.items.iter().any(|item| item.group == Some(id) && item.is_prepacked);
    let rules = [
        (group.min_order > 0.0)
            .then(|| format!("its Group min order of {}", units(group.min_order))),
        group.is_full_range.then(|| "its Full range".to_owned()),
        has_prepack.then(|| "the same whole number of prepacks on every row".to_owned()),
    ];
    rules.into_iter().flatten().collect::<Vec<_>>().join(" and ")
}

fn warn_of_blocked_groups(input: &Input, plan: &Plan, problems: &mut Problems) {
    let catalogue = &input.catalogue;
    let first = |id: GroupId| {
        catalogue.items.iter().position(|item| item.group == Some(id) && item.fixed_order.is_none())
    };
    let blocked: Vec<(GroupId, usize)> =
        plan.blocked_groups.iter().filter_map(|&id| Some((id, first(id)?))).collect();
    if let Some(&(id, item)) = blocked.first() {
        let names = list_names(
            blocked.iter().map(|group| catalogue.limits.groups[group.0.0].name.as_str()),
        );
        let found = format!(
            "The group {names} cannot be ordered: no orders that its rows allow meet {}.",
            rules_of(input, id)
        );
        problems.add(input.place(
            item,
            Field::Group,
            Problem::warning(found, "Check the rows' Max order, Min order and Fixed order."),
        ));
    }
}

/// A missing count matters only for an item that is bought.
fn warn_of_uncounted_stock(input: &Input, plan: &Plan, problems: &mut Problems) {
    let sources = &input.catalogue.sources;
    let items: Vec<usize> = (0..sources.len())
        .filter(|&item| sources[item].stock.is_uncounted && plan.lines[item].order > 0.0)
        .collect();
    if let Some(&first) = items.first() {
        let found = format!(
            "There is no stock count for {}, so the stock was taken to be 0.",
            list_names(items.iter().map(|&item| &*sources[item].name))
        );
        let warning = Problem {
            items: items.into(),
            ..Problem::warning(found, "Type what you have under On hand.")
        };
        problems.add(input.place(first, Field::OnHand, warning));
    }
}

/// The reason of the items that have the most demand between them, or else of the most items.
fn why_nothing_pays(input: &Input, plan: &Plan) -> Problem {
    let (items, sources) = (&input.catalogue.items, &input.catalogue.sources);
    let reason = |item: usize| match plan.lines[item].reason {
        _ if sources[item].exclusion.is_some() => None,
        _ if input.schedule(item).misses_everything() => Some((
            "nothing could arrive before selling ends",
            "Check the selling dates and the Lead time.",
        )),
        _ if input.reorder().is_some()
            && input.schedule(item).selling.is_some_and(|days| days.is_empty()) =>
        {
            Some((
                "this order would not be on sale between Selling from and Selling until",
                "Check those dates and the Lead time.",
            ))
        }
        Reason::NotWanted(Unwanted::StockSuffices | Unwanted::TooUncertain)
            if input.reorder().is_some() =>
        {
            None
        }
        _ if input.notes.get(item).is_some_and(|notes| notes.is_shut) => Some((
            "nothing at all sold on these days in the past, so you were taken to be shut",
            if input.reorder().is_some() {
                "If you will be open, type the Mean demand."
            } else {
                "Check Selling from and Selling until, or type the Mean demand."
            },
        )),
        Reason::NotWanted(Unwanted::NoDemand) => Some((
            "no demand is expected",
            "Check that the sales name these items, and check the selling dates.",
        )),
        Reason::NotWanted(Unwanted::StockSuffices) => Some((
            "your stock and open orders already cover the demand",
            "If the order should last longer, type Selling from and Selling until on Settings.",
        )),
        Reason::NotWanted(Unwanted::NoMargin) => {
            Some(("the items cost as much as they sell for", "Check Unit cost and Price."))
        }
        Reason::NotWanted(Unwanted::TooUncertain) => Some((
            "demand is too small or too unsure for an order to pay",
            "If leftovers sell later, set Keeps to yes. If the order should last longer, type Selling from and Selling until.",
        )),
        Reason::NotWanted(Unwanted::MinOrder | Unwanted::PackSize) => Some((
            "the packs or minimum orders are too large for the demand",
            "The Why column gives each item's figures.",
        )),
        _ => None,
    };
    let mut weights = BTreeMap::<_, (f64, usize)>::new();
    for (index, item) in items.iter().enumerate().filter(|item| sources[item.0].exclusion.is_none())
    {
        let weight = weights.entry(reason(index)).or_default();
        *weight = (weight.0 + item.price * item.demand.mean, weight.1 + 1);
    }
    let main = weights
        .into_iter()
        .max_by(|a, b| a.1.0.total_cmp(&b.1.0).then(a.1.1.cmp(&b.1.1)))
        .and_then(|found| found.0);
    let (why, fix) = main.unwrap_or((
        "no order would add to the profit within your rules",
        "The Why column gives each item's reason.",
    ));
    Problem::warning(format!("Nothing is bought, because {why}."), fix)
}

/// Says so if nothing is bought, or if the search was stopped well short of a proof.
pub(crate) fn warn_of_plan(input: &Input, plan: &Plan, problems: &mut Problems) {
    let limits = &input.catalogue.limits;
    warn_of_blocked_groups(input, plan, problems);
    warn_of_uncounted_stock(input, plan, problems);
    // In a series of orders, a round with enough stock is nothing to worry about.
    let is_left_short = |&item: &usize| {
        plan.lines[item].reason == Reason::SupplierUnused
            && input.catalogue.items[item].fill_rate(0.0, Objective::Expected) < 0.5
    };
    let short: Vec<usize> =
        (0..plan.lines.len()).filter(|_| input.reorder().is_some()).filter(is_left_short).collect();
    if !short.is_empty() {
        let names = list_names(short.iter().map(|&item| &*input.catalogue.sources[item].name));
        let found = format!(
            "Most of the demand for {names} will be lost, as an order does not pay for its supplier's minimum or order cost."
        );
        problems.add(Problem {
            items: short.into(),
            ..Problem::warning(
                found,
                "Check the supplier's terms, or give the item a Min fill rate.",
            )
        });
    }
    let is_covered = input
        .expected_fill_rate(plan.lines.iter().map(|line| line.order))
        .is_some_and(|share| share >= COVERED_ROUND)
        && input.catalogue.items.iter().any(|item| item.demand.mean > 0.0);
    if plan.lines.iter().all(|line| line.order == 0.0) && !is_covered {
        let wanted = || plan.lines.iter().filter(|line| line.ideal_order > 0.0);
        let warning = if limits.budget == Some(0.0)
            && input.catalogue.month.is_some_and(|month| month.spent > 0.0)
        {
            Problem::warning(
                "Nothing is bought, because this month's open orders have used up the Monthly budget.",
                "Raise the Monthly budget, or wait for next month.",
            )
        } else if limits.budget == Some(0.0) {
            Problem::warning("Nothing is bought, because the budget is 0.", "Raise the budget.")
        } else if wanted().next().is_some()
            && wanted().all(|line| matches!(line.reason, Reason::Unaffordable(Limit::Budget, _)))
        {
            let found = format!(
                "Nothing is bought, because the budget of {} is too small for any item.",
                money(limits.amount(Limit::Budget))
            );
            Problem::warning(found, "Raise the budget.")
        } else {
            why_nothing_pays(input, plan)
        };
        problems.add(Problem { leads: true, ..input.place_at_limit(Limit::Budget, warning) });
    }
    let is_far = plan.gap() > 0.01 * plan.profit.abs();
    let has_one_limit =
        limits.all().count() <= 1 && limits.groups.is_empty() && limits.suppliers.is_empty();
    if plan.method == Method::Best && !plan.is_proven() && (is_far || has_one_limit) {
        let share = if is_far && plan.profit > 0.0 {
            format!(" ({})", percent(plan.gap() / plan.profit))
        } else {
            String::new()
        };
        let found = format!(
            "The search reached its work limit. A better plan could earn up to {} more{share}.",
            money(plan.gap())
        );
        problems.add(Problem::warning(found, "This plan meets every rule and limit."));
    }
}

/// Refuses a backtest that scored nothing, and warns of one that had to leave periods out.
pub(crate) fn judge_backtest(input: &Input, backtest: &Backtest, problems: &mut Problems) {
    let window = backtest.window.unwrap_or_default();
    let unplanned =
        format!("No plan met the rules and limits in {}.", counted(backtest.unplanned, "period"));
    let loosen = "Loosen the fixed orders, fill rates or limits.";
    if !input.has_history() {
        problems.add(Problem::error(
            "There is no history to test on.",
            "Add past sales on a Sales history sheet.",
        ));
    } else if window == 0 {
        problems.add(Problem::error(
            "A window of 0 periods leaves nothing to plan from.",
            "Choose a longer window.",
        ));
    } else if backtest.unplanned > 0 {
        let report = if backtest.periods.is_empty() { Problem::error } else { Problem::warning };
        problems.add(report(unplanned, loosen));
    } else if backtest.periods.is_empty() && input.reorder().is_some() {
        let found = format!(
            "The history needs dated sales for a window of {}, one Lead time and three orders.",
            counted(window, "period")
        );
        problems.add(Problem::error(found, "Add more history, or choose a shorter window."));
    } else if backtest.periods.is_empty() {
        let found = format!(
            "The history has {}, but a window of {} needs at least {}.",
            counted(input.catalogue.brief.seen, "period"),
            window,
            window.saturating_add(input.replay().reach().0),
        );
        problems.add(Problem::error(found, "Add more history, or choose a shorter window."));
    }
}
