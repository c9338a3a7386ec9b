//! The Stock sheet: what today's order cannot put right.

use rust_xlsxwriter::Worksheet;

use super::context::Context;
use crate::forecast::days_between;
use crate::model::{Day, Money};
use crate::reorder::{Mistimed, SURPLUS_DAYS};
use crate::report::error::Written;
use crate::report::style::{self, COUNT, DATE, ESTIMATE, Page};
use crate::report::words::{about, counted};
use crate::sheet::EPOCH;

const MOST_LISTED: usize = 200;

/// An item, its figures, and the money that ranks it, which is its last figure.
type Entry = (usize, Vec<(f64, &'static str)>, Money);

fn table(
    context: &Context,
    page: &mut Page,
    title: &str,
    [note, if_none]: [&str; 2],
    headings: &[&str],
    mut entries: Vec<Entry>,
) -> Written {
    page.section(title)?;
    if entries.is_empty() {
        return page.paragraph(if_none, &style::note());
    }
    entries.sort_by(|a, b| b.2.total_cmp(&a.2));
    page.paragraph(
        &note.replace("{}", &about(entries.iter().map(|entry| entry.2).sum())),
        &style::note(),
    )?;
    page.headings(headings)?;
    for (item, figures, money) in entries.iter().take(MOST_LISTED) {
        page.line(&context.input.title(*item), &[&figures[..], &[(*money, COUNT)]].concat())?;
    }
    let rest = entries.len().checked_sub(MOST_LISTED).filter(|&rest| rest > 0);
    rest.map_or(Ok(()), |rest| {
        page.paragraph(&format!("And {}.", counted(rest, "smaller one")), &style::note())
    })
}

/// `None` unless the plan is one of a series of orders.
pub(super) fn write(context: &Context, name: &str) -> Written<Option<Worksheet>> {
    let (Some((reorder, forecasts)), Some(coming)) =
        (context.input.forecasts(), &context.plan.coming)
    else {
        return Ok(None);
    };
    let mut page = Page::new(Worksheet::new(), name, "Stock", &[44.0, 15.0, 15.0, 15.0, 15.0])?;
    let (items, date) =
        (context.buy.items, |day: Day| (days_between(EPOCH, reorder.frame.date(day)) as f64, DATE));
    let margin = |item: usize| items[item].cost_of_lost_sale();
    let is_sold = |&item: &usize| context.input.catalogue.sources[item].exclusion.is_none();

    let gap = |item: usize| {
        let (line, day) = (&reorder.lines[item], coming.covers[item].runs_out?);
        let lost = Some(line.standing.lost_before_delivery)
            .filter(|&lost| lost >= 0.5 && day < line.rhythm.lead)?;
        Some((item, vec![date(day), date(line.rhythm.lead), (lost, ESTIMATE)], lost * margin(item)))
    };
    let notes = [
        "These items will lose {} of margin before today's order can arrive. A faster source could save that.",
        "Nothing is expected to run out before today's order arrives.",
    ];
    let headings =
        ["Item", ">Runs out on", ">Today's order arrives", ">Units lost", ">Margin lost"];
    table(
        context,
        &mut page,
        "Runs out before a delivery",
        notes,
        &headings,
        (0..items.len()).filter(is_sold).filter_map(gap).collect(),
    )?;

    let mistimed: Vec<(usize, Mistimed)> = (0..items.len())
        .flat_map(|item| {
            reorder.mistimed(item, &forecasts).into_iter().map(move |order| (item, order))
        })
        .collect();
    let orders = |is_late: bool, each: &dyn Fn(usize) -> Money| {
        let entry = |&(item, order): &(usize, Mistimed)| {
            (
                item,
                vec![date(order.due), (order.units, ESTIMATE), (order.at_stake, ESTIMATE)],
                order.at_stake * each(item),
            )
        };
        mistimed
            .iter()
            .filter(|found| found.1.is_late == is_late)
            .map(entry)
            .collect::<Vec<Entry>>()
    };
    if reorder.lines.iter().any(|line| !line.stock.arrivals().is_empty()) {
        let notes = [
            "If these open orders arrived now, they would save {} of margin.",
            "No open order is worth hurrying.",
        ];
        table(
            context,
            &mut page,
            "Open orders worth hurrying",
            notes,
            &["Item", ">Due", ">On order", ">Sales saved", ">Margin saved"],
            orders(true, &margin),
        )?;
        let note = format!(
            "Most of each of these open orders is not needed within {SURPLUS_DAYS} days of its arrival. Cancelling or delaying that part would free {{}}."
        );
        let headings = ["Item", ">Due", ">On order", ">Not needed", ">At cost"];
        table(
            context,
            &mut page,
            "Open orders worth cancelling",
            [&note, "No open order is worth cancelling."],
            &headings,
            orders(false, &|item| items[item].landed_cost(0.0)),
        )?;
    }

    let surplus = |item: usize| {
        let (units, stock) = (
            Some(reorder.surplus(item, &forecasts)).filter(|&units| units >= 1.0)?,
            reorder.lines[item].stock.counted(),
        );
        Some((
            item,
            vec![(stock, ESTIMATE), (stock - units, ESTIMATE), (units, ESTIMATE)],
            units * items[item].landed_cost(0.0),
        ))
    };
    let note = format!(
        "{{}} is tied up in stock that will expire, or will not sell within {SURPLUS_DAYS} days after the next delivery."
    );
    let headings = ["Item", ">In stock", ">Will sell", ">Surplus", ">At cost"];
    table(
        context,
        &mut page,
        "Surplus stock",
        [&note, "No item has surplus stock."],
        &headings,
        (0..items.len()).filter_map(surplus).collect(),
    )?;
    Ok(Some(page.sheet))
}
