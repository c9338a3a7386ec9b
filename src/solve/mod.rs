//! Items and limits in, a plan and its bound out. No I/O.

pub(crate) mod backtest;
mod best;
mod conflict;
pub(crate) mod published;
mod reason;
mod what_if;

pub(crate) use conflict::Conflict;
pub(crate) use reason::{Reason, Unwanted};
pub(crate) use what_if::{CurvePoint, Loosening, budget_curve};

use self::best::{Effort, Solution};
use self::published::Procedure;
use crate::model::{Buy, Item, Limit, Money, Objective, Totals, Units};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Method {
    #[default]
    Best,
    Published,
}

/// One item of a plan.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub order: Units,
    /// The best allowed order with no shared limit.
    pub ideal_order: Units,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct LimitUse {
    pub limit: Limit,
    /// Whether some item's order is what it is because of this limit.
    pub binds: bool,
    pub loosening: Loosening,
}

#[derive(Debug)]
pub(crate) struct Plan {
    pub method: Method,
    pub lines: Vec<Line>,
    pub totals: Totals,
    /// The profit that was optimised: one of the next two.
    pub profit: Money,
    pub worst_case_profit: Money,
    pub history_profit: Money,
    /// No plan within the limits has a higher `profit`.
    pub upper_bound: Money,
    pub certain_demand_profit: Money,
    pub penalty_not_counted: Money,
    /// The spend at which more budget stops helping.
    pub unlimited_spend: Money,
    /// The paper's procedure, wherever it applies.
    pub published: Option<Procedure>,
    pub limits: Vec<LimitUse>,
}

impl Plan {
    pub fn items_bought(&self) -> usize {
        self.lines.iter().filter(|line| line.order > 0.0).count()
    }

    pub fn gap(&self) -> Money {
        self.upper_bound - self.profit
    }

    /// Whether no plan can earn more than a millionth, or one cent, above this one.
    pub fn is_proven(&self) -> bool {
        self.gap() <= (1e-6 * self.profit.abs()).max(0.01)
    }

    pub fn limit(&self, limit: Limit) -> Option<&LimitUse> {
        self.limits.iter().find(|used| used.limit == limit)
    }
}

/// Plans a buy whose items each allow some order. Method `published` falls back to the best plan
/// where it does not apply, so callers check [`published::unsupported`] first.
pub(crate) fn plan(buy: Buy, method: Method) -> Result<Plan, Conflict> {
    let ideal_order = |item: &Item| item.ideal_order(buy.objective).unwrap_or(0.0);
    let (best, (published, ideals)) = rayon::join(
        || best::optimise(buy, Effort::full(buy.items.len()), None),
        || (published::run(buy), buy.items.iter().map(ideal_order).collect::<Vec<Units>>()),
    );
    let Solution { orders, bound, prices, .. } =
        best.map_err(|failure| conflict::explain(buy, failure))?;
    let (method, orders) = match (method, &published) {
        (Method::Published, Some(procedure)) => (method, procedure.orders.clone()),
        _ => (Method::Best, orders),
    };
    let totals = buy.totals(&orders);
    let profit = |objective| buy.profit(&orders, &totals, objective);
    let mut lines = reason::explain(buy, &orders, &ideals, &totals, &prices);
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
        upper_bound: bound.max(profit(buy.objective)),
        certain_demand_profit: sum(&|item, _| item.certain_demand_profit()),
        penalty_not_counted: sum(&Item::penalty_not_counted),
        unlimited_spend: buy.totals(&ideals).spend,
        totals,
        published,
        limits: Vec::new(),
    };
    plan.limits = what_if::loosen_each(buy, &plan, &orders, &prices);
    Ok(plan)
}
