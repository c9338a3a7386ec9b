//! The result workbook: the buyer's sheets with the plan beside each item, and the reports on it.
//!
//! - `arrangement`: where each column of an item sheet stands
//! - `placement`: where each setting stands
//! - `money_chart`: where the money goes
//! - `addresses`: where each total stands among the workings
//! - `context`: all of that, with the plan
//! - `formulas`: the model as spreadsheet formulas
//! - `edits`: a formula that notices an edit
//! - `workings`: the hidden sheet that the formulas stand on
//! - `carried`: the buyer's other sheets
//! - `item_sheet`: the buyer's rows, with the plan beside each
//! - `orders`: the Orders sheet
//! - `forecast_subjects`: what the Forecast sheet shows
//! - `forecast`: the Forecast sheet
//! - `procedure`: the Procedure sheet
//! - `figures`: the figures at the top of Summary
//! - `curve`: the Budget curve sheet
//! - `reading`: how the workbook was read
//! - `summary`: the Summary sheet

mod addresses;
mod arrangement;
mod carried;
mod context;
mod curve;
mod edits;
mod figures;
mod forecast;
mod forecast_subjects;
mod formulas;
mod item_sheet;
mod money_chart;
mod orders;
mod placement;
mod procedure;
mod reading;
mod summary;
mod workings;

use std::io::Write;

use rust_xlsxwriter::{Workbook, Worksheet};

use self::addresses::WORKINGS_NAME;
use self::context::Context;
use self::curve::Curve;
use self::money_chart::Shares;
use super::copy::Copier;
use super::error::Written;
use super::{backtest, output, problems};
use crate::input::{Input, Problem, SheetUse};
use crate::solve::{Comparisons, Plan};

/// A result under way. The sheets that need only the plan take longest, so they are written first,
/// while the caller works out the comparisons.
pub(crate) struct ResultWorkbook<'a> {
    context: Context<'a>,
    workbook: Workbook,
    item_sheets: Vec<Worksheet>,
    other_sheets: Vec<Worksheet>,
    orders: Worksheet,
    workings: Worksheet,
    shares: Shares,
}

impl<'a> ResultWorkbook<'a> {
    pub fn begin(input: &'a Input, plan: &'a Plan, warnings: &'a [Problem]) -> Written<Self> {
        let mut context = Context::new(input, plan, warnings);
        let orders_name = context.names.ours("Orders");
        let mut workbook = Workbook::new();
        let cells = |sheet: usize| {
            input.book.sheets[sheet].cell_count()
                * if input.layout.uses[sheet] == SheetUse::Items { 3 } else { 1 }
        };
        let blanks = (context.names.carried())
            .map(|(sheet, _)| output::new_sheet(&mut workbook, cells(sheet)))
            .collect::<Written<Vec<_>>>()?;
        let blank_orders = output::new_sheet(&mut workbook, 5 * plan.lines.len())?;
        let blank_workings = output::new_sheet(
            &mut workbook,
            input.catalogue.sales.series.iter().map(|series| series.sold.len()).sum(),
        )?;
        let (carried, (orders, workings, shares)) = rayon::join(
            || carry_over(&context, blanks),
            || {
                let shares = Shares::new(input, plan);
                let orders = orders::write(&context, blank_orders, &orders_name);
                (orders, context.workings.write(&context, blank_workings, &shares), shares)
            },
        );
        let (item_sheets, other_sheets) = carried?;
        Ok(Self {
            context,
            workbook,
            item_sheets,
            other_sheets,
            orders: orders?,
            workings: workings?,
            shares,
        })
    }

    pub fn finish(
        self,
        comparisons: &Comparisons,
        source_name: &str,
        out: impl Write + Send,
    ) -> Written {
        let Self { mut context, mut workbook, .. } = self;
        let [summary_name, curve_name, backtest_name, procedure_name, problems_name] =
            ["Summary", "Budget curve", "Backtest", "Procedure", "Problems"]
                .map(|name| context.names.ours(name));
        let [forecast_name, figures_name] =
            ["Forecast", &format!("{WORKINGS_NAME} 2")].map(|name| context.names.ours(name));
        let Context { input, plan, warnings, .. } = context;
        let curve = Curve::new(curve_name, &comparisons.curve);
        let recent = comparisons.backtest.as_ref();

        let mut sheets = vec![summary::write(
            &context,
            &summary_name,
            source_name,
            &curve,
            &self.shares,
            recent,
        )?];
        sheets.extend(self.item_sheets);
        let forecast = forecast::write(&context, &forecast_name, &figures_name)?;
        let (forecast, forecast_figures) =
            forecast.map(|[sheet, figures]| (sheet, figures)).unzip();
        sheets.extend([self.orders].into_iter().chain(forecast).chain([curve.write(&context)?]));
        if let Some(recent) = recent {
            sheets.push(backtest::sheet(&backtest_name, input, recent)?);
        }
        if let Some(published) = &plan.published {
            sheets.push(procedure::write(&context, &procedure_name, published)?);
        }
        if !warnings.is_empty() {
            let intro =
                "The plan was made, but these deserve a look. Click a cell's name to go to it.";
            sheets.push(problems::sheet(&problems_name, "Warnings", intro, warnings, |problem| {
                context.locate_problem(problem)
            })?);
        }
        if let Some(name) = context.settings.new_sheet() {
            let copier = Copier::new(&input.book, Worksheet::new(), name)?;
            sheets.push(carried::write(&context, None, copier)?);
        }
        sheets.extend(self.other_sheets);
        sheets.extend([self.workings].into_iter().chain(forecast_figures));
        sheets.into_iter().for_each(|sheet| workbook.push_worksheet(sheet));

        let mut named = input.settings.homes.iter().filter(|home| home.is_named);
        if let Some((sheet, at)) = named.find_map(|home| context.locate(home.sheet, home.at)) {
            output::name_budget(&mut workbook, &sheet, at)?;
        }
        output::save(workbook, false, out)
    }
}

/// The buyer's item sheets, and their other sheets.
fn carry_over(
    context: &Context,
    blanks: Vec<Worksheet>,
) -> Written<(Vec<Worksheet>, Vec<Worksheet>)> {
    let (mut item_sheets, mut others) = (Vec::new(), Vec::new());
    for ((index, name), blank) in context.names.carried().zip(blanks) {
        let copier = Copier::new(&context.input.book, blank, name)?;
        match context.arrangement(index) {
            Some(arrangement) => item_sheets.push(item_sheet::write(context, arrangement, copier)?),
            None => others.push(carried::write(context, Some(index), copier)?),
        }
    }
    Ok((item_sheets, others))
}
