//! Groups as the optimiser sees them. A prepack is one item, which its first row stands for. What a
//! minimum or a full range then still ties together is a link.

use super::choice::{Choice, FAMILIES};
use crate::model::{Buy, Item, Money, Packs, Span, Units};

pub(crate) struct Prepack {
    pub items: Vec<usize>,
    /// In one prepack.
    pub units: Units,
    /// The fewest that meet its group's minimum, if it is the whole group.
    fewest: Packs,
    /// The first few orders, worked out once.
    pub known: Vec<Choice>,
}

/// Items that are all left out, or else reach a minimum together.
pub(crate) struct Link {
    /// Each with whether it must then be ordered.
    pub items: Vec<(usize, bool)>,
    pub least_units: Units,
}

#[derive(Clone, Copy, Default)]
struct Place {
    prepack: Option<usize>,
    link: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Grouping {
    pub prepacks: Vec<Prepack>,
    pub links: Vec<Link>,
    /// By item, and empty if there are no groups.
    places: Vec<Place>,
}

impl Grouping {
    pub fn new(buy: Buy) -> Self {
        let mut grouping = Self::default();
        for (group, members) in buy.limits.groups.iter().zip(buy.group_members()) {
            grouping.places.resize(buy.items.len(), Place::default());
            let is_needed = |&at: &usize| group.is_full_range && buy.items[at].leaves_a_gap();
            let (packed, loose): (Vec<usize>, Vec<usize>) =
                members.into_iter().partition(|&at| buy.items[at].is_prepacked);
            let mut items: Vec<(usize, bool)> =
                loose.iter().map(|at| (*at, is_needed(at))).collect();
            if let Some(&first) = packed.first() {
                items.push((first, packed.iter().any(is_needed)));
                let units: Units = packed.iter().map(|&at| buy.items[at].pack_size).sum();
                let fewest = if loose.is_empty() {
                    (group.least_units() / units).ceil() as Packs
                } else {
                    0
                };
                packed
                    .iter()
                    .for_each(|&at| grouping.places[at].prepack = Some(grouping.prepacks.len()));
                grouping.prepacks.push(Prepack { items: packed, units, fewest, known: Vec::new() });
            }
            if !loose.is_empty() && (group.min_order > 0.0 || items.iter().any(|item| item.1)) {
                items.sort_unstable();
                items
                    .iter()
                    .for_each(|item| grouping.places[item.0].link = Some(grouping.links.len()));
                grouping.links.push(Link { items, least_units: group.least_units() });
            }
        }
        grouping
    }

    #[inline]
    pub fn prepack_of(&self, item: usize) -> Option<&Prepack> {
        Some(&self.prepacks[self.places.get(item)?.prepack?])
    }

    #[inline]
    pub fn link_of(&self, item: usize) -> Option<usize> {
        self.places.get(item)?.link
    }

    /// The item whose packs are also this one's.
    pub fn leader(&self, item: usize) -> usize {
        self.prepack_of(item).map_or(item, |prepack| prepack.items[0])
    }
}

impl Prepack {
    /// A row's order in so many prepacks.
    pub fn order(item: &Item, packs: Packs) -> Units {
        item.fixed_order.unwrap_or_else(|| item.units(packs))
    }

    #[inline(never)]
    pub fn choice(&self, buy: Buy, packs: Packs) -> Choice {
        self.known.get(packs as usize).copied().unwrap_or_else(|| {
            let items = self.items.iter().map(|&at| &buy.items[at]);
            let rows =
                items.map(|item| Choice::new(item, packs, Self::order(item, packs), buy.objective));
            rows.fold(Choice { packs, ..Choice::NOTHING }, Choice::plus)
        })
    }

    /// The best order of a run on which profit is concave.
    pub fn peak(&self, buy: Buy, span: Span, prices: &[f64; FAMILIES], bonus: Money) -> Span {
        let value = |packs| self.choice(buy, packs).value(prices);
        let steps = Span { high: span.high - 1, ..span };
        let peak = steps.first_where(|packs| value(packs + 1) + bonus * self.units <= value(packs));
        Span { low: peak, high: peak }
    }

    /// The runs that every row allows, each at one price of every row.
    pub fn spans(&self, buy: Buy) -> Vec<Span> {
        let mut spans = vec![Span::ZERO, Span { low: self.fewest.max(1), ..Span::ALL }];
        for item in self.items.iter().map(|&at| &buy.items[at]) {
            let own: Vec<Span> = match item.fixed_order.map(|order| item.packs_in(order)) {
                Some(packs) => {
                    Span::new(packs.ceil() as Packs, packs as Packs).into_iter().collect()
                }
                None => item.tiers(buy.objective).map(|tier| tier.span).collect(),
            };
            spans = spans
                .iter()
                .flat_map(|span| own.iter().filter_map(|own| span.overlap(*own)))
                .collect();
        }
        spans
    }
}

impl Link {
    pub fn members(&self) -> impl Iterator<Item = usize> {
        self.items.iter().map(|item| item.0)
    }

    /// Each item with its orders while the link is ordered. The result may be empty.
    pub fn spans_when_on(&self, spans: &[Span]) -> impl Iterator<Item = (usize, Span)> {
        self.items.iter().map(|&(item, is_needed)| {
            (item, Span { low: spans[item].low.max(is_needed.into()), ..spans[item] })
        })
    }
}
