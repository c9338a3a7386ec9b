//! What the buyer should check before ordering, ranked by the money at stake.

use std::collections::HashSet;

use super::context::Context;
use crate::input::schema::Role;
use crate::input::{Problem, SheetUse, item_key};
use crate::model::{Money, Objective, Share};
use crate::report::problems::place_of;
use crate::report::words::{about, counted};
use crate::solve::backtest::Backtest;
use crate::solve::{Alternatives, Comparisons};

/// A backtest that earned less than this share of its claim puts the plan in doubt.
const FAIR_BACKTEST: Share = 0.8;

pub(super) struct Doubt {
    pub text: String,
    /// `None` where no sum can be put on it.
    pub stake: Option<Money>,
}

/// What is spent on an item, or else the margin that its demand could bring.
fn stake_in(context: &Context, index: usize) -> Money {
    let (item, order) = (&context.buy.items[index], context.plan.lines[index].order);
    let margin = (item.price - item.landed_cost(order)).abs();
    if order > 0.0 {
        item.spend(order)
    } else {
        margin * (item.mean_demand(Objective::Expected) - item.stock).max(0.0)
    }
}

fn stake(context: &Context, warning: &Problem) -> Option<Money> {
    let (input, whole) =
        (context.input, context.plan.totals.spend.max(context.plan.expected_profit.abs()));
    let place = place_of(input, warning);
    let sources = &input.catalogue.sources;
    let row = place.and_then(|(sheet, at)| {
        sources.binary_search_by_key(&(sheet, at.row), |source| (source.sheet, source.row)).ok()
    });
    let is_on = |role| {
        place.is_some_and(|place| {
            [SheetUse::Known(role), SheetUse::Facts(role)].contains(&input.layout.uses[place.0])
        })
    };
    let names: HashSet<String> = warning.names.iter().map(|name| item_key(name)).collect();
    let stake = match row {
        _ if !names.is_empty() => Some(
            (0..sources.len())
                .filter(|&item| names.contains(&item_key(&sources[item].name)))
                .map(|item| stake_in(context, item))
                .sum(),
        ),
        _ if !warning.items.is_empty() => {
            Some(warning.items.iter().map(|&item| stake_in(context, item)).sum())
        }
        _ if warning.leads => Some(whole),
        Some(item) => Some(stake_in(context, item)),
        None if warning.is_aside => None,
        None if warning.sheet().is_none() || is_on(Role::Settings) => Some(whole),
        None => input
            .catalogue
            .matched_share
            .filter(|_| is_on(Role::History))
            .map(|share| whole * (1.0 - share)),
    };
    stake.map(|stake: Money| stake.min(whole))
}

fn of_backtest(context: &Context, backtest: &Backtest) -> Option<Doubt> {
    let total = backtest.total();
    let has_growth = context.input.catalogue.brief.needs.iter().any(|need| need.growth > Some(1.0));
    let cause = if has_growth { " Your Growth was applied to those orders too." } else { "" };
    (total.given_expected > 0.0 && total.given < FAIR_BACKTEST * total.given_expected).then(|| Doubt {
        text: format!(
            "Over the last {}, planning like this would have earned {}, well short of the {} that it expected.{cause} See the Backtest sheet.",
            counted(backtest.periods.len(), "order"), about(total.given), about(total.given_expected)
        ),
        stake: Some(context.plan.expected_profit.abs() * (1.0 - total.given / total.given_expected).min(1.0)),
    })
}

/// The buyer has not said what becomes of leftovers, and the answer can change the order many times over.
fn of_leftovers(context: &Context, alternatives: Alternatives) -> Doubt {
    let (spend, Alternatives { if_kept, if_repeated }) = (context.plan.totals.spend, alternatives);
    let repeated = match if_repeated {
        Some((every, 0.0)) => {
            format!(" With an order every {every} days, nothing would be needed yet.")
        }
        Some((every, spend)) => {
            format!(" An order every {every} days would spend about {}.", about(spend))
        }
        None => String::new(),
    };
    let text = format!(
        "What becomes of leftovers? This plan counts them as worthless, and spends {}. If leftovers sell later, set Keeps to yes on Settings. The plan would then spend about {}. \
         If you order again and again, set Order every.{repeated}",
        about(spend),
        about(if_kept)
    );
    let stake = if_repeated
        .map(|repeated| repeated.1)
        .into_iter()
        .chain([if_kept])
        .map(|other| (other - spend).abs())
        .fold(0.0, f64::max);
    Doubt { text, stake: Some(stake).filter(|&stake| stake >= 0.5) }
}

pub(super) fn ranked(context: &Context, comparisons: &Comparisons) -> Vec<Doubt> {
    let backtest = comparisons.backtest.as_ref();
    let doubt = |warning: &Problem| {
        let place = context
            .locate_problem(warning)
            .map_or_else(|| warning.place_prefix(), |(sheet, at)| format!("{sheet}!{at}: "));
        Doubt {
            text: place + &warning.message(),
            stake: stake(context, warning).filter(|&stake| stake >= 0.5),
        }
    };
    let mut doubts: Vec<(bool, Doubt)> =
        context.warnings.iter().map(|warning| (warning.leads, doubt(warning))).collect();
    doubts.extend(
        backtest.and_then(|backtest| of_backtest(context, backtest)).map(|doubt| (false, doubt)),
    );
    doubts.sort_by(|a, b| {
        b.0.cmp(&a.0).then(b.1.stake.unwrap_or(0.0).total_cmp(&a.1.stake.unwrap_or(0.0)))
    });
    let choice = comparisons.alternatives.map(|alternatives| of_leftovers(context, alternatives));
    choice.into_iter().chain(doubts.into_iter().map(|doubt| doubt.1)).collect()
}
