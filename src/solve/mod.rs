//! Items and limits in; a plan, its bound and its what-ifs out. No I/O.
//!
//! - `best`: the optimiser
//! - `published`: the paper's procedure
//! - `conflict`: why a buy has no plan
//! - `reason`: why each order is what it is
//! - `plan`: the finished plan
//! - `what_if`: looser limits, and the budget curve
//! - `backtest`: what planning would have earned in the past

pub(crate) mod backtest;
mod best;
mod conflict;
mod plan;
pub(crate) mod published;
mod reason;
mod what_if;

pub(crate) use conflict::Conflict;
pub(crate) use plan::{LimitUse, Method, Plan};
pub(crate) use reason::{Line, Reason, Unwanted};
pub(crate) use what_if::{CurvePoint, budget_curve};

use self::backtest::Backtest;
use self::best::{Parameters, Solution};
use crate::model::{Buy, GroupId, Item, Money, Objective, Units};

/// Plans a buy whose items each allow some order. Method `published` falls back to the best plan
/// where it does not apply, so callers check [`published::unsupported`] first.
pub(crate) fn plan(buy: Buy, method: Method) -> Result<Plan, Conflict> {
    let (members, ideal_order) =
        (buy.group_members(), |item: &Item| item.ideal_order(buy.objective).unwrap_or(0.0));
    let groups = best::groups_alone(buy, &members);
    if let Some(group) = groups.iter().position(|group| group.orders.is_none()) {
        return Err(conflict::in_group(buy, GroupId(group), &members[group]));
    }
    let (best, (published, mut ideals)) = rayon::join(
        || best::optimise(buy, Parameters::full(buy.items.len()), None),
        || (published::run(buy), buy.items.iter().map(ideal_order).collect::<Vec<Units>>()),
    );
    for (group, members) in groups.iter().zip(&members) {
        members
            .iter()
            .zip(group.orders.iter().flatten())
            .for_each(|(&item, &order)| ideals[item] = order);
    }
    let Solution { orders, bound, prices, volume_prices, .. } =
        best.map_err(|failure| conflict::explain(buy, failure))?;
    let (method, orders) = match (method, &published) {
        (Method::Published, Some(procedure)) => (method, procedure.orders.clone()),
        _ => (Method::Best, orders),
    };
    let totals = buy.totals(&orders);
    let profit = |objective| buy.profit(&orders, &totals, objective);
    let mut lines = reason::explain(buy, &orders, &ideals, &totals, &prices, &volume_prices);
    if let (Method::Published, Some(procedure)) = (method, &published) {
        reason::credit_procedure(&mut lines, procedure);
    }
    let sum = |of: &dyn Fn(&Item, Units) -> Money| {
        buy.items.iter().zip(&orders).fold(0.0, |sum, (item, &q)| sum + of(item, q))
    };
    let mut plan = Plan {
        method,
        lines,
        profit: profit(buy.objective),
        worst_case_profit: profit(Objective::WorstCase),
        history_profit: profit(Objective::History),
        expected_profit: profit(Objective::Expected),
        upper_bound: bound.max(profit(buy.objective)),
        certain_demand_profit: sum(&|item, _| item.certain_demand_profit()),
        penalty_not_counted: sum(&Item::penalty_not_counted),
        unlimited_spend: buy.totals(&ideals).spend,
        totals,
        published,
        limits: Vec::new(),
        blocked_groups: (0..groups.len())
            .filter(|&group| !groups[group].can_order)
            .map(GroupId)
            .collect(),
    };
    plan.limits = what_if::loosen_each(buy, &plan, &orders, &prices);
    Ok(plan)
}

/// The further plans that a result workbook shows beside the plan itself.
pub(crate) struct Comparisons {
    pub curve: Vec<CurvePoint>,
    /// The last few orders, where the history is long enough.
    pub backtest: Option<Backtest>,
}
