//! The plans that a buyer really ordered from, as the open orders of a later drop.

use std::collections::BTreeSet;

use jiff::civil::Date;

use super::files::InputFile;
use super::items::Input;
use super::join::Delivery;
use super::layout::{SheetUse, date_after, order_date, role_named};
use super::problem::{Problem, Problems, list_names, quoted};
use super::schema::own::{NO_INBOX, SAVE_IN, order_number_stem};
use super::schema::{Field, Role};
use crate::forecast::days_after;
use crate::model::Units;
use crate::sheet::{Book, SheetBuilder, Value, first_sheet};

/// One result from the folder of ordered plans.
pub(super) struct Placed {
    name: String,
    origin: Origin,
    lines: Vec<Delivery>,
}

/// The day of a result's order and its stock. Both stay the same when a result is planned again.
#[derive(Clone, Copy, PartialEq)]
struct Origin {
    day: Date,
    stock: Units,
}

fn total_under(input: &Input, field: Field) -> Units {
    let units = |item: usize| match input.cell(item, field)?.value {
        Value::Number(units) => Some(units),
        _ => input.view_of(item)?.number_in(&input.cell(item, field)?, &mut Vec::new()),
    };
    (0..input.catalogue.items.len()).filter_map(units).fold(0.0, |sum, units| sum + units.max(0.0))
}

impl Origin {
    /// `None` unless the workbook is a result.
    fn of(input: &Input) -> Option<Self> {
        let day = || {
            order_date(&input.book)
                .or_else(|| date_after(&input.book, "Planned on "))
                .or(input.counted_on())
        };
        let is_result = !input.catalogue.items.is_empty() && input.is_result_row(0);
        Some(Self { day: is_result.then(day)??, stock: total_under(input, Field::OnHand) })
    }
}

/// A plan is still read for so many days after its last delivery, as the buyer may have typed a longer Lead time into it.
const DAYS_STILL_READ: i64 = 60;

/// What a result's Summary says: the subfolder that it was made for, and the day of its last delivery.
fn glance_at(file: &InputFile) -> Option<(Option<String>, Date)> {
    let summary = first_sheet(file.bytes())?;
    let sentence = summary.rows().find_map(|row| row.get(0)?.text()?.strip_prefix(SAVE_IN[0]))?;
    let (subfolder, day) = sentence.rsplit_once(SAVE_IN[1])?;
    let subfolder = (subfolder != NO_INBOX).then(|| subfolder.trim_start_matches('/').to_owned());
    Some((subfolder, day.get(..10)?.parse().ok()?))
}

fn today(input: &Input) -> Date {
    input.counted_on().unwrap_or_else(|| jiff::ZonedDateTime::now().date())
}

fn misplaced(file: &InputFile, made_for: &str) -> Problem {
    let found = match file.is_standing() {
        true => {
            "{} was made for this folder's drops, but is saved in another folder. Its orders were not counted, so this plan may order them again."
        }
        false => {
            "{} in the ordered folder was made for another folder's drops. Its orders were counted here all the same."
        }
    };
    let home = format!("ordered/{made_for}");
    let fix =
        format!("Move the file to {}, and drop your files in again.", home.trim_end_matches('/'));
    Problem { leads: true, ..Problem::warning(found.replace("{}", &quoted(file.name())), fix) }
}

/// Leaves out the plans that arrived long ago, and those of other folders. A plan that is still on its way
/// and lies in the wrong folder is pointed out to the drops of both folders.
pub(super) fn worth_reading<'a>(
    files: &[InputFile<'a>],
    input: &Input,
    problems: &mut Problems,
) -> Vec<InputFile<'a>> {
    let is_worth_reading = |file: &&InputFile| {
        let Some((made_for, last_due)) = glance_at(file) else { return !file.is_standing() };
        let folders = made_for.as_ref().zip(input.subfolder.as_ref());
        if let Some((made_for, own)) = folders.filter(|_| last_due >= today(input))
            && (made_for == own) == file.is_standing()
        {
            problems.add(misplaced(file, made_for));
        }
        !file.is_standing() && days_after(last_due, DAYS_STILL_READ) >= today(input)
    };
    files.iter().filter(is_worth_reading).copied().collect()
}

/// Whether an earlier plan took this line from the folder. The buyer's own lines have longer numbers, or others.
pub(super) fn is_remembered(line: &Delivery) -> bool {
    line.ordered_on.is_some_and(|day| line.number == Some(order_number_stem(day)))
}

impl Placed {
    /// `None` unless the workbook is a result.
    pub fn new(name: &str, input: &Input) -> Option<Self> {
        let origin = Origin::of(input)?;
        let line = |(item, units): (usize, Units)| Delivery {
            item: input.catalogue.sources[item].name.to_string(),
            units,
            due: input.wanted_on(item, origin.day).or(Some(origin.day)),
            ordered_on: Some(origin.day),
            supplier: input.text(item, Field::Supplier).map(String::from),
            location: input.text(item, Field::Location).map(String::from),
            number: Some(order_number_stem(origin.day)),
        };
        let orders =
            input.orders_as_they_stand().into_iter().enumerate().filter(|order| order.1 > 0.0);
        Some(Self { name: name.to_owned(), origin, lines: orders.map(line).collect() })
    }
}

pub(super) fn unreadable(name: &str) -> Problem {
    let found = format!(
        "{} in the ordered folder could not be read as a plan, so its orders were not counted.",
        quoted(name)
    );
    Problem {
        leads: true,
        ..Problem::warning(found, "Save the plan there again, or take the file out.")
    }
}

/// Changes the open orders in `input`, whose items must then be read again.
pub(super) fn count(input: &mut Input, mut placed: Vec<Placed>, problems: &mut Problems) {
    let note = |input: &mut Input, text: String| {
        input.joined.notes.push(("Ordered plans".to_owned(), text))
    };
    let today = today(input);
    let is_open = |line: &Delivery| line.due >= Some(today);
    let own = Origin::of(input).filter(|own| input.counted_on().is_none_or(|day| day <= own.day));
    // A result holds the lines that it counted. The folder is the newer word on those orders.
    let mut lines = input.joined.facts.open_orders.clone();
    placed.retain(|plan| Some(plan.origin) != own);
    lines.retain(|line| {
        !is_remembered(line)
            || (is_open(line) && placed.iter().all(|plan| line.ordered_on != Some(plan.origin.day)))
    });
    placed.iter_mut().for_each(|plan| plan.lines.retain(is_open));
    placed.retain(|plan| !plan.lines.is_empty());
    if !lines.iter().all(is_remembered) || total_under(input, Field::OnOrder) > 0.0 {
        if !placed.is_empty() {
            note(input, "The plans in the ordered folder were not counted, as your files list open orders of their own.".to_owned());
        }
        // The lines that the workbook remembers stay, but for those that have arrived.
        let mut lines = input.joined.facts.open_orders.clone();
        lines.retain(|line| !is_remembered(line) || is_open(line));
        return replace_open_orders(input, lines);
    }
    for (at, plan) in placed.iter().enumerate() {
        let mut same_day = placed[..at].iter().filter(|other| other.origin.day == plan.origin.day);
        if same_day.clone().any(|other| other.lines == plan.lines) {
            note(
                input,
                format!("{} was not counted, as it repeats another file.", quoted(&plan.name)),
            );
            continue;
        }
        let items: BTreeSet<_> =
            plan.lines.iter().map(|line| (&line.item, &line.location)).collect();
        if let Some(other) = same_day.find(|other| {
            other.lines.iter().any(|line| items.contains(&(&line.item, &line.location)))
        }) {
            let found = format!(
                "{} in the ordered folder order the same items on the same day. Both were counted.",
                list_names([&*other.name, &*plan.name].into_iter())
            );
            problems.add(Problem {
                leads: true,
                ..Problem::warning(
                    found,
                    "If they are two versions of one order, keep only the version that you ordered from.",
                )
            });
        }
        if input.reorder().is_some() && plan.origin.day == today {
            let found = format!(
                "{} in the ordered folder is an order of the same day, {today}, so this plan only tops it up.",
                quoted(&plan.name)
            );
            problems.add(Problem {
                leads: true,
                ..Problem::warning(
                    found,
                    "If this is a later order, add the newer sales or change Stock counted on.",
                )
            });
        }
        let units: Units = plan.lines.iter().map(|line| line.units).sum();
        note(
            input,
            format!(
                "{}, ordered on {}, counts as open orders. Lines still to arrive: {}. Units: {units}.",
                quoted(&plan.name),
                plan.origin.day,
                plan.lines.len()
            ),
        );
        lines.extend_from_slice(&plan.lines);
    }
    replace_open_orders(input, lines);
}

fn replace_open_orders(input: &mut Input, lines: Vec<Delivery>) {
    if lines == input.joined.facts.open_orders {
        return;
    }
    let (sheets, uses) = (&mut input.book.sheets, &mut input.joined.uses);
    uses.resize(sheets.len(), None);
    for (_, used) in sheets
        .iter()
        .zip(uses.iter_mut())
        .filter(|pair| role_named(&pair.0.name) == Some(Role::OpenOrders))
    {
        *used = Some(SheetUse::Generated);
    }
    if !lines.is_empty() {
        sheets.push(SheetBuilder::new(&Book::default(), Role::OpenOrders.name_to_type()).finish());
        uses.push(Some(SheetUse::Facts(Role::OpenOrders)));
    }
    input.joined.facts.open_orders = lines;
}
