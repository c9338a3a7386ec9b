//! Branch and bound. Each region is priced, rounded to a plan, searched over its core, and split
//! if that does not settle it.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::branch::{self, Decision, Path};
use super::core::Core;
use super::draft::Draft;
use super::relax::{Relaxation, Relaxer};
use super::space::{Region, Space, Stance};
use super::work::Work;
use super::{Effort, beam, polish, repair};
use crate::model::{Money, Packs, Span, Units};

/// A tolerance at which only rounding error is left.
const EXACT: f64 = 1e-10;
/// The widths of the core search in turn, each with the orders listed on either side of the best.
const WIDTHS: [(usize, usize); 5] = [(16, 4), (128, 16), (1024, 64), (8192, 256), (65_536, 256)];

/// The best plan found so far.
pub(super) struct Incumbent {
    pub packs: Vec<Packs>,
    pub orders: Vec<Units>,
    pub profit: Money,
    /// The prices of the region that it came from.
    pub prices: Vec<f64>,
}

struct Node {
    bound: Money,
    path: Path,
    prices: Rc<[f64]>,
    /// Whether an item was split on the way here. Wide searches are kept for the other nodes.
    is_deep: bool,
}

pub(super) struct Tree<'a> {
    space: &'a Space<'a>,
    relaxer: Relaxer<'a>,
    effort: Effort,
    pub work: Work,
    pub incumbent: Option<Incumbent>,
    /// Stands in for the incumbent's profit until there is one.
    floor: Money,
    /// By bound and then by age, so that the last entry is the one to search next.
    open: BTreeMap<(i64, Reverse<u64>), Node>,
    nodes_made: u64,
    /// The highest bound of any region that is finished with.
    closed_bound: Money,
}

/// An integer that sorts as the number does.
fn sortable(number: f64) -> i64 {
    let bits = number.to_bits() as i64;
    bits ^ (((bits >> 63) as u64) >> 1) as i64
}

impl<'a> Tree<'a> {
    pub fn new(space: &'a Space<'a>, effort: Effort) -> Self {
        let mut tree = Self {
            space,
            relaxer: Relaxer::new(space),
            effort,
            work: Work::new(0),
            incumbent: None,
            floor: space.profit_floor(),
            open: BTreeMap::new(),
            nodes_made: 0,
            closed_bound: f64::NEG_INFINITY,
        };
        let prices = vec![0.0; space.limits.len()].into();
        tree.queue(Node { bound: f64::INFINITY, path: Path::default(), prices, is_deep: false });
        tree
    }

    fn to_beat(&self) -> Money {
        self.incumbent.as_ref().map_or(self.floor, |plan| plan.profit)
    }

    fn tolerance(&self) -> Money {
        // The floor lies 1 below every plan, so half of that is safe against rounding error.
        self.incumbent
            .as_ref()
            .map_or(0.5, |plan| (self.relative_tolerance() * plan.profit.abs()).max(1e-6))
    }

    fn relative_tolerance(&self) -> f64 {
        if self.work.done() < self.effort.exact_work { EXACT } else { self.effort.tolerance }
    }

    /// A region with this bound or less holds nothing worth finding.
    fn enough(&self) -> Money {
        self.to_beat() + self.tolerance()
    }

    pub fn is_finished(&self) -> bool {
        self.open.last_key_value().is_none_or(|(_, node)| node.bound <= self.enough())
    }

    /// No plan earns more.
    pub fn bound(&self) -> Money {
        let open = self.open.last_key_value().map_or(f64::NEG_INFINITY, |(_, node)| node.bound);
        open.max(self.closed_bound).max(self.to_beat())
    }

    /// Keeps the plan if the model itself, not the search's running totals, finds it the best yet.
    pub fn offer(&mut self, packs: &[Packs], prices: &[f64]) {
        let buy = self.space.buy;
        let orders: Vec<Units> =
            buy.items.iter().zip(packs).map(|(item, &n)| item.units(n)).collect();
        let totals = buy.totals(&orders);
        let profit = buy.profit(&orders, &totals, buy.objective);
        self.work.add(orders.len());
        let is_allowed = |(item, &packs): (usize, &Packs)| {
            self.space.tiers(item, Span { low: packs, high: packs }).next().is_some()
        };
        if profit > self.to_beat()
            && buy.limits.hold(&totals)
            && packs.iter().enumerate().all(is_allowed)
        {
            self.incumbent =
                Some(Incumbent { packs: packs.to_vec(), orders, profit, prices: prices.to_vec() });
        }
    }

    /// Whether a bound settles its region. If so it is kept, as part of the proof.
    fn closes(&mut self, bound: Money) -> bool {
        let is_settled = bound <= self.enough();
        if is_settled {
            self.closed_bound = self.closed_bound.max(bound);
        }
        is_settled
    }

    fn queue(&mut self, node: Node) {
        if !self.closes(node.bound) {
            self.nodes_made += 1;
            self.open.insert((sortable(node.bound), Reverse(self.nodes_made)), node);
        }
    }

    /// Dives from the region with the highest bound, again and again. The first is always searched.
    pub fn grow(&mut self) {
        while !self.is_finished() && (!self.work.is_spent() || self.bound().is_infinite()) {
            let mut next = self.open.pop_last().map(|(_, node)| node);
            while let Some(node) = next.take() {
                next = self.search(node);
                // Deep dives find few plans, so from there the highest bound goes first.
                if let Some(node) = next.take_if(|node| node.is_deep || self.work.is_spent()) {
                    self.queue(node);
                }
            }
        }
    }

    pub fn polish(&mut self) {
        let Some(plan) =
            self.incumbent.as_ref().filter(|_| !self.is_finished() && !self.work.is_spent())
        else {
            return;
        };
        let prices = plan.prices.clone();
        let mut draft = Draft::of_orders(self.space, plan.packs.clone());
        polish::polish(&mut draft, &prices, self.tolerance(), &mut self.work);
        repair::fill(&mut draft, &prices, &mut self.work);
        self.offer(&draft.packs, &prices);
    }

    /// Returns the likelier half of the region if it had to be split, and queues the other.
    fn search(&mut self, mut node: Node) -> Option<Node> {
        self.work.add(50 + self.space.tier_count());
        let mut region = node.path.region(self.space)?;
        let accuracy = (self.relative_tolerance() / 10.0).max(1e-9);
        let relaxation =
            self.relaxer.relax(&region, &node.prices, accuracy, self.enough(), &mut self.work);
        node.bound = node.bound.min(relaxation.bound);
        if self.closes(node.bound) {
            return None;
        }
        let prices = &relaxation.prices;
        node.prices = prices.as_slice().into();
        let rounded = repair::rounded(self.space, &relaxation);
        if let Some(draft) = repair::repaired(rounded.clone(), prices, &mut self.work) {
            self.offer(&draft.packs, prices);
        }
        if self.closes(node.bound) {
            return None;
        }
        let split = match branch::on_supplier(&region, &relaxation) {
            Some(split) => split,
            None => {
                self.decide_suppliers(&mut node, &mut region, &relaxation);
                if !self.space.narrow(&mut region) {
                    return None;
                }
                let is_used = region.stances.iter().map(|&stance| stance == Stance::Used).collect();
                let draft = Draft::new(self.space, rounded.packs, is_used);
                // With one limit and every tier settled, only a wide search can close the rest.
                let goes_wide = !node.is_deep
                    || (self.space.is_one_limit() && !relaxation.spans_tiers(self.space));
                let widths = if goes_wide { &WIDTHS[..] } else { &WIDTHS[..1] };
                self.search_core(&mut node, &region, &draft, widths);
                if self.closes(node.bound) {
                    return None;
                }
                node.is_deep = true;
                branch::on_item(self.space, &region, &relaxation)?
            }
        };
        let [likely, other] = split.map(|decision| Node {
            path: node.path.then(decision),
            prices: node.prices.clone(),
            ..node
        });
        self.queue(other);
        Some(likely)
    }

    /// Settles each undecided supplier as the fractional plan has it, and queues the opposite.
    fn decide_suppliers(&mut self, node: &mut Node, region: &mut Region, relaxation: &Relaxation) {
        for (supplier, stance) in region.stances.iter_mut().enumerate() {
            if *stance != Stance::Undecided {
                continue;
            }
            let is_used = relaxation.leans_to_use(supplier);
            let advantage = relaxation.suppliers[supplier].advantage;
            let regret = if is_used { advantage } else { -advantage }.max(0.0);
            self.queue(Node {
                bound: node.bound.min(relaxation.bound - regret),
                path: node.path.then(Decision::Supplier { supplier, is_used: !is_used }),
                prices: node.prices.clone(),
                is_deep: false,
            });
            node.path = node.path.then(Decision::Supplier { supplier, is_used });
            *stance = if is_used { Stance::Used } else { Stance::Unused };
        }
    }

    /// Searches ever wider while that is affordable. Each plan found shrinks the next core.
    fn search_core(
        &mut self,
        node: &mut Node,
        region: &Region,
        draft: &Draft,
        widths: &[(usize, usize)],
    ) {
        let prices = &node.prices.clone();
        let free: Vec<(usize, Span)> = region.spans.iter().copied().enumerate().collect();
        for &(width, dense) in widths {
            if node.bound <= self.enough() || self.work.is_spent() {
                break;
            }
            let core = Core::new(draft, &free, prices, self.to_beat(), dense, &mut self.work);
            // With one row, dominance keeps the search far below its width.
            let (share, cost) =
                if core.rows.len() > 1 { (4, 4 + core.rows.len() / 32) } else { (1, 1) };
            if (width * core.alternative_count() * cost * share) as u64 > self.work.left() {
                break;
            }
            if width > 128 && core.listed_below < core.gap - self.tolerance() {
                continue;
            }
            let finding = beam::search(&core, width, self.tolerance(), &mut self.work);
            node.bound = node.bound.min(finding.bound);
            if let Some(changes) = finding.changes {
                let mut packs = draft.packs.clone();
                changes.into_iter().for_each(|(item, order)| packs[item] = order);
                self.offer(&packs, prices);
            }
        }
    }
}
