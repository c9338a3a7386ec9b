//! Sales that are in two exports, and must count once.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};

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

/// Takes out the orders that an earlier export has, and returns how many lines that was. An order
/// that any export shows as void is void.
pub(super) fn drop_repeated_orders(exports: &mut [Vec<Line>]) -> usize {
    if exports.len() < 2 {
        return 0;
    }
    let mut first: HashMap<(String, When), usize> = HashMap::new();
    let (mut void, mut repeated) = (HashSet::new(), 0);
    let name = |line: &Line<'_>| line.order.as_deref().map(str::to_owned);
    for (export, lines) in exports.iter_mut().enumerate() {
        lines.retain(|line| {
            let Some(order) = name(line).map(|order| (order, line.when.clone())) else {
                return true;
            };
            let is_first = *first.entry(order.clone()).or_insert(export) == export;
            if !is_first && line.is_void {
                void.insert(order);
            }
            repeated += usize::from(!is_first);
            is_first
        });
    }
    for line in exports.iter_mut().flatten().filter(|_| !void.is_empty()) {
        line.is_void |= name(line).is_some_and(|order| void.contains(&(order, line.when.clone())));
    }
    repeated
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
