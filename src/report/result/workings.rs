//! A hidden sheet that the live formulas and charts stand on. It adds up each item sheet in a
//! column of its own, so that no formula grows with the number of sheets.

use rust_xlsxwriter::Worksheet;

use super::addresses::{FIRST_ROW, Measure, Workings};
use super::arrangement::Arrangement;
use super::context::Context;
use super::edits;
use super::formulas::CHECK;
use super::money_chart::Shares;
use crate::input::schema::{Added, Field};
use crate::model::{Counted, Limit, Scope};
use crate::report::error::Written;
use crate::report::style::{Page, formula, quoted_sheet};
use crate::sheet::At;

impl Workings {
    pub fn write(
        &self,
        context: &Context,
        blank: Worksheet,
        shares: &Shares,
    ) -> Written<Worksheet> {
        let (input, limits) = (context.input, &context.input.catalogue.limits);
        let mut sheet = Page::new(blank, &self.name, "Workings", &[40.0, 16.0])?.sheet;
        sheet.set_hidden(true);
        let last_col = At::column_name(1 + context.arrangements.len() as u16);
        for (row, &measure) in (FIRST_ROW..).zip(&self.measures) {
            let label = if let Measure::Use(limit) = measure {
                format!("Use of {}", limits.phrase(limit))
            } else {
                format!("{measure:?}")
            };
            let mut total = 0.0;
            for (col, arrangement) in (2..).zip(&context.arrangements) {
                let value = planned(context, arrangement, measure);
                total += value;
                match live(context, arrangement, measure) {
                    Some(text) => sheet.write_formula(row, col, formula(text, value)),
                    None => sheet.write_number(row, col, value),
                }?;
            }
            if let Measure::Use(Limit::SupplierMinimum(id)) = measure {
                let terms = &limits.suppliers[id.0];
                let containers = terms.container.map_or_else(String::new, |each| {
                    format!("+{}*{}", each.cost, self.containers(id, each.size))
                });
                let text = format!("IF(B{}>0,{}{containers},0)", row + 1, terms.order_cost);
                let count = terms.containers_for(context.plan.totals.supplier_volumes[id.0]);
                let cost = if total > 0.0 { terms.order_cost + terms.cost_of(count) } else { 0.0 };
                sheet.write_formula(
                    row,
                    2 + context.arrangements.len() as u16,
                    formula(text, cost),
                )?;
            }
            sheet.write_string(row, 0, label)?.write_formula(
                row,
                1,
                formula(format!("SUM(C{0}:{last_col}{0})", row + 1), total),
            )?;
        }
        self.write_supplier_costs(context, &mut sheet)?;
        for (row, (label, amount)) in (self.shares().1..).zip(&shares.bars) {
            sheet.write_string(row, 0, label)?.write_number(row, 1, *amount)?;
        }
        for (row, shape) in (self.first_shape_row()..).zip(&self.shapes).filter(|_| context.is_live)
        {
            sheet.write_string(row, 0, "Demand as a multiple of the forecast")?.write_row(
                row,
                1,
                shape.demands().iter().copied(),
            )?;
        }
        let lists_history = context.is_live && input.shows_history_profit();
        for (index, item) in input.catalogue.items.iter().enumerate().filter(|_| lists_history) {
            if let Some(observed) =
                item.demand.observed().filter(|_| self.observed(index, item).is_some())
            {
                let row = self.observed_row(index);
                sheet.write_string(row, 0, &*input.catalogue.sources[index].name)?.write_row(
                    row,
                    1,
                    observed.demands().iter().copied(),
                )?;
            }
        }
        Ok(sheet)
    }

    /// Each supplier's costs stand right of its invoice.
    fn write_supplier_costs(&self, context: &Context, sheet: &mut Worksheet) -> Written {
        let row = self.supplier_costs_row();
        sheet.write_string(row, 0, "Supplier order costs and containers")?;
        let costs = At::column_name(2 + context.arrangements.len() as u16);
        let text = format!("SUM({costs}{}:{costs}{row})", FIRST_ROW + 1);
        sheet.write_formula(row, 1, formula(text, context.plan.totals.supplier_costs)).map(drop)
    }
}

pub(super) fn planned(context: &Context, arrangement: &Arrangement, measure: Measure) -> f64 {
    let items = context.input.catalogue.items[arrangement.items.clone()].iter();
    items.zip(&context.plan.lines[arrangement.items.clone()]).fold(0.0, |sum, (item, line)| {
        sum + match measure {
            Measure::Profit(objective) => item.profit(line.order, objective),

            Measure::Changed => 0.0,
            Measure::BrokenRules => f64::from(item.broken_rule().is_some()),
            Measure::Use(limit) => limit.used_by(item, line.order),
        }
    })
}

/// `None` where the measure stays as planned. Changes are counted even among plain values.
fn live(context: &Context, arrangement: &Arrangement, measure: Measure) -> Option<String> {
    let sheet = quoted_sheet(context.names.of(arrangement.table.sheet)?);
    let range = |col: Option<u16>| Some(format!("{sheet}!{}", arrangement.range(col?)));
    let ours = |added| range(arrangement.col(added));
    let order = ours(Added::Order)?;
    Some(match measure {
        Measure::Changed => edits::count(context, arrangement, &sheet)?,
        _ if !context.is_live => return None,
        Measure::Profit(objective) => format!("SUM({})", ours(Added::profit(objective))?),

        Measure::BrokenRules => {
            format!("SUMPRODUCT(--(LEFT({},{})=\"{CHECK}\"))", ours(Added::Status)?, CHECK.len())
        }
        Measure::Use(limit) => {
            let counted = match limit.kind().counts {
                Counted::Spend => ours(Added::Spend)?,
                Counted::Invoice => ours(Added::Goods)?,
                Counted::Size => format!("{order},{}", range(arrangement.field(Field::UnitSize))?),
            };
            let member = |column, id: usize| Some(format!("--({}={}),", ours(column)?, id + 1));
            let members = match limit.kind().scope {
                Scope::All => String::new(),
                Scope::Category(id) => member(Added::CategoryNumber, id.0)?,
                Scope::Supplier(id) => member(Added::SupplierNumber, id.0)?,
            };
            format!("SUMPRODUCT({members}{counted})")
        }
    })
}
