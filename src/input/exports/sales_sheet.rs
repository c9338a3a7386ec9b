//! Writes the lines of all sales exports as one history, and as a list of items if there is none.

use std::collections::HashMap;

use jiff::civil::Date;

use super::doubts;
use super::join::Index;
use super::order_lines::{Line, When};
use super::overlap::{self, ByDay, Overlap, Sold};
use super::sales_columns::SalesSheet;
use crate::forecast::{days_after, days_between, is_odd_gap};
use crate::input::cell::key;
use crate::input::problem::{Problem, Problems};
use crate::input::schema::{Field, Role};
use crate::model::{Money, Units};
use crate::sheet::{EPOCH, ReadError, Sheet, SheetBuilder, Value};

/// Stands for a cell that could not be read, and is refused like any other such cell.
const UNREADABLE: Value = Value::Text("(unreadable)");

#[derive(Clone, Default)]
struct Total {
    name: Option<String>,
    units: Units,
    /// The takings and the units of the lines that have a price.
    priced: (Money, Units),
}

pub(super) struct Sales {
    pub history: Sheet,
    /// The listed items, and then those that only the sales know.
    index: Index,
    totals: Vec<Total>,
    /// For Summary, by export.
    pub notes: Vec<String>,
}

impl Sales {
    pub fn new(
        exports: &[SalesSheet],
        mut index: Index,
        problems: &mut Problems,
    ) -> Result<Self, ReadError> {
        let mut lines: Vec<Vec<Line>> = exports.iter().map(SalesSheet::lines).collect();
        let has_orders: Vec<bool> =
            lines.iter().map(|lines| lines.iter().all(|line| line.order.is_some())).collect();
        let counts: Vec<usize> = lines.iter().map(Vec::len).collect();
        doubts::check(exports, &lines, problems);
        overlap::drop_repeated_totals(&mut lines);
        let periods = overlap::undated_periods(&lines);
        overlap::drop_repeated_orders(&mut lines);
        let (mut all, mut totals, mut notes) = (ByDay::new(), Vec::<Total>::new(), Vec::new());
        let (mut unlisted, mut found, listed) =
            (Index::default(), HashMap::new(), index.items.len());
        for (source, (export, lines)) in exports.iter().zip(lines).enumerate() {
            let void = lines.iter().filter(|line| line.is_void).count();
            let mut note = format!(
                "Recognised as {}. Lines counted: {}.",
                export.export.name,
                lines.len() - void
            );
            for (count, what) in [
                (void, "cancelled, voided, failed, refunded or no sale"),
                (counts[source] - lines.len(), "already in another file"),
            ] {
                note.extend((count > 0).then(|| format!(" Left out as {what}: {count}.")));
            }
            let mut by_day = ByDay::new();
            for line in lines.into_iter().filter(|line| !line.is_void) {
                let (code, name) = (line.code.as_deref(), line.name.as_deref());
                let item =
                    *found.entry((line.code.clone(), line.name.clone())).or_insert_with(|| {
                        let label = code.or(name)?;
                        // A name that several items share stays apart from all of them.
                        let apart = if index.has(label) {
                            format!("{label} (shared name)")
                        } else {
                            label.to_owned()
                        };
                        index
                            .find(code, name)
                            .or_else(|| Some(listed + unlisted.add(&apart, &apart, None)))
                    });
                if let Some(item) = item {
                    totals.resize(totals.len().max(item + 1), Total::default());
                    totals[item].add(&line);
                }
                let when = if line.when == When::Undated {
                    When::Written(format!("Period {}", periods[source]).into())
                } else {
                    line.when
                };
                let sold =
                    Sold { units: line.units, sold_out: line.sold_out, source, row: line.row };
                by_day
                    .entry(when)
                    .or_default()
                    .entry((item, line.location))
                    .and_modify(|known| known.add(sold, false))
                    .or_insert(sold);
            }
            let is_settled = export.date.is_none() || has_orders[..=source].iter().all(|&has| has);
            let overlap = if is_settled { Overlap::None } else { overlap::compare(&all, &by_day) };
            match overlap {
                Overlap::None => {}
                Overlap::SameSales(days) => {
                    note += &format!(" Dates that repeat another file, and count once: {days}.")
                }
                Overlap::OtherSales(days) => {
                    let found = format!(
                        "This sheet and another have different sales on {days} of the same dates. They were added up."
                    );
                    problems.add(
                        Problem::warning(
                            found,
                            "If they are the same sales, keep only one of them.",
                        )
                        .on(export.headed.sheet),
                    );
                }
            }
            overlap::merge(&mut all, by_day, matches!(overlap, Overlap::SameSales(_)));
            notes.push(note + " Only the item, date, quantity and location were kept.");
        }
        if exports.iter().all(SalesSheet::is_of_orders) {
            add_quiet_days(&mut all);
        }
        index.items.extend(unlisted.items);
        totals.resize(index.items.len(), Total::default());
        Ok(Self { history: write_history(exports, &all, &index.items)?, index, totals, notes })
    }

    pub fn units_of(&self, item: &str) -> Units {
        self.index.find(Some(item), None).map_or(0.0, |position| self.totals[position].units)
    }

    /// Every item that sold, best-sellers first, at its average price and with its cost left open.
    pub fn as_items(&self) -> Result<Sheet, ReadError> {
        let mut builder = SheetBuilder::in_place_of(&self.history);
        let fields =
            [Field::Item, Field::Description, Field::UnitCost, Field::Price, Field::OnHand];
        builder.push_row(0, fields.map(|field| Some(Value::Text(field.name()))).into_iter())?;
        let mut items: Vec<(&String, &Total)> = self.index.items.iter().zip(&self.totals).collect();
        items.sort_by(|a, b| b.1.units.total_cmp(&a.1.units));
        for (row, (item, total)) in (1..).zip(items) {
            let price = (total.priced.1 > 0.0)
                .then(|| Value::Number((100.0 * total.priced.0 / total.priced.1).round() / 100.0));
            builder.push_row(
                row,
                [Some(Value::Text(item)), total.name.as_deref().map(Value::Text), None, price]
                    .into_iter(),
            )?;
        }
        Ok(builder.finish().named("Items"))
    }
}

impl Total {
    fn add(&mut self, line: &Line) {
        let units = line.units.unwrap_or(0.0);
        self.units += units;
        self.name = self.name.take().or_else(|| line.name.as_deref().map(str::to_owned));
        if let Some(price) =
            line.price.filter(|price| price.is_finite() && *price > 0.0 && units > 0.0)
        {
            self.priced = (self.priced.0 + price * units, self.priced.1 + units);
        }
    }
}

/// An order export has no row for a day without orders, and an average over the other days would be
/// too high. An odd gap stays one, as it may be a missing export or a wrong date.
fn add_quiet_days(sales: &mut ByDay) {
    let day = |when: &When| if let When::Day(day) = when { Some(*day) } else { None };
    let days: Vec<Date> = sales.keys().filter_map(day).collect();
    let gaps: Vec<i64> = days.windows(2).map(|pair| days_between(pair[0], pair[1])).collect();
    let is_by_period = gaps.iter().all(|gap| gap % 7 == 0)
        || days.iter().all(|day| day.day() == 1 || *day == day.last_of_month());
    // The first item to sell has a series from the start anyway.
    let first = sales.values().next().and_then(|day| day.iter().find(|sale| sale.0.0.is_some()));
    let Some((subject, &sold)) = first.filter(|_| !is_by_period) else { return };
    let nothing = [(subject.clone(), Sold { units: Some(0.0), sold_out: None, ..sold })];
    let mut sorted = gaps.clone();
    sorted.sort_unstable();
    let next_longest = sorted.iter().rev().nth(1).copied().unwrap_or(1) - 1;
    for (&day, gap) in days.iter().zip(gaps) {
        if gap <= 366 && !is_odd_gap(gap - 1, next_longest) {
            sales.extend(
                (1..gap).map(|at| (When::Day(days_after(day, at)), nothing.clone().into())),
            );
        }
    }
}

fn write_history(
    exports: &[SalesSheet],
    sales: &ByDay,
    items: &[String],
) -> Result<Sheet, ReadError> {
    let first = &exports[0];
    let mut builder = SheetBuilder::in_place_of(first.headed.sheet);
    for export in exports {
        let item = export.code.first().or(export.title.first()).copied();
        builder.add_source(
            &export.headed.sheet.name,
            vec![item, export.date, export.quantity, export.location],
        );
    }
    let all = || sales.values().flatten();
    let has_location = all().any(|sale| sale.0.1.is_some());
    let has_marks = all().any(|sale| sale.1.sold_out.is_some());
    // These headings say what a date or a number stands for.
    let period = first
        .date
        .map(|col| first.headed.heading(col))
        .filter(|heading| ["week", "weekending", "month"].contains(&key(heading).as_str()));
    let mut headings =
        vec![Field::Item.name(), period.unwrap_or(Field::Date.name()), Field::Quantity.name()];
    headings.extend(
        has_location
            .then_some(Field::Location.name())
            .into_iter()
            .chain(has_marks.then_some(Field::SoldOut.name())),
    );
    builder.push_row(0, headings.into_iter().map(|heading| Some(Value::Text(heading))))?;
    let lines = sales.iter().flat_map(|(when, sales)| sales.iter().map(move |sale| (when, sale)));
    for (row, (when, ((item, location), sold))) in (1..).zip(lines) {
        let date = match when {
            When::Day(day) => Value::Date(days_between(EPOCH, *day) as f64),
            When::Written(text) => Value::Text(text),
            When::Undated | When::Unreadable => UNREADABLE,
        };
        let values = [
            item.map(|item| Value::Text(&items[item])),
            Some(date),
            Some(
                sold.units
                    .map(Value::Number)
                    .or_else(|| exports[sold.source].doubtful_quantity(sold.row).map(Value::Text))
                    .unwrap_or(UNREADABLE),
            ),
        ];
        let location = has_location.then(|| location.as_deref().map(Value::Text));
        let mark = sold.sold_out.map(|is_so| Value::Text(if is_so { "yes" } else { "no" }));
        builder.push_row(row, values.into_iter().chain(location).chain([mark]))?;
        builder.trace(row, sold.source, sold.row);
    }
    Ok(builder.finish().named(Role::History.name_to_type()))
}
