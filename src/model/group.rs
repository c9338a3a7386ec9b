//! Rows that are bought together, such as the sizes of a style.

use super::amounts::Units;
use super::item::Item;

/// Its rows have one supplier. Those in its prepack have one category too.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Group {
    pub name: String,
    /// Over all its rows, if any is ordered.
    pub min_order: Units,
    pub is_full_range: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GroupRule {
    Prepack,
    Minimum,
    FullRange,
}

/// What a group's orders add up to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct GroupTotal {
    pub units: Units,
    /// The units in one prepack.
    pub prepack: Units,
    prepacks: Option<f64>,
    is_uneven: bool,
    has_gap: bool,
}

impl GroupTotal {
    pub fn add(&mut self, item: &Item, order: Units) {
        self.units += order;
        self.has_gap |= order == 0.0 && item.leaves_a_gap();
        if item.is_prepacked {
            let count = item.packs_in(order);
            self.prepack += item.pack_size;
            self.is_uneven |= *self.prepacks.get_or_insert(count) != count;
        }
    }
}

impl Group {
    /// The least that reaches the minimum, allowing for rounding error.
    pub fn least_units(&self) -> Units {
        self.min_order * (1.0 - 1e-12) - 1e-9
    }

    pub fn broken_rule(&self, total: &GroupTotal) -> Option<GroupRule> {
        let rules = [
            (GroupRule::Prepack, total.is_uneven),
            (GroupRule::Minimum, total.units < self.least_units()),
            (GroupRule::FullRange, self.is_full_range && total.has_gap),
        ];
        rules.into_iter().find(|rule| rule.1 && total.units > 0.0).map(|rule| rule.0)
    }
}
