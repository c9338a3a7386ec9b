//! The buy as the optimiser sees it: each item's useful orders, and every limit as a row
//! `use ≤ limit`. A supplier's minimum is such a row too, with both sides negated.

use super::parameters::Parameters;
use crate::model::{Buy, Charge, Item, Limit, Money, Packs, Peak, Span, Tier, rounding_slack};

/// An item meets at most one row of each family: budget, capacity, category and supplier.
pub(crate) const FAMILIES: usize = 4;
/// Stands in for a family in which the item has no limit. Its price is always 0.
pub(crate) const NO_ROW: usize = 0;
pub(crate) const BUDGET_ROW: usize = 1;
pub(crate) const CAPACITY_ROW: usize = 2;
const FIRST_CATEGORY_ROW: usize = 3;

/// One order of one item, with what it earns and uses.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub packs: Packs,
    pub profit: Money,
    /// By family.
    pub uses: [f64; FAMILIES],
}

impl Choice {
    pub fn spend(&self) -> Money {
        self.uses[0]
    }

    pub fn invoice(&self) -> Money {
        -self.uses[3]
    }

    /// Profit less the price of what it uses.
    pub fn value(&self, prices: &[f64; FAMILIES]) -> Money {
        self.profit - self.uses.iter().zip(prices).map(|(used, price)| used * price).sum::<f64>()
    }
}

/// What a branch of the search has decided about a supplier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SupplierState {
    Undecided,
    Used,
    Unused,
}

/// A part of the search tree.
#[derive(Clone)]
pub(crate) struct Region {
    pub spans: Vec<Span>,
    pub states: Vec<SupplierState>,
}

pub(crate) struct Formulation<'a> {
    pub buy: Buy<'a>,
    pub parameters: Parameters,
    /// By row, with the rounding slack included.
    pub limits: Vec<f64>,
    /// By row, the items in it. Left empty for the budget and capacity, which hold every item.
    members: Vec<Vec<usize>>,
    tiers: Vec<Tier>,
    tier_starts: Vec<usize>,
    pricing_work: usize,
}

impl<'a> Formulation<'a> {
    pub fn new(buy: Buy<'a>, parameters: Parameters) -> Self {
        let rows = FIRST_CATEGORY_ROW + buy.limits.categories.len() + buy.limits.suppliers.len();
        let mut problem = Self {
            buy,
            parameters,
            limits: vec![f64::INFINITY; rows],
            members: vec![Vec::new(); rows],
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
        for (index, item) in buy.items.iter().enumerate() {
            let rows = problem.rows(index);
            for &row in rows[2..].iter().filter(|&&row| row != NO_ROW) {
                problem.members[row].push(index);
            }
            for tier in item.tiers(buy.objective) {
                let useful = problem.useful_part(item, &rows, tier);
                problem.tiers.extend(useful);
                problem.pricing_work +=
                    useful.map_or(0, |_| item.demand.model(buy.objective).work());
            }
            problem.tier_starts.push(problem.tiers.len());
        }
        if let Some(grain) = problem.spend_grain() {
            let spendable = (problem.limits[BUDGET_ROW] / grain).floor() * grain;
            problem.limits[BUDGET_ROW] =
                problem.limits[BUDGET_ROW].min(spendable + rounding_slack(spendable));
        }
        problem
    }

    /// An amount above a cent of which every spend is a multiple, as when all items cost the same.
    /// Budget beyond its last multiple cannot be spent, which prices alone could never prove.
    fn spend_grain(&self) -> Option<Money> {
        let item_amounts = self.buy.items.iter().enumerate().flat_map(|(index, item)| {
            let packs = self.tiers(index, Span::ALL).map(|tier| item.step_cost(tier));
            packs.chain([item.order_cost])
        });
        let mut grain = 0_u64;
        for amount in item_amounts.chain((0..self.supplier_count()).map(|s| self.supplier_cost(s)))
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

    pub fn is_one_limit(&self) -> bool {
        self.buy.limits.all().count() == 1
    }

    /// Cuts off the orders that break a limit on their own, and those past the peak, which use
    /// more and earn less. Only a supplier's minimum gives a reason to pass the peak.
    fn useful_part(&self, item: &Item, rows: &[usize; FAMILIES], tier: Tier) -> Option<Tier> {
        if tier.span == Span::ZERO {
            return Some(tier);
        }
        let objective = self.buy.objective;
        let mut high = item.contenders(tier, Charge::default(), objective).high;
        if item.peak(tier, Charge::default(), objective) == Peak::EitherEnd
            && item.salvage < item.lowest_net_cost()
        {
            high = tier.span.low;
        }
        let mut budget = self.limits[BUDGET_ROW];
        if let Some(id) = item.supplier {
            let supplier = &self.buy.limits.suppliers[id.0];
            high = high.max(item.packs_invoiced_at(tier, supplier.min_order_value));
            budget -= supplier.order_cost;
        }
        let affordable = item.affordable(tier, budget.min(self.limits[rows[2]]));
        let fitting = affordable.min(self.limits[CAPACITY_ROW] / item.unit_size);
        if fitting < item.units(high) {
            high = high.min(item.packs_within(fitting));
        }
        tier.within(Span::new(0, high)?)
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

    pub fn supplier_cost(&self, supplier: usize) -> Money {
        self.buy.limits.suppliers[supplier].order_cost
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
        }
    }

    pub fn family_of(&self, row: usize) -> usize {
        match row {
            BUDGET_ROW => 0,
            CAPACITY_ROW => 1,
            _ if row < self.supplier_row(0) => 2,
            _ => 3,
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
    pub fn rows(&self, index: usize) -> [usize; FAMILIES] {
        let item = &self.buy.items[index];
        let if_set = |row: usize| if self.limits[row].is_finite() { row } else { NO_ROW };
        [
            if_set(BUDGET_ROW),
            if_set(CAPACITY_ROW),
            item.category.map_or(NO_ROW, |id| if_set(FIRST_CATEGORY_ROW + id.0)),
            item.supplier.map_or(NO_ROW, |id| self.supplier_row(id.0)),
        ]
    }

    #[inline]
    pub fn prices_for(&self, index: usize, prices: &[f64]) -> [f64; FAMILIES] {
        self.rows(index).map(|row| prices[row])
    }

    pub fn whole(&self) -> Region {
        Region {
            spans: vec![Span::ALL; self.item_count()],
            states: vec![SupplierState::Undecided; self.supplier_count()],
        }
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

    #[inline]
    pub fn choice(&self, index: usize, packs: Packs) -> Choice {
        let item = &self.buy.items[index];
        let order = item.units(packs);
        let spend = item.spend(order);
        Choice {
            packs,
            profit: item.profit(order, self.buy.objective),
            uses: [spend, item.unit_size * order, spend, -item.invoice(order)],
        }
    }

    /// The one or two orders of a tier among which the best at these prices lies.
    #[inline]
    pub fn contenders(&self, index: usize, tier: Tier, prices: &[f64; FAMILIES]) -> Span {
        let item = &self.buy.items[index];
        let charge = Charge {
            per_spend: prices[0] + prices[2],
            per_invoice: -prices[3],
            per_unit: prices[1] * item.unit_size,
        };
        item.contenders(tier, charge, self.buy.objective)
    }

    /// The order of highest value at these prices, and the smallest of equals.
    /// `within` must hold an allowed order, as it does in every region that passes `narrow`.
    pub fn best_choice(&self, index: usize, within: Span, prices: &[f64; FAMILIES]) -> Choice {
        let mut best = Choice { packs: 0, profit: f64::NEG_INFINITY, uses: [0.0; FAMILIES] };
        let mut best_value = f64::NEG_INFINITY;
        let mut consider = |packs| {
            let choice = self.choice(index, packs);
            let value = choice.value(prices);
            if value > best_value {
                (best, best_value) = (choice, value);
            }
        };
        for tier in self.tiers(index, within) {
            let pair = self.contenders(index, tier, prices);
            consider(pair.low);
            if pair.high != pair.low {
                consider(pair.high);
            }
        }
        best
    }

    /// Draws the plain consequences of a region's decisions. `false` if it can hold no plan.
    pub fn narrow(&self, region: &mut Region) -> bool {
        let mut least = vec![0.0; self.limits.len()];
        let mut forced = vec![false; self.limits.len()];
        for (index, span) in region.spans.iter_mut().enumerate() {
            let item = &self.buy.items[index];
            if item.supplier.is_some_and(|id| region.states[id.0] == SupplierState::Unused) {
                span.high = 0;
            }
            let Some(smallest) = self.tiers(index, *span).next() else { return false };
            let rows = self.rows(index);
            forced[rows[3]] |= smallest.span.low > 0;
            if smallest.span.low == 0 && rows[3] == NO_ROW {
                continue;
            }
            let mut lowest = [f64::INFINITY; FAMILIES];
            for end in self.tiers(index, *span).flat_map(|tier| [tier.span.low, tier.span.high]) {
                for (low, used) in lowest.iter_mut().zip(self.choice(index, end).uses) {
                    *low = low.min(used);
                }
            }
            for (row, low) in rows.into_iter().zip(lowest) {
                least[row] += low;
            }
        }
        for (supplier, state) in region.states.iter_mut().enumerate() {
            let row = self.supplier_row(supplier);
            let reaches_minimum = least[row] <= self.limits[row];
            if forced[row] || *state == SupplierState::Used {
                if !reaches_minimum {
                    return false;
                }
                *state = SupplierState::Used;
                least[BUDGET_ROW] += self.supplier_cost(supplier);
            } else if !reaches_minimum {
                *state = SupplierState::Unused;
                self.supplied_by(supplier).iter().for_each(|&item| region.spans[item].high = 0);
            }
        }
        (0..self.supplier_row(0)).all(|row| least[row] <= self.limits[row])
    }

    /// A profit that no plan falls below, so that a lower bound proves a region empty.
    pub fn profit_floor(&self) -> Money {
        let worst = |index: usize| {
            let item = &self.buy.items[index];
            let most = self.tiers(index, Span::ALL).last().map_or(0, |tier| tier.span.high);
            item.loss_ceiling(item.units(most), self.buy.objective)
        };
        let suppliers: Money = (0..self.supplier_count()).map(|s| self.supplier_cost(s)).sum();
        -1.0 - suppliers - (0..self.item_count()).map(worst).sum::<f64>()
    }
}
