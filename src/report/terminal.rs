//! The few lines that the command line prints.

use super::words::{counted, money};
use crate::input::{Input, Problem, Severity};
use crate::solve::Plan;
use crate::solve::backtest::Backtest;

pub(crate) fn plan(input: &Input, plan: &Plan) -> String {
    let bought = plan.items_bought();
    let budget = input
        .catalogue
        .limits
        .budget
        .map_or_else(String::new, |budget| format!(" of a budget of {}", money(budget)));
    let history = if input.has_history() {
        format!(" Average profit on history {}.", money(plan.history_profit))
    } else {
        String::new()
    };
    let proof = if plan.is_proven() {
        "Proven best.".to_owned()
    } else {
        format!("The best plan earns at most {} more.", money(plan.gap()))
    };
    format!(
        "Buy {bought} of {} for {}{budget}. Worst-case expected profit {}.{history} {proof}",
        counted(plan.lines.len(), "item"),
        money(plan.totals.spend),
        money(plan.worst_case_profit),
    )
}

pub(crate) fn backtest(backtest: &Backtest) -> String {
    let total = backtest.total();
    format!(
        "Over {}, the worst-case plan earned {} against a floor of {}, the history plan {}, and ordering the mean {}.",
        counted(backtest.periods.len(), "period"),
        money(total.worst_case),
        money(total.floor),
        money(total.history),
        money(total.mean),
    )
}

pub(crate) fn refusal(problems: &[Problem]) -> String {
    let errors = problems.iter().filter(|problem| problem.severity == Severity::Error).count();
    format!("No plan: {} to fix.", counted(errors, "problem"))
}
