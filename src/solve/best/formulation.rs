//! The buy as the optimiser sees it: each item's useful orders, and every limit as a row
//! `use ≤ limit`. A supplier's minimum is such a row too, with both sides negated.

use super::choice::FAMILIES;
use super::grouping::{Grouping, Prepack};
use super::parameters::Parameters;
use crate::model::{
    Buy, Charge, Item, Limit, Money, Packs, Peak, Span, Tier, Units, rounding_slack,
};

/// Stands in for a family in which the item has no limit. Its price is always 0.
pub(crate) const NO_ROW: usize = 0;
pub(crate) const BUDGET_ROW: usize = 1;
pub(crate) const CAPACITY_ROW: usize = 2;
const FIRST_CATEGORY_ROW: usize = 3;

pub(crate) struct Formulation<'a> {
    pub buy: Buy<'a>,
    pub parameters: Parameters,
    pub grouping: Grouping,
    /// By row, with the rounding slack included. A supplier's volume is further held to its containers.
    pub limits: Vec<f64>,
    /// By supplier, the numbers of containers that it may ship if it is used.
    pub containers: Vec<Span>,
    /// By row, the items in it. Left empty for the budget and capacity, which hold every item.
    members: Vec<Vec<usize>>,
    /// By item, and empty if no item has a category or a supplier.
    own_rows: Vec<[u32; 3]>,
    tiers: Vec<Tier>,
    tier_starts: Vec<usize>,
    pricing_work: usize,
}

impl<'a> Formulation<'a> {
    pub fn new(buy: Buy<'a>, parameters: Parameters) -> Self {
        let suppliers = &buy.limits.suppliers;
        let rows_each = 1 + usize::from(suppliers.iter().any(|supplier| supplier.counts_volume()));
        let rows = FIRST_CATEGORY_ROW + buy.limits.categories.len() + rows_each * suppliers.len();
        let mut problem = Self {
            buy,
            parameters,
            grouping: Grouping::new(buy),
            limits: vec![f64::INFINITY; rows],
            containers: Vec::new(),
            members: vec![Vec::new(); rows],
            own_rows: Vec::new(),
            tiers: Vec::with_capacity(2 * buy.items.len()),
            tier_starts: vec![0],
            pricing_work: 0,
        };
        for limit in buy.limits.all() {
            let amount = buy.limits.amount(limit);
            let row = problem.row_of(limit);
            let signed = if limit.is_minimum() { -amount } else { amount };
            problem.limits[row] = signed + rounding_slack(amount);
        }
        if rows > FIRST_CATEGORY_ROW {
            problem.own_rows = buy.items.iter().map(|item| problem.own_rows_of(item)).collect();
        }
        for index in 0..buy.items.len() {
            problem.add_item(index);
            problem.tier_starts.push(problem.tiers.len());
        }
        for at in 0..problem.grouping.prepacks.len() {
            let prepack = &problem.grouping.prepacks[at];
            let most = problem.most_packs(prepack.items[0]).min(parameters.most_known_prepacks);
            problem.grouping.prepacks[at].known =
                (0..=most).map(|packs| prepack.choice(buy, packs)).collect();
        }
        problem.containers =
            (0..suppliers.len()).map(|supplier| problem.useful_containers(supplier)).collect();
        if let Some(grain) = problem.spend_grain() {
            let spendable = (problem.limits[BUDGET_ROW] / grain).floor() * grain;
            problem.limits[BUDGET_ROW] =
                problem.limits[BUDGET_ROW].min(spendable + rounding_slack(spendable));
        }
        problem
    }

    fn add_item(&mut self, index: usize) {
        let (item, objective, rows) =
            (&self.buy.items[index], self.buy.objective, self.rows(index));
        if self.grouping.leader(index) != index {
            return self.tiers.push(Tier::of_prepacks(Span::ZERO));
        }
        for &row in rows[2..].iter().filter(|&&row| row != NO_ROW) {
            self.members[row].push(index);
        }
        let before = self.tiers.len();
        if let Some(prepack) = self.grouping.prepack_of(index) {
            let useful = prepack
                .spans(self.buy)
                .into_iter()
                .flat_map(|span| self.useful_prepacks(prepack, &rows, span));
            let tiers: Vec<Tier> = useful.map(Tier::of_prepacks).collect();
            self.tiers.extend(tiers);
        } else {
            for tier in item.tiers(objective) {
                let high = self.wanted(item, tier).min(self.fitting(item, &rows, tier));
                self.tiers.extend(Span::new(0, high).and_then(|useful| tier.within(useful)));
            }
        }
        self.pricing_work += (self.tiers.len() - before) * item.demand.model(objective).work();
    }

    /// The part of a run that is worth searching, in pieces on which profit is concave.
    fn useful_prepacks(
        &self,
        prepack: &Prepack,
        rows: &[usize; FAMILIES],
        span: Span,
    ) -> Vec<Span> {
        let (mut wanted, mut fitting, mut is_concave) = (span.low, span.high, true);
        let items = prepack.items.iter().map(|&at| &self.buy.items[at]);
        for item in items.filter(|item| item.fixed_order.is_none()) {
            for tier in item.tiers(self.buy.objective).filter_map(|tier| tier.within(span)) {
                wanted = wanted.max(self.wanted(item, tier));
                fitting = fitting.min(self.fitting(item, rows, tier));
                is_concave &=
                    item.peak(tier, Charge::default(), self.buy.objective) != Peak::EitherEnd;
            }
        }
        let high = wanted.min(fitting);
        // Far beyond its demand, what is convex in a row's profit is lost in rounding error.
        let singles = if is_concave { 0 } else { self.parameters.most_convex_prepacks };
        let rest = span.low + singles;
        let single = |packs| Span { low: packs, high: packs };
        (span.low..rest.min(high + 1)).map(single).chain(Span::new(rest, high)).collect()
    }

    fn most_packs(&self, index: usize) -> Packs {
        self.tiers(index, Span::ALL).last().map_or(0, |tier| tier.span.high)
    }

    fn useful_containers(&self, supplier: usize) -> Span {
        let terms = &self.buy.limits.suppliers[supplier];
        if terms.container.is_none() {
            return Span::ZERO;
        }
        let items = self.supplied_by(supplier);
        let volume: f64 =
            items.iter().map(|&item| self.choice(item, self.most_packs(item)).volume()).sum();
        let high = terms.containers_for(volume.min(terms.capacity.unwrap_or(volume))) as Packs;
        let always_takes_room = items.iter().all(|&item| {
            terms.containers_for(self.pack_uses(item)[4]) > 0.0
                && self.buy.items[item].fixed_order.is_none()
        });
        Span { low: high.min(always_takes_room.into()), high: high.min(Span::ALL.high) }
    }

    /// An amount above a cent of which every spend is a multiple, as when all items cost the same.
    /// Budget beyond its last multiple cannot be spent, which prices alone could never prove.
    fn spend_grain(&self) -> Option<Money> {
        if !self.grouping.prepacks.is_empty() {
            return None;
        }
        let item_amounts = self.buy.items.iter().enumerate().flat_map(|(index, item)| {
            let packs = self.tiers(index, Span::ALL).map(|tier| item.step_cost(tier));
            packs.chain([item.order_cost])
        });
        let mut grain = 0_u64;
        let suppliers = self.buy.limits.suppliers.iter();
        for amount in
            item_amounts.chain(suppliers.flat_map(|terms| [terms.order_cost, terms.cost_of(1.0)]))
        {
            let mut cents = (amount * 100.0).round() as u64;
            let is_whole = (cents as f64 - amount * 100.0).abs() <= 1e-13 * amount;
            while cents > 0 {
                (grain, cents) = (cents, grain % cents);
            }
            if !is_whole || grain == 1 {
                return None;
            }
        }
        (grain > 0).then(|| grain as f64 / 100.0)
    }

    /// Whether it has links or suppliers that count volume, which make each region dear to price.
    pub fn has_rules_of_trade(&self) -> bool {
        !self.grouping.links.is_empty()
            || self.limits.len() > self.supplier_row(self.supplier_count())
    }

    pub fn price_accuracy(&self) -> f64 {
        let parameters = &self.parameters;
        if self.has_rules_of_trade() {
            parameters.rough_price_accuracy
        } else {
            parameters.supplier_price_accuracy
        }
    }

    pub fn is_one_limit(&self) -> bool {
        self.buy.limits.all().count() == 1
    }

    /// Orders past the peak use more and earn less. Only a minimum gives a reason to pass it.
    fn wanted(&self, item: &Item, tier: Tier) -> Packs {
        if tier.span == Span::ZERO {
            return 0;
        }
        let (objective, limits) = (self.buy.objective, self.buy.limits);
        let mut high = item.contenders(tier, Charge::default(), objective).high;
        if item.peak(tier, Charge::default(), objective) == Peak::EitherEnd
            && item.salvage < item.lowest_net_cost()
        {
            high = tier.span.low;
        }
        let for_supplier = item
            .supplier
            .map(|id| item.packs_invoiced_at(tier, limits.suppliers[id.0].min_order_value));
        let for_group = item.group.map(|id| item.packs_reaching(limits.groups[id.0].min_order));
        high.max(for_supplier.max(for_group).unwrap_or(0))
    }

    /// The most packs of a tier that break no limit on their own.
    fn fitting(&self, item: &Item, rows: &[usize; FAMILIES], tier: Tier) -> Packs {
        if tier.span == Span::ZERO {
            return 0;
        }
        let budget =
            self.limits[BUDGET_ROW] - item.supplier.map_or(0.0, |id| self.supplier_cost(id.0, 0));
        let affordable = item.affordable(tier, budget.min(self.limits[rows[2]]));
        let room = self.limits[CAPACITY_ROW].min(self.limits[rows[4]]);
        item.packs_within(affordable.min(room / item.unit_size))
    }

    pub fn item_count(&self) -> usize {
        self.buy.items.len()
    }

    pub fn supplier_count(&self) -> usize {
        self.buy.limits.suppliers.len()
    }

    pub fn supplier_row(&self, supplier: usize) -> usize {
        FIRST_CATEGORY_ROW + self.buy.limits.categories.len() + supplier
    }

    #[inline]
    pub fn volume_row(&self, supplier: usize) -> Option<usize> {
        let counts = self.buy.limits.suppliers[supplier].counts_volume();
        counts.then(|| self.supplier_row(self.supplier_count() + supplier))
    }

    pub fn supplier_cost(&self, supplier: usize, containers: Packs) -> Money {
        let terms = &self.buy.limits.suppliers[supplier];
        terms.order_cost + terms.cost_of(containers as f64)
    }

    pub fn supplied_by(&self, supplier: usize) -> &[usize] {
        &self.members[self.supplier_row(supplier)]
    }

    pub fn row_of(&self, limit: Limit) -> usize {
        match limit {
            Limit::Budget => BUDGET_ROW,
            Limit::Capacity => CAPACITY_ROW,
            Limit::Category(id) => FIRST_CATEGORY_ROW + id.0,
            Limit::SupplierMinimum(id) => self.supplier_row(id.0),
            Limit::SupplierCapacity(id) => self.volume_row(id.0).unwrap_or(NO_ROW),
        }
    }

    pub fn family_of(&self, row: usize) -> usize {
        match row {
            BUDGET_ROW => 0,
            CAPACITY_ROW => 1,
            _ if row < self.supplier_row(0) => 2,
            _ if row < self.supplier_row(self.supplier_count()) => 3,
            _ => 4,
        }
    }

    /// The rows of the budget, capacity and categories that are set.
    pub fn shared_rows(&self) -> Vec<usize> {
        (0..self.supplier_row(0)).filter(|&row| self.limits[row].is_finite()).collect()
    }

    pub fn items_in(&self, row: usize) -> Vec<usize> {
        if row < FIRST_CATEGORY_ROW {
            (0..self.item_count()).collect()
        } else {
            self.members[row].clone()
        }
    }

    #[inline]
    fn if_set(&self, row: usize) -> usize {
        if self.limits[row].is_finite() { row } else { NO_ROW }
    }

    /// Those of its category, and of its supplier's minimum and volume.
    fn own_rows_of(&self, item: &Item) -> [u32; 3] {
        let rows = [
            item.category.map(|id| self.if_set(FIRST_CATEGORY_ROW + id.0)),
            item.supplier.map(|id| self.supplier_row(id.0)),
            item.supplier.and_then(|id| self.volume_row(id.0)),
        ];
        rows.map(|row| row.unwrap_or(NO_ROW) as u32)
    }

    #[inline]
    pub fn rows(&self, index: usize) -> [usize; FAMILIES] {
        let [category, minimum, volume] =
            self.own_rows.get(index).copied().unwrap_or([NO_ROW as u32; 3]);
        [
            self.if_set(BUDGET_ROW),
            self.if_set(CAPACITY_ROW),
            category as usize,
            minimum as usize,
            volume as usize,
        ]
    }

    #[inline]
    pub fn prices_for(&self, index: usize, prices: &[f64]) -> [f64; FAMILIES] {
        let rows = self.rows(index);
        [prices[rows[0]], prices[rows[1]], prices[rows[2]], prices[rows[3]], prices[rows[4]]]
    }

    pub fn tiers(&self, index: usize, within: Span) -> impl Iterator<Item = Tier> {
        self.tiers[self.tier_starts[index]..self.tier_starts[index + 1]]
            .iter()
            .filter_map(move |tier| tier.within(within))
    }

    /// The work of pricing every item once.
    pub fn pricing_work(&self) -> usize {
        self.pricing_work
    }

    /// What counts towards a group's minimum.
    pub fn units(&self, index: usize, packs: Packs) -> Units {
        match self.grouping.prepack_of(index) {
            Some(prepack) => packs as f64 * prepack.units,
            None => self.buy.items[index].units(packs),
        }
    }

    /// Every item's order, with those of a prepack's other rows.
    pub fn orders(&self, packs: &[Packs]) -> Vec<Units> {
        let order = |(index, item): (usize, &Item)| match self.grouping.prepack_of(index) {
            Some(prepack) => Prepack::order(item, packs[prepack.items[0]]),
            None => item.units(packs[index]),
        };
        self.buy.items.iter().enumerate().map(order).collect()
    }

    pub fn packs(&self, orders: &[Units]) -> Vec<Packs> {
        let packs = |(index, (item, &order)): (usize, (&Item, &Units))| match () {
            () if order <= 0.0 || self.grouping.leader(index) != index => 0,
            () if item.is_prepacked => item.packs_in(order) as Packs,
            () => item.packs_reaching(order),
        };
        self.buy.items.iter().zip(orders).enumerate().map(packs).collect()
    }

    /// Roughly how much of each family's row one more pack uses.
    pub fn pack_uses(&self, index: usize) -> [f64; FAMILIES] {
        let of = |&at: &usize| {
            let item = &self.buy.items[at];
            (item.pack_cost(), item.unit_size * item.pack_size)
        };
        let rows = self
            .grouping
            .prepack_of(index)
            .map_or(std::slice::from_ref(&index), |prepack| &prepack.items);
        let (cost, size) =
            rows.iter().map(of).fold((0.0, 0.0), |sum, row| (sum.0 + row.0, sum.1 + row.1));
        [cost, size, cost, cost, size]
    }

    /// A profit that no plan falls below, so that a lower bound proves a region empty.
    pub fn profit_floor(&self) -> Money {
        let worst = |index: usize| {
            let item = &self.buy.items[index];
            let most = self.most_packs(self.grouping.leader(index));
            item.loss_ceiling(item.fixed_order.unwrap_or(item.units(most)), self.buy.objective)
        };
        let suppliers: Money = (0..self.supplier_count())
            .map(|s| self.supplier_cost(s, self.containers[s].high))
            .sum();
        -1.0 - suppliers - (0..self.item_count()).map(worst).sum::<f64>()
    }
}
