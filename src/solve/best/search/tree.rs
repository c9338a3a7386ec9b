//! Branch and bound. Each region is priced, rounded to a plan, searched over its core, and split
//! if that does not settle it.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::branch::{self, Cut, Decision, Path, Subject};
use super::core::{Core, Market, Search};
use super::{dynamic_programme, neighbourhood, supplier_knapsack};
use crate::model::{Money, Packs, Span, Units};
use crate::solve::best::assignment::Assignment;
use crate::solve::best::bound::{ColumnGeneration, Relaxation};
use crate::solve::best::formulation::Formulation;
use crate::solve::best::heuristic::{fill, repaired, rounded_plan};
use crate::solve::best::parameters::{Parameters, Pass};
use crate::solve::best::region::{Region, SupplierState};
use crate::solve::best::work::Work;

/// A plan that meets every limit.
#[derive(Clone)]
pub(crate) struct Incumbent {
    pub packs: Vec<Packs>,
    pub orders: Vec<Units>,
    pub profit: Money,
    /// The prices of the region that it came from.
    pub prices: Vec<f64>,
}

struct Node {
    bound: Money,
    path: Path,
    prices: Arc<[f64]>,
    /// How often an item's orders were split on the way here.
    splits: usize,
}

pub(crate) struct Tree<'a> {
    problem: &'a Formulation<'a>,
    column_generation: ColumnGeneration<'a>,
    parameters: &'a Parameters,
    pub work: Work,
    /// The best plan so far.
    pub incumbent: Option<Incumbent>,
    /// The best plan since the last neighbourhood search, which may take it past the incumbent.
    challenger: Option<Incumbent>,
    /// Stands in for the incumbent's profit until there is one.
    floor: Money,
    /// By bound and then by age, so that the last entry is the one to search next.
    open: BTreeMap<(i64, Reverse<u64>), Node>,
    nodes_made: u64,
    dives: usize,
    /// Whether regions are priced roughly, so that there is work for more of them.
    pub is_thrifty: bool,
    /// The most that making suppliers' orders whole has taken off a bound.
    whole_loss: Money,
    /// The work that pricing the last region took.
    pricing_work: u64,
    /// By item or link, how much splitting it lowered the bound when that was tried, and how many
    /// nodes had been made by then.
    merits: BTreeMap<Subject, (f64, u64)>,
    /// The highest bound of any region that is finished with.
    closed_bound: Money,
}

/// An integer that sorts as the number does.
fn sortable(number: f64) -> i64 {
    let bits = number.to_bits() as i64;
    bits ^ (((bits >> 63) as u64) >> 1) as i64
}

impl<'a> Tree<'a> {
    pub fn new(problem: &'a Formulation<'a>, first_prices: &[f64]) -> Self {
        let mut tree = Self {
            problem,
            column_generation: ColumnGeneration::new(problem),
            parameters: &problem.parameters,
            work: Work::new(0),
            incumbent: None,
            challenger: None,
            floor: problem.profit_floor(),
            open: BTreeMap::new(),
            nodes_made: 0,
            dives: 0,
            is_thrifty: problem.has_rules_of_trade(),
            whole_loss: 0.0,
            pricing_work: 0,
            merits: BTreeMap::new(),
            closed_bound: f64::NEG_INFINITY,
        };
        let prices = first_prices.into();
        tree.queue(Node { bound: f64::INFINITY, path: Path::default(), prices, splits: 0 });
        tree
    }

    fn to_beat(&self) -> Money {
        self.incumbent.as_ref().map_or(self.floor, |plan| plan.profit)
    }

    fn tolerance(&self) -> Money {
        // The floor lies 1 below every plan, so half of that is safe against rounding error.
        self.incumbent.as_ref().map_or(0.5, |plan| {
            (self.relative_tolerance() * plan.profit.abs()).max(self.parameters.absolute_tolerance)
        })
    }

    fn relative_tolerance(&self) -> f64 {
        if self.work.done() < self.parameters.exact_work {
            self.parameters.exact_tolerance
        } else {
            self.parameters.tolerance
        }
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

    /// As a share of the profit.
    pub fn gap(&self) -> f64 {
        (self.bound() - self.to_beat()) / self.to_beat().abs()
    }

    /// Keeps the plan if the model itself, not the search's running totals, finds it the best yet.
    pub fn offer(&mut self, packs: &[Packs], prices: &[f64]) {
        let buy = self.problem.buy;
        let orders = self.problem.orders(packs);
        let totals = buy.totals(&orders);
        let profit = buy.profit(&orders, &totals, buy.objective);
        self.work.add(orders.len());
        let is_allowed = |(item, &packs): (usize, &Packs)| {
            self.problem.tiers(item, Span { low: packs, high: packs }).next().is_some()
        };
        let is_news = self.challenger.as_ref().is_none_or(|plan| profit > plan.profit);
        if is_news && buy.limits.hold(&totals) && packs.iter().enumerate().all(is_allowed) {
            let plan = Incumbent { packs: packs.to_vec(), orders, profit, prices: prices.to_vec() };
            if profit > self.to_beat() {
                self.incumbent = Some(plan.clone());
            }
            self.challenger = Some(plan);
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
            // Most dives end at the first split of an item, so that the highest bound goes first.
            let deepest = if self.dives.is_multiple_of(self.parameters.deep_dive_every) {
                self.parameters.deepest_dive[usize::from(self.is_thrifty)]
            } else {
                0
            };
            self.dives += 1;
            while let Some(node) = next.take() {
                next = self.search(node);
                if let Some(node) =
                    next.take_if(|node| node.splits > deepest || self.work.is_spent())
                {
                    self.queue(node);
                }
            }
        }
    }

    /// Grows the tree while another core improves the challenger, or with `is_last` the incumbent.
    /// Each may do `allowance` more work. They meet only at the end, so timing changes nothing.
    pub fn grow_and_improve(&mut self, allowance: u64, is_last: bool) {
        if self.is_finished() || allowance == 0 {
            return;
        }
        let challenger = self.challenger.take().filter(|_| !is_last);
        let mut plan = challenger.or_else(|| self.incumbent.clone());
        let (problem, tolerance, seed) = (self.problem, self.tolerance(), self.work.done());
        self.work.allow_in_all(self.work.done() + allowance);
        rayon::in_place_scope(|scope| {
            if let Some(Incumbent { packs, prices, .. }) = &mut plan {
                scope.spawn(move |_| {
                    let mut assignment = Assignment::of_orders(problem, std::mem::take(packs));
                    let mut work = Work::new(allowance);
                    neighbourhood::improve(&mut assignment, prices, tolerance, seed, &mut work);
                    fill(&mut assignment, prices, &mut work);
                    *packs = assignment.packs;
                });
            }
            self.grow();
        });
        // The next turn goes to what the tree found meanwhile, not to this plan again.
        let challenger = self.challenger.take();
        plan.into_iter().for_each(|plan| self.offer(&plan.packs, &plan.prices));
        self.challenger = challenger;
    }

    /// Deals every other open region to a second core. Each may do `allowance` more work.
    pub fn grow_in_two(&mut self, allowance: u64) {
        let mut is_dealt = true;
        let dealt = self.open.extract_if(.., |_, _| {
            is_dealt = !is_dealt;
            is_dealt
        });
        let open = dealt.collect();
        let mut other = Self {
            column_generation: ColumnGeneration::new(self.problem),
            work: self.work.clone(),
            incumbent: self.incumbent.clone(),
            challenger: None,
            open,
            merits: self.merits.clone(),
            ..*self
        };
        let grow = |tree: &mut Self| {
            tree.work.allow_in_all(tree.work.done() + allowance);
            tree.grow();
        };
        rayon::join(|| grow(self), || grow(&mut other));
        other.incumbent.into_iter().for_each(|plan| self.offer(&plan.packs, &plan.prices));
        other.open.into_values().for_each(|node| self.queue(node));
        self.merits.extend(other.merits);
        self.closed_bound = self.closed_bound.max(other.closed_bound);
    }

    /// Lowers the node's bound, and rounds its fractional plan. `None` if that settles it.
    fn price(
        &mut self,
        node: &mut Node,
        is_trial: bool,
    ) -> Option<(Region, Relaxation, Assignment<'a>)> {
        let before = self.work.done();
        self.work.add(50 + self.problem.pricing_work());
        let Some(region) = node.path.region(self.problem) else {
            node.bound = f64::NEG_INFINITY;
            return None;
        };
        let (parameters, is_rough) = (self.parameters, self.is_thrifty && self.incumbent.is_some());
        let gap = if is_rough { node.bound - self.to_beat() } else { 0.0 };
        let accuracy = (self.relative_tolerance() / 10.0)
            .max(parameters.finest_accuracy)
            .max(parameters.rough_accuracy * gap / node.bound.abs().max(gap));
        self.column_generation.is_rough = is_rough;
        let mut relaxation = self.column_generation.relax(
            &region,
            &node.prices,
            accuracy,
            self.enough(),
            &mut self.work,
        );
        node.bound = node.bound.min(relaxation.bound);
        if node.bound <= self.enough() {
            return None;
        }
        let mut rounded = rounded_plan(self.problem, &region, &relaxation);
        let is_far = relaxation.bound - self.enough() > parameters.whole_reach * self.whole_loss;
        if !(is_rough && (is_trial || is_far)) {
            let enough = is_rough.then(|| self.enough());
            supplier_knapsack::make_whole(
                &mut rounded,
                &region,
                &mut relaxation,
                enough,
                &mut self.work,
            );
            self.whole_loss = self.whole_loss.max(relaxation.fractional_bound - relaxation.bound);
        }
        node.bound = node.bound.min(relaxation.bound);
        self.pricing_work = self.work.done() - before;
        Some((region, relaxation, rounded))
    }

    /// Returns the likelier half of the region if it had to be split, and queues the other.
    fn search(&mut self, mut node: Node) -> Option<Node> {
        let Some((region, relaxation, rounded)) = self.price(&mut node, false) else {
            self.closes(node.bound);
            return None;
        };
        let prices = &relaxation.prices;
        node.prices = prices.as_slice().into();
        // In a huge buy, rounding alone is usually close enough, and repairing it is slow.
        if self.problem.item_count() >= self.parameters.huge_buy
            && rounded.broken_rows().next().is_none()
        {
            self.offer(&rounded.packs, prices);
        }
        if node.bound > self.enough()
            && let Some(assignment) = repaired(rounded.clone(), prices, &mut self.work)
        {
            self.offer(&assignment.packs, prices);
        }
        if self.closes(node.bound) {
            return None;
        }
        let split = match branch::on_supplier(self.problem, &region, &relaxation)
            .or_else(|| branch::on_containers(self.problem, &relaxation))
        {
            Some(split) => split,
            None if self.settles_as_it_leans(&mut node, &region, &relaxation, rounded) => {
                return None;
            }
            None => {
                node.splits += 1;
                self.best_cut(&node, &region, &relaxation)?.sides(self.problem, &region)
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

    /// Searches the part of a region that uses just the suppliers and containers of its fractional plan. If that
    /// settles the part, the rest is queued. If not, the region stays whole, because a useful cut
    /// would otherwise have to be made again in each of many parts.
    fn settles_as_it_leans(
        &mut self,
        node: &mut Node,
        region: &Region,
        relaxation: &Relaxation,
        rounded: Assignment,
    ) -> bool {
        let mut part = region.clone();
        let mut path = node.path.clone();
        let mut rest = Vec::new();
        for (supplier, state) in part
            .states
            .iter_mut()
            .enumerate()
            .filter(|(_, state)| **state == SupplierState::Undecided)
        {
            let is_used = relaxation.leans_to_use(supplier);
            let advantage = relaxation.suppliers[supplier].advantage;
            let regret = if is_used { advantage } else { -advantage }.max(0.0);
            rest.push(Node {
                bound: node.bound.min(relaxation.bound - regret),
                path: path.then(Decision::Supplier { supplier, is_used: !is_used }),
                prices: node.prices.clone(),
                ..*node
            });
            path = path.then(Decision::Supplier { supplier, is_used });
            *state = if is_used { SupplierState::Used } else { SupplierState::Unused };
        }
        for (supplier, span) in part.containers.iter_mut().enumerate() {
            if part.states[supplier] != SupplierState::Used || span.low == span.high {
                continue;
            }
            let (count, answer) = (
                span.nearest(relaxation.leaning_containers(supplier)),
                relaxation.suppliers[supplier],
            );
            let regret = if answer.containers == count { answer.lead } else { 0.0 };
            let others = [Span::new(span.low, count - 1), Span::new(count + 1, span.high)];
            rest.extend(others.into_iter().flatten().map(|within| Node {
                bound: node.bound.min(relaxation.bound - regret),
                path: path.then(Decision::Containers { supplier, within }),
                prices: node.prices.clone(),
                ..*node
            }));
            *span = Span { low: count, high: count };
            path = path.then(Decision::Containers { supplier, within: *span });
        }
        let mut bound = f64::NEG_INFINITY;
        if self.problem.narrow(&mut part) {
            let is_used = part.states.iter().map(|&state| state == SupplierState::Used).collect();
            let containers = part.containers.iter().map(|span| span.low).collect();
            let assignment = Assignment::new(self.problem, rounded.packs, is_used, containers);
            bound = self.search_core(node, &part, &assignment, relaxation);
        }
        if self.closes(bound) {
            rest.into_iter().for_each(|node| self.queue(node));
            return true;
        }
        node.bound = rest.iter().map(|node| node.bound).fold(bound, f64::max);
        false
    }

    /// The cut that lowers the bound most on both sides. Where work allows, each item is tried,
    /// and again once the tree has tripled. With one limit there is only one real candidate.
    fn best_cut(&mut self, node: &Node, region: &Region, relaxation: &Relaxation) -> Option<Cut> {
        let count = if self.problem.is_one_limit() { 1 } else { self.parameters.cuts_compared };
        let cuts = branch::cuts(self.problem, region, relaxation, count);
        for cut in cuts.iter().filter(|_| cuts.len() > 1) {
            let is_known = self
                .merits
                .get(&cut.subject)
                .is_some_and(|&(_, made)| self.nodes_made < 3 * made + 30);
            if is_known
                || self.work.left() < self.parameters.pricings_to_compare_cuts * self.pricing_work
            {
                continue;
            }
            let before =
                if self.is_thrifty { relaxation.fractional_bound } else { relaxation.bound };
            let drops = cut.sides(self.problem, region).map(|decision| {
                let mut side = Node {
                    path: node.path.then(decision),
                    prices: node.prices.clone(),
                    bound: before,
                    ..*node
                };
                self.price(&mut side, true);
                let gap = before - self.to_beat();
                (before - side.bound).max(1e-3 * gap).min(gap)
            });
            self.merits.insert(cut.subject, (drops[0] * drops[1], self.nodes_made));
        }
        let merit = |cut: &Cut| self.merits.get(&cut.subject).map_or(0.0, |merit| merit.0);
        cuts.into_iter().rev().max_by(|a, b| merit(a).total_cmp(&merit(b)))
    }

    /// Searches ever wider while that is affordable, and returns the bound that this proves.
    /// Each plan found shrinks the next core.
    fn search_core(
        &mut self,
        node: &Node,
        region: &Region,
        assignment: &Assignment,
        relaxation: &Relaxation,
    ) -> Money {
        let all = self.parameters.core_passes;
        let passes = match (node.splits, self.problem.is_one_limit()) {
            (0, _) => &all[..],
            // With one limit and every tier settled, only a wide search can close the rest.
            (_, true) if !relaxation.spans_tiers(self.problem) => &all[..],
            // Listing a core takes about as long as pricing, so a hopeless one is not listed.
            (_, false)
                if self.parameters.pricings_to_list_core * self.pricing_work > self.work.left() =>
            {
                &[]
            }
            _ => &all[..1],
        };
        let free: Vec<usize> = (0..self.problem.item_count()).collect();
        let mut bound = node.bound;
        for &Pass { width, dense } in passes {
            if bound <= self.enough() || self.work.is_spent() {
                break;
            }
            let to_beat = self.to_beat();
            let search = Search { is_by_supplier: false, gap: &|ceiling| ceiling - to_beat, dense };
            let mut market = Market::new(self.problem, region, &relaxation.prices);
            let core = Core::new(assignment, &free, &mut market, search, &mut self.work);
            // With one row, dominance keeps the search far below its width.
            let caution = if core.rows.len() > 1 { 16 + core.rows.len() / 8 } else { 1 };
            if (width * core.alternative_count() * caution) as u64 > self.work.left() {
                break;
            }
            if width > self.parameters.widest_inexact_pass
                && core.listed_below < core.gap - self.tolerance()
            {
                continue;
            }
            let finding = dynamic_programme::search(&core, width, self.tolerance(), &mut self.work);
            bound = bound.min(finding.bound);
            if let Some((_, changes)) = finding.plan {
                let mut packs = assignment.packs.clone();
                changes.into_iter().for_each(|(item, order)| packs[item] = order);
                self.offer(&packs, &relaxation.prices);
            }
        }
        bound
    }
}
