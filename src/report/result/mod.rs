//! The result workbook: the buyer's sheets with the plan beside each item, and the reports on it.
//!
//! - `arrangement`: where each column of an item sheet stands
//! - `placement`: where each setting stands
//! - `money_chart`: where the money goes
//! - `addresses`: where each total stands among the workings
//! - `context`: all of that, with the plan
//! - `window_formulas`: a window's tables as formulas
//! - `formulas`: the model as spreadsheet formulas
//! - `edits`: formulas that notice an edit
//! - `workings`: the hidden sheet that the formulas stand on
//! - `carried`: the buyer's other sheets
//! - `found_promotions`: the promotions that the sales showed
//! - `item_figures`: what the plan's columns show
//! - `item_sheet`: the buyer's rows, with the plan beside each
//! - `order_head`: an order's number, dates and addresses
//! - `orders`: the Orders sheet
//! - `stock`: the Stock sheet
//! - `schedule`: the Schedule sheet
//! - `forecast_subjects`: what the Forecast sheet shows
//! - `forecast`: the Forecast sheet
//! - `procedure`: the Procedure sheet
//! - `figures`: Summary's figures
//! - `curve`: the Budget curve sheet
//! - `risk`: the Risk sheet
//! - `review`: the Review sheet
//! - `doubts`: what to check, by the money at stake
//! - `limit_tables`: limits and containers
//! - `reading`: how the workbook was read
//! - `summary`: the Summary sheet

mod addresses;
mod arrangement;
mod carried;
mod context;
mod curve;
mod doubts;
mod edits;
mod figures;
mod forecast;
mod forecast_subjects;
mod formulas;
mod found_promotions;
mod item_figures;
mod item_sheet;
mod limit_tables;
mod money_chart;
mod order_head;
mod orders;
mod placement;
mod procedure;
mod reading;
mod review;
mod risk;
mod schedule;
mod stock;
mod summary;
mod window_formulas;
mod workings;

use std::io::Write;

use rayon::prelude::*;
use rust_xlsxwriter::{Workbook, Worksheet};

use self::addresses::WORKINGS_NAME;
use self::context::Context;
use self::curve::Curve;
use self::money_chart::Shares;
use super::copy::Copier;
use super::error::Written;
use super::snapshot::Snapshot;
use super::{backtest, fact_sheets, output, problems, questions};
use crate::input::schema::Role;
use crate::input::{Input, Problem, SheetUse};
use crate::solve::{Comparisons, Method, Plan};

/// One of the buyer's other sheets, with its snapshot if the plan rests on it.
type Carried = (Worksheet, Option<Snapshot>);

/// A result under way. The sheets that need only the plan take longest, so they are written first,
/// while the caller works out the comparisons.
pub(crate) struct ResultWorkbook<'a> {
    context: Context<'a>,
    workbook: Workbook,
    item_sheets: Vec<Worksheet>,
    other_sheets: Vec<Carried>,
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
            fact_sheets::cell_count(input, sheet)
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
        let [
            summary_name,
            review_name,
            risk_name,
            curve_name,
            backtest_name,
            procedure_name,
            problems_name,
        ] = ["Summary", "Review", "Risk", "Budget curve", "Backtest", "Procedure", "Problems"]
            .map(|name| context.names.ours(name));
        let [forecast_name, figures_name] =
            ["Forecast", &format!("{WORKINGS_NAME} 2")].map(|name| context.names.ours(name));
        let [stock_name, schedule_name] =
            ["Stock", "Schedule"].map(|name| context.names.ours(name));
        let Context { input, plan, warnings, .. } = context;
        let questions = questions::sheet(|| context.names.ours("Questions"), input, false)?;
        let recent = comparisons.backtest.as_ref();

        let mut sheets =
            vec![summary::write(&context, &summary_name, source_name, &self.shares, comparisons)?];
        sheets.extend(questions);
        sheets.extend(
            plan.review
                .as_ref()
                .map(|review| review::write(&context, &review_name, review))
                .transpose()?,
        );
        sheets.extend(self.item_sheets);
        let forecast = forecast::write(&context, &forecast_name, &figures_name)?;
        let (forecast, forecast_figures) =
            forecast.map(|[sheet, figures]| (sheet, figures)).unzip();
        sheets.push(self.orders);
        sheets.extend(
            stock::write(&context, &stock_name)?
                .into_iter()
                .chain(schedule::write(&context, &schedule_name)?),
        );
        sheets.extend(
            [risk::write(&context, &risk_name, &comparisons.outlook)?].into_iter().chain(forecast),
        );
        if !comparisons.curve.is_empty() {
            sheets.push(Curve::new(curve_name, &comparisons.curve).write(&context)?);
        }
        if let Some(recent) = recent {
            sheets.push(backtest::sheet(&backtest_name, input, recent)?);
        }
        if let Some(published) = &plan.published {
            let mut sheet = procedure::write(&context, &procedure_name, published)?;
            if plan.method != Method::Published {
                output::tuck_away(&mut workbook, &mut sheet, 0)?;
            }
            sheets.push(sheet);
        }
        if !warnings.is_empty() {
            let intro =
                "The plan was made, but these deserve a look. Click a cell's name to go to it.";
            sheets.push(problems::sheet(&problems_name, "Warnings", intro, warnings, |problem| {
                context.locate_problem(problem)
            })?);
        }
        let new_settings = context.settings.new_sheet().map(|name| {
            carried::write(&context, None, Copier::new(&input.book, Worksheet::new(), name)?)
        });
        let has_found = !input.catalogue.promotions.found.is_empty();
        let found = has_found.then(|| {
            found_promotions::write(input, &context.names.ours(Role::Promotions.name_to_type()))
        });
        let mut snapshots = Vec::new();
        let unused: Vec<&str> = context
            .names
            .carried()
            .filter(|sheet| context.is_unused(sheet.0))
            .map(|sheet| sheet.1)
            .collect();
        for (mut sheet, snapshot) in
            new_settings.transpose()?.into_iter().chain(found.transpose()?).chain(self.other_sheets)
        {
            if unused.contains(&sheet.name().as_str()) {
                output::tuck_away(&mut workbook, &mut sheet, sheets.len())?;
            }
            snapshots.extend(snapshot.map(|snapshot| (sheet.name(), snapshot)));
            sheets.push(sheet);
        }
        sheets.extend(
            [self.workings, edits::write_snapshots(&context, &snapshots)?]
                .into_iter()
                .chain(forecast_figures),
        );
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
) -> Written<(Vec<Worksheet>, Vec<Carried>)> {
    let (items, others): (Vec<_>, Vec<_>) = (context.names.carried().zip(blanks))
        .partition(|((index, _), _)| context.arrangement(*index).is_some());
    let copier = |blank: Worksheet, name: &str| Copier::new(&context.input.book, blank, name);
    let write_item_sheet = |((index, name), blank)| {
        let arrangement = context.arrangement(index)?;
        Some(copier(blank, name).and_then(|copier| item_sheet::write(context, arrangement, copier)))
    };
    let write_other =
        |((index, name), blank)| carried::write(context, Some(index), copier(blank, name)?);
    std::thread::scope(|scope| {
        // Queued behind the other work, a long history would be copied last, with one core idle.
        let others = scope.spawn(|| others.into_iter().map(write_other).collect::<Written<_>>());
        let items = items.into_par_iter().filter_map(write_item_sheet).collect::<Written<_>>();
        let others = others.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        Ok((items?, others?))
    })
}
