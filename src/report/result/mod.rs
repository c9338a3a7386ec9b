//! The result workbook: the buyer's sheets with the plan beside each item, and the reports on it.

mod arrangement;
mod carried;
mod curve;
mod edits;
mod figures;
mod formulas;
mod item_sheet;
mod money_chart;
mod orders;
mod procedure;
mod reading;
mod summary;
mod workings;

use std::io::Write;

use rust_xlsxwriter::{Workbook, Worksheet};

use self::arrangement::Arrangement;
use self::carried::SettingsPlacement;
use self::workings::Workings;
use super::copy::Copier;
use super::output::{self, SheetNames};
use super::{Written, backtest, problems};
use crate::input::{Input, Problem, SheetUse};
use crate::sheet::At;
use crate::solve::{self, Plan};

/// Above this, formulas would make the workbook slow to open, so the figures are plain values.
const MOST_LIVE_ITEMS: usize = 50_000;

/// What every sheet of a result draws on.
struct Context<'a> {
    input: &'a Input,
    plan: &'a Plan,
    warnings: &'a [Problem],
    names: SheetNames,
    /// One for each item sheet.
    arrangements: Vec<Arrangement<'a>>,
    settings: SettingsPlacement,
    workings: Workings,
    is_live: bool,
}

impl Context<'_> {
    fn arrangement(&self, sheet: usize) -> Option<&Arrangement<'_>> {
        self.arrangements.iter().find(|arrangement| arrangement.table.sheet == sheet)
    }

    /// Where a cell of the input stands in the result.
    fn locate(&self, sheet: usize, at: At) -> Option<(String, At)> {
        let moved =
            self.arrangement(sheet).map_or(Some(at), |arrangement| arrangement.locate(at))?;
        Some((self.names.of(sheet)?.to_owned(), moved))
    }

    fn locate_problem(&self, problem: &Problem) -> Option<(String, At)> {
        problems::place_of(self.input, problem).and_then(|(sheet, at)| self.locate(sheet, at))
    }

    /// The buyer's sheets, each with whether it is an item sheet.
    fn carry_over(&self, blanks: Vec<Worksheet>) -> Written<Vec<(bool, Worksheet)>> {
        let carry = |((index, name), blank): ((usize, &str), Worksheet)| {
            let copier = Copier::new(&self.input.book, blank, name)?;
            Ok(match self.arrangement(index) {
                Some(arrangement) => (true, item_sheet::write(self, arrangement, copier)?),
                None => (false, carried::write(self, Some(index), copier)?),
            })
        };
        self.names.carried().zip(blanks).map(carry).collect()
    }
}

pub(crate) fn write_workbook(
    out: impl Write + Send,
    input: &Input,
    plan: &Plan,
    warnings: &[Problem],
    source_name: &str,
) -> Written {
    let mut names = SheetNames::new(input);
    let [summary_name, orders_name, curve_name, backtest_name, procedure_name, problems_name] =
        ["Summary", "Orders", "Budget curve", "Backtest", "Procedure", "Problems"]
            .map(|name| names.ours(name));
    let is_live = plan.lines.len() <= MOST_LIVE_ITEMS;
    let context = Context {
        input,
        plan,
        warnings,
        is_live,
        arrangements: input
            .layout
            .tables_for(None)
            .map(|table| Arrangement::new(input, plan, table, is_live))
            .collect(),
        settings: SettingsPlacement::new(input, &mut names),
        workings: Workings::new(input, names.ours(workings::NAME)),
        names,
    };

    let mut workbook = Workbook::new();
    let cells = |sheet: usize| {
        input.book.sheets[sheet].cell_count()
            * if input.layout.uses[sheet] == SheetUse::Items { 3 } else { 1 }
    };
    let blanks = context
        .names
        .carried()
        .map(|(sheet, _)| output::new_sheet(&mut workbook, cells(sheet)))
        .collect::<Written<Vec<_>>>()?;
    let blank_orders = output::new_sheet(&mut workbook, 5 * plan.lines.len())?;
    let blank_workings =
        output::new_sheet(&mut workbook, input.catalogue.series.iter().map(Vec::len).sum())?;
    // The item sheets take about as long as all the rest, so each has a core.
    let (carried, (orders, shares, curve, comparison)) = rayon::join(
        || context.carry_over(blanks),
        || {
            let orders = orders::write(&context, blank_orders, &orders_name);
            (
                orders,
                money_chart::Shares::new(input, plan),
                solve::budget_curve(input.buy(), plan),
                solve::backtest::recent(input.buy(), input.sales()),
            )
        },
    );
    let (item_sheets, other_sheets): (Vec<_>, Vec<_>) =
        carried?.into_iter().partition(|sheet| sheet.0);
    let curve = curve::Curve::new(curve_name, curve);

    let mut sheets = vec![summary::write(
        &context,
        &summary_name,
        source_name,
        &curve,
        &shares,
        comparison.as_ref(),
    )?];
    sheets.extend(item_sheets.into_iter().map(|sheet| sheet.1));
    sheets.extend([orders?, curve.write(&context)?]);
    if let Some(comparison) = &comparison {
        sheets.push(backtest::sheet(&backtest_name, input, comparison)?);
    }
    if let Some(published) = &plan.published {
        sheets.push(procedure::write(&context, &procedure_name, published)?);
    }
    if !warnings.is_empty() {
        let intro = "The plan was made, but these deserve a look. Click a cell's name to go to it.";
        sheets.push(problems::sheet(&problems_name, "Warnings", intro, warnings, |problem| {
            context.locate_problem(problem)
        })?);
    }
    if let Some(name) = context.settings.new_sheet() {
        sheets.push(carried::write(
            &context,
            None,
            Copier::new(&input.book, Worksheet::new(), name)?,
        )?);
    }
    sheets.extend(other_sheets.into_iter().map(|sheet| sheet.1));
    sheets.push(context.workings.write(&context, blank_workings, &shares)?);
    sheets.into_iter().for_each(|sheet| workbook.push_worksheet(sheet));

    let mut named = input.settings.homes.iter().filter(|home| home.is_named);
    if let Some((sheet, at)) = named.find_map(|home| context.locate(home.sheet, home.at)) {
        output::name_budget(&mut workbook, &sheet, at)?;
    }
    output::save(workbook, false, out)
}
