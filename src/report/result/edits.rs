//! A formula that notices when an item sheet no longer is what was planned.

use super::arrangement::{Arrangement, GROUP_FIELDS};
use super::context::Context;
use crate::input::Input;
use crate::input::schema::{Added, Field, Kind};
use crate::sheet::{Cell, Value};

const LAST_ROW: u32 = 1_048_576;

/// An item's category and supplier as they were planned. `None` unless they are text, as programs
/// differ in how they spell a number.
pub(super) fn grouping(input: &Input, item: usize) -> Option<String> {
    let header = &input.view_of(item)?.table.header;
    let fields = GROUP_FIELDS.into_iter().filter(|&field| header.has(field));
    let part =
        |field| Some(format!("|{}", input.cell(item, field).map_or(Some(""), |cell| cell.text())?));
    fields.map(part).collect::<Option<String>>().filter(|text| text.len() < 250)
}

/// Above 0 after an edit. `sheet` is the item sheet's quoted name.
pub(super) fn count(context: &Context, arrangement: &Arrangement, sheet: &str) -> Option<String> {
    let range = |col: u16| format!("{sheet}!{}", arrangement.range(col));
    let (order, fixed) = (range(arrangement.col(Added::Order)?), range(arrangement.fixed_order));
    let suggested = range(arrangement.col(Added::Suggested)?);
    let mut signs = vec![format!(
        "SUMPRODUCT(--(({order}<>{suggested})+ISNUMBER({suggested})*ISNUMBER({fixed})*({fixed}<>{suggested})>0))"
    )];
    if !context.is_live {
        return signs.pop();
    }

    // Sums do not mind the buyer sorting the rows. Only an item's row has a suggested order.
    for (col, sum) in planned_sums(context, arrangement) {
        let tolerance = 1e-7 + 1e-11 * sum.abs();
        signs.push(format!(
            "(ABS(SUMIF({suggested},\">=0\",{})-({sum}))>{tolerance:.7})",
            range(col)
        ));
    }
    let view = arrangement.table.on(&context.input.book);
    let names = view.rows().filter(|&row| view.cell(row, Field::Item).is_some()).count();
    signs.push(format!("(COUNTA({sheet}!$A${}:$A${LAST_ROW})>{names})", arrangement.rows.0 + 1));
    if let Some(planned) = arrangement.col(Added::Grouping).map(range) {
        let cols = GROUP_FIELDS.into_iter().filter_map(|field| arrangement.field(field));
        let now: Vec<String> = cols.map(|col| format!("\"|\"&{}", range(col))).collect();
        signs.push(format!("SUMPRODUCT(({planned}<>\"\")*({planned}<>{}))", now.join("&")));
    }
    Some(signs.join("+"))
}

/// Each column of numbers that the plan rests on, and Suggested order, with its sum over the items.
fn planned_sums(context: &Context, arrangement: &Arrangement) -> Vec<(u16, f64)> {
    let (input, items) = (context.input, arrangement.items.clone());
    let view = arrangement.table.on(&input.book);
    let sum = |from: u16| {
        let cell = |item: usize| view.sheet.row(input.catalogue.sources[item].row)?.get(from);
        let as_written = |cell: Cell| {
            let is_copied = view.table.styles[&from].kind == Kind::Days;
            let read = view.number_in(&cell, &mut Vec::new()).filter(|_| !is_copied);
            read.or(if let Value::Number(number) = cell.value { Some(number) } else { None })
        };
        items.clone().filter_map(|item| as_written(cell(item)?)).sum()
    };
    let styles = view.table.styles.iter().filter(|(_, style)| style.kind != Kind::YesNo);
    let theirs = styles.filter_map(|(&from, _)| {
        Some((arrangement.moved(from).filter(|&col| col != arrangement.fixed_order)?, sum(from)))
    });
    let orders = context.plan.lines[items.clone()].iter().map(|line| line.order).sum();
    theirs.chain(arrangement.col(Added::Suggested).map(|col| (col, orders))).collect()
}
