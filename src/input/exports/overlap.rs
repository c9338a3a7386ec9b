//! Sales that are in two exports, and must count once.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};

use super::order_lines::{Line, When};
use crate::model::Units;

/// An item's position in the index, if the line names one, and its location.
pub(super) type Subject<'a> = (Option<usize>, Option<Cow<'a, str>>);

/// What was sold of one item on one day, and the first line that says so.
#[derive(Clone, Copy)]
pub(super) struct Sold {
    pub units: Option<Units>,
    pub sold_out: Option<bool>,
    pub source: usize,
    pub row: u32,
}

pub(super) type ByDay<'a> = BTreeMap<When<'a>, BTreeMap<Subject<'a>, Sold>>;

type OrderKey<'a> = (Cow<'a, str>, When<'a>, Option<Cow<'a, str>>);

/// Takes out the orders that an earlier export has, and returns how many lines that was. An order
/// that any export shows as void is void.
pub(super) fn drop_repeated_orders<'a>(exports: &mut [Vec<Line<'a>>]) -> usize {
    if exports.len() < 2 {
        return 0;
    }
    // Each shop's till has its own numbers.
    let is_by_location = exports.iter().flatten().all(|line| line.location.is_some());
    let order_of = |line: &Line<'a>| -> Option<OrderKey<'a>> {
        let location = line.location.clone().filter(|_| is_by_location);
        Some((line.order.clone()?, line.when.clone(), location))
    };
    let mut earlier: HashSet<(OrderKey, Option<Cow<str>>)> = HashSet::new();
    let (mut void, mut repeated) = (HashSet::new(), 0);
    for lines in exports.iter_mut() {
        let listed: Vec<_> =
            lines.iter().filter_map(|line| Some((order_of(line)?, line.item()))).collect();
        // Two shops may both have an order 1001 on one day, but not for the same things.
        let known: HashSet<&OrderKey> =
            listed.iter().filter(|line| earlier.contains(*line)).map(|line| &line.0).collect();
        lines.retain(|line| {
            let order = order_of(line).filter(|order| known.contains(order));
            repeated += usize::from(order.is_some());
            void.extend(order.clone().filter(|_| line.is_void));
            order.is_none()
        });
        earlier.extend(listed);
    }
    for line in exports.iter_mut().flatten().filter(|_| !void.is_empty()) {
        line.is_void |= order_of(line).is_some_and(|order| void.contains(&order));
    }
    repeated
}

/// Empties an undated export that has the very same totals as an earlier one. As a second period, it
/// would make demand look certain.
pub(super) fn drop_repeated_totals(exports: &mut [Vec<Line>]) {
    if exports.len() < 2 {
        return;
    }
    let mut earlier = HashSet::new();
    for lines in exports {
        if lines.iter().any(|line| line.when != When::Undated) {
            continue;
        }
        let mut totals: Vec<_> = (lines.iter().filter(|line| !line.is_void))
            .map(|line| {
                (
                    line.item(),
                    line.location.clone(),
                    line.order.clone(),
                    line.units.map(f64::to_bits),
                )
            })
            .collect();
        totals.sort_unstable();
        if !earlier.insert(totals) {
            lines.clear();
        }
    }
}

/// By export, the period that it is if it has no dates. Totals of the same items are another period's,
/// but those of other items are another part of the range.
pub(super) fn undated_periods(exports: &[Vec<Line>]) -> Vec<usize> {
    let (mut period, mut in_period) = (1, HashSet::new());
    let mut next = |lines: &[Line]| {
        let items: HashSet<String> =
            lines.iter().filter_map(|line| Some(line.item()?.into_owned())).collect();
        if 10 * items.intersection(&in_period).count() > items.len().min(in_period.len()) {
            period += 1;
            in_period.clear();
        }
        in_period.extend(items);
        period
    };
    exports.iter().map(|lines| next(lines)).collect()
}

/// How two exports with no order numbers relate.
#[derive(PartialEq)]
pub(super) enum Overlap {
    None,
    /// They mostly agree on the days that they share, so they are one shop's.
    SameSales(usize),
    OtherSales(usize),
}

pub(super) fn compare<'a>(known: &ByDay<'a>, new: &ByDay<'a>) -> Overlap {
    let (mut days, mut shared, mut equal) = (0, 0, 0);
    for (when, sales) in new {
        let Some(before) = known.get(when) else { continue };
        days += 1;
        for (subject, sold) in sales.iter().filter(|sale| before.contains_key(sale.0)) {
            shared += 1;
            equal += usize::from(before[subject].units == sold.units);
        }
        // Two shops that each sell one of a thing agree by chance, but not on what they sold.
        shared += sales.len().min(before.len())
            - sales.keys().filter(|subject| before.contains_key(*subject)).count();
    }
    match (days, equal) {
        (0, _) => Overlap::None,
        _ if 4 * equal >= 3 * shared => Overlap::SameSales(days),
        _ => Overlap::OtherSales(days),
    }
}

/// An export may stop in the middle of a day, so of the same sales the larger figure counts.
pub(super) fn merge<'a>(known: &mut ByDay<'a>, new: ByDay<'a>, is_same: bool) {
    for (when, sales) in new {
        let day = known.entry(when).or_default();
        for (subject, sold) in sales {
            day.entry(subject).and_modify(|before| before.add(sold, is_same)).or_insert(sold);
        }
    }
}

impl Sold {
    pub fn add(&mut self, other: Self, is_same: bool) {
        let units =
            self.units.zip(other.units).map(|(a, b)| if is_same { a.max(b) } else { a + b });
        // The line that cannot be read is the one to point to.
        let place = if other.units.is_none() && self.units.is_some() { other } else { *self };
        *self = Self { units, sold_out: self.sold_out.max(other.sold_out), ..place };
    }
}
