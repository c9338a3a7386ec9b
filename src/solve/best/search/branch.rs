//! The decisions that split a region in two, and the choice of the next one.

use std::sync::Arc;

use crate::model::{Packs, Span};
use crate::solve::best::bound::Relaxation;
use crate::solve::best::formulation::Formulation;
use crate::solve::best::region::{Region, SupplierState};

#[derive(Clone, Debug)]
pub(crate) enum Decision {
    Supplier {
        supplier: usize,
        is_used: bool,
    },
    /// If the supplier is used.
    Containers {
        supplier: usize,
        within: Span,
    },
    Link {
        link: usize,
        is_ordered: bool,
    },
    Orders {
        items: Vec<usize>,
        within: Span,
    },
}

/// The decisions that lead to a region. Branches share their common start.
#[derive(Clone, Default)]
pub(crate) struct Path(Option<Arc<(Decision, Path)>>);

impl Path {
    pub fn then(&self, decision: Decision) -> Self {
        Self(Some(Arc::new((decision, self.clone()))))
    }

    /// `None` if the region can hold no plan.
    pub fn region(&self, problem: &Formulation) -> Option<Region> {
        let mut region = problem.whole();
        let mut path = self;
        while let Some((decision, earlier)) = path.0.as_deref() {
            match decision {
                &Decision::Supplier { supplier, is_used } => {
                    region.states[supplier] =
                        if is_used { SupplierState::Used } else { SupplierState::Unused };
                }
                &Decision::Containers { supplier, within } => {
                    let span = &mut region.containers[supplier];
                    *span =
                        Span { low: span.low.max(within.low), high: span.high.min(within.high) };
                }
                &Decision::Link { link, is_ordered } => {
                    region.switches[link] =
                        Span { low: is_ordered.into(), high: is_ordered.into() };
                }
                Decision::Orders { items, within } => {
                    for &item in items {
                        region.spans[item] = region.spans[item].overlap(*within)?;
                    }
                }
            }
            path = earlier;
        }
        problem.narrow(&mut region).then_some(region)
    }
}

impl Drop for Path {
    /// Unlinks in a loop, because a path can be too long to drop by recursion.
    fn drop(&mut self) {
        let mut link = self.0.take();
        while let Some((_, mut earlier)) = link.and_then(Arc::into_inner) {
            link = earlier.0.take();
        }
    }
}

/// Decides the supplier that the fractional plan is most torn about. The likelier side is first.
pub(crate) fn on_supplier(
    problem: &Formulation,
    region: &Region,
    relaxation: &Relaxation,
) -> Option<[Decision; 2]> {
    let doubt = |supplier: usize| 0.5 - (relaxation.used_shares[supplier] - 0.5).abs();
    let supplier = (0..region.states.len())
        .filter(|&supplier| {
            region.states[supplier] == SupplierState::Undecided
                && doubt(supplier) > problem.parameters.integrality
        })
        .max_by(|&a, &b| doubt(a).total_cmp(&doubt(b)))?;
    let leaning = relaxation.leans_to_use(supplier);
    Some([leaning, !leaning].map(|is_used| Decision::Supplier { supplier, is_used }))
}

/// Likewise for a number of containers.
pub(crate) fn on_containers(
    problem: &Formulation,
    relaxation: &Relaxation,
) -> Option<[Decision; 2]> {
    let doubt = |supplier: usize| {
        let mean = relaxation.containers[supplier].mean();
        (mean - mean.round()).abs() * relaxation.used_shares[supplier]
    };
    let stake =
        |supplier: usize| doubt(supplier) * problem.buy.limits.suppliers[supplier].cost_of(1.0);
    let supplier = (0..problem.supplier_count())
        .filter(|&supplier| doubt(supplier) > problem.parameters.integrality)
        .max_by(|&a, &b| stake(a).total_cmp(&stake(b)))?;
    let fewer = relaxation.containers[supplier].mean() as Packs;
    let mut sides = [Span { low: 0, high: fewer }, Span { low: fewer + 1, ..Span::ALL }];
    if relaxation.leaning_containers(supplier) > fewer {
        sides.reverse();
    }
    Some(sides.map(|within| Decision::Containers { supplier, within }))
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Subject {
    Item(usize),
    Link(usize),
}

/// A place at which an item's orders can be split, or a link's.
#[derive(Clone, Copy)]
pub(crate) struct Cut {
    pub subject: Subject,
    /// The highest order of the lower side.
    last_low: Packs,
    /// How far the fractional plan lies towards the higher side.
    part: f64,
}

/// Up to `count` cuts, those with the most money in doubt first.
/// Empty only if every item has just one order left.
pub(crate) fn cuts(
    problem: &Formulation,
    region: &Region,
    relaxation: &Relaxation,
    count: usize,
) -> Vec<Cut> {
    let in_doubt = |item: usize| {
        let (span, part) = relaxation.fractional[item].straddle(problem, item);
        if span.low == span.high || !region.spans[item].contains(span.high) {
            return None;
        }
        let step = problem.choice(item, span.high).spend() - problem.choice(item, span.low).spend();
        let last_low = problem.tiers(item, span).next()?.span.high.min(span.high - 1);
        Some((
            step.abs() * part.min(1.0 - part),
            Cut { subject: Subject::Item(item), last_low, part },
        ))
    };
    let torn_link = |link: usize| {
        let (part, items) =
            (relaxation.switches[link].mean(), problem.grouping.links[link].members());
        let spend =
            || items.map(|item| problem.spend(item, relaxation.fractional[item].high)).sum::<f64>();
        (0.0 < part && part < 1.0).then(|| {
            (
                spend() * part.min(1.0 - part),
                Cut { subject: Subject::Link(link), last_low: 0, part },
            )
        })
    };
    let mut fractional: Vec<(f64, Cut)> = (0..problem.item_count()).filter_map(in_doubt).collect();
    fractional.extend((0..problem.grouping.links.len()).filter_map(torn_link));
    fractional.sort_by(|a, b| b.0.total_cmp(&a.0));
    if fractional.is_empty() {
        let any = |item| {
            Some(Cut {
                subject: Subject::Item(item),
                last_low: middle(problem, region, item)?,
                part: 0.0,
            })
        };
        return (0..problem.item_count()).find_map(any).into_iter().collect();
    }
    fractional.into_iter().take(count).map(|(_, cut)| cut).collect()
}

impl Cut {
    /// The likelier side is first. Identical items can swap orders, so only plans that give
    /// earlier ones no less are searched.
    pub fn sides(self, problem: &Formulation, region: &Region) -> [Decision; 2] {
        let Self { subject, last_low, part } = self;
        let item = match subject {
            Subject::Item(item) => item,
            Subject::Link(link) => {
                return [part >= 0.5, part < 0.5]
                    .map(|is_ordered| Decision::Link { link, is_ordered });
            }
        };
        let terms = &problem.buy.items[item];
        let is_twin = |&other: &usize| {
            other == item || (!terms.is_prepacked && problem.buy.items[other] == *terms)
        };
        let twins: Vec<usize> = (0..problem.item_count()).filter(is_twin).collect();
        let is_open = |&at: &usize| {
            let span = region.spans[twins[at]];
            span.low <= last_low && last_low < span.high
        };
        let open: Vec<usize> = (0..twins.len()).filter(is_open).collect();
        let raised = part * open.len() as f64;
        let pivot = open[(raised as usize).min(open.len() - 1)];
        let lower = Decision::Orders {
            items: twins[pivot..].to_vec(),
            within: Span { low: 0, high: last_low },
        };
        let higher = Decision::Orders {
            items: twins[..=pivot].to_vec(),
            within: Span { low: last_low + 1, ..Span::ALL },
        };
        if raised.fract() < 0.5 { [lower, higher] } else { [higher, lower] }
    }
}

fn middle(problem: &Formulation, region: &Region, item: usize) -> Option<Packs> {
    let low = problem.tiers(item, region.spans[item]).next()?.span.low;
    let high = problem.tiers(item, region.spans[item]).last()?.span.high;
    (low < high).then_some(low + (high - low) / 2)
}
