//! The pricing subproblems: what items and suppliers would order if the shared limits were for sale
//! at given prices.

use crate::model::{Money, Packs, Span};
use crate::solve::best::choice::{Choice, FAMILIES};
use crate::solve::best::covering::{Bracket, Cover, Pick, Picked, Requirement, Trial};
use crate::solve::best::formulation::{BUDGET_ROW, Formulation, NO_ROW};
use crate::solve::best::link_subproblem::LinkSubproblem;
use crate::solve::best::region::{Region, SupplierState};

/// Items and whole suppliers that make one proposal together.
#[derive(Default)]
pub(crate) struct Block {
    /// Those with no supplier terms.
    pub items: Vec<usize>,
    pub suppliers: Vec<usize>,
}

/// Splits the buy into about `count` blocks, keeping a category's items together.
pub(crate) fn blocks(problem: &Formulation, count: usize) -> Vec<Block> {
    let mut loose: Vec<usize> =
        (0..problem.item_count()).filter(|&item| problem.rows(item)[3] == NO_ROW).collect();
    loose.sort_by_key(|&item| problem.rows(item)[2]);
    let share = problem.item_count().div_ceil(count).max(1);
    let mut blocks: Vec<Block> = loose
        .chunks(share)
        .map(|items| Block { items: items.to_vec(), suppliers: Vec::new() })
        .collect();
    let mut filled = share;
    for supplier in 0..problem.supplier_count() {
        if filled >= share {
            blocks.push(Block::default());
            filled = 0;
        }
        filled += problem.supplied_by(supplier).len();
        blocks.last_mut().into_iter().for_each(|block| block.suppliers.push(supplier));
    }
    blocks
}

/// A supplier's best answer to the prices.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SupplierSolution {
    pub is_used: bool,
    /// How much more using the supplier is worth than not using it, at most.
    pub advantage: Money,
    /// The prices of its minimum and of its volume at which that bound holds.
    pub price: f64,
    pub volume_price: f64,
    pub containers: Packs,
    /// How much lower the bound is with any other number of containers.
    pub lead: Money,
}

/// A block's best answer to the prices.
pub(crate) struct Proposal {
    /// No orders of the block that meet its suppliers' minimums have a higher value.
    pub value_bound: Money,
    pub profit: Money,
    /// By shared row.
    pub uses: Vec<f64>,
    /// In the order of [`Block::suppliers`].
    pub suppliers: Vec<SupplierSolution>,
    pub work: usize,
}

pub(crate) struct Pricer<'a> {
    pub problem: &'a Formulation<'a>,
    pub region: &'a Region,
    pub prices: &'a [f64],
    /// Of the searches for a supplier's own prices, as a share.
    pub accuracy: f64,
}

impl Pricer<'_> {
    /// Calls `visit` with each part of the proposal.
    pub fn propose(&self, block: &Block, mut visit: impl FnMut(&Pick)) -> Proposal {
        let problem = self.problem;
        let (mut profit, mut uses) = (0.0, vec![0.0; problem.supplier_row(0)]);
        let mut take = |pick: Pick| {
            if let Picked::Item(item) | Picked::Idle(item) = pick.what {
                profit += pick.weight * pick.choice.profit;
                for (&row, used) in problem.rows(item)[..3].iter().zip(pick.choice.uses) {
                    uses[row] += pick.weight * used;
                }
            }
            visit(&pick);
        };
        let (mut value_bound, mut work, mut supplier_costs) = (0.0, 0, 0.0);
        for &item in &block.items {
            let (value, doubt) = self.pick(item, [0.0; 2], &mut work, &mut take);
            value_bound += value + doubt;
        }
        let mut suppliers = Vec::with_capacity(block.suppliers.len());
        for &supplier in &block.suppliers {
            let idle: Vec<Pick> =
                problem.supplied_by(supplier).iter().map(|&item| self.idle(item)).collect();
            let idle_value: Money = idle.iter().map(|pick| pick.choice.profit).sum();
            let (answer, picks) = self.answer(supplier, idle_value, &mut work);
            value_bound += idle_value;
            if answer.is_used {
                value_bound += answer.advantage;
                supplier_costs += problem.supplier_cost(supplier, answer.containers);
            }
            (if answer.is_used { picks } else { idle }).into_iter().for_each(&mut take);
            suppliers.push(answer);
        }
        uses[BUDGET_ROW] += supplier_costs;
        let work = work * problem.pricing_work() / problem.item_count().max(1);
        Proposal { value_bound, profit: profit - supplier_costs, uses, suppliers, work }
    }

    fn idle(&self, item: usize) -> Pick {
        Pick { what: Picked::Idle(item), choice: self.problem.choice(item, 0), weight: 1.0 }
    }

    /// `own` are the prices of its supplier's minimum and volume.
    fn item_prices(&self, item: usize, own: [f64; 2]) -> [f64; FAMILIES] {
        let mut prices = self.problem.prices_for(item, self.prices);
        prices[3..].copy_from_slice(&own);
        prices
    }

    /// An item's best order. The first item of a link answers for all of it. Returns the value, and
    /// how much more has not been ruled out.
    #[inline]
    fn pick(
        &self,
        item: usize,
        own: [f64; 2],
        work: &mut usize,
        take: &mut impl FnMut(Pick),
    ) -> (Money, Money) {
        let (problem, spans) = (self.problem, &self.region.spans);
        let Some(at) = problem.grouping.link_of(item) else {
            let prices = self.item_prices(item, own);
            let choice = problem.best_choice(item, spans[item], &prices);
            take(Pick { what: Picked::Item(item), choice, weight: 1.0 });
            *work += 1;
            return (choice.value(&prices), 0.0);
        };
        let (link, switch) = (&problem.grouping.links[at], self.region.switches[at]);
        if link.items[0].0 != item {
            return (0.0, 0.0);
        }
        let idle = || link.members().map(|item| self.idle(item));
        let off = if switch.low == 0 {
            idle().map(|pick| pick.choice.profit).sum()
        } else {
            f64::NEG_INFINITY
        };
        let subproblem =
            LinkSubproblem { problem, link, spans, prices: &|item| self.item_prices(item, own) };
        let on =
            (switch.high == 1).then(|| subproblem.cover(off, work)).filter(|on| on.0.bound > off);
        let choice = Choice { packs: on.is_some().into(), ..Choice::NOTHING };
        take(Pick { what: Picked::Link(at), choice, weight: 1.0 });
        let Some((cover, trials)) = on else {
            idle().for_each(take);
            return (off, 0.0);
        };
        cover.picks(&trials).for_each(take);
        (cover.value(&trials), cover.bound - cover.value(&trials))
    }

    /// A supplier's orders at these prices of its minimum and volume, as a trial of the minimum.
    fn orders_at(
        &self,
        supplier: usize,
        own: [f64; 2],
        bracket: Bracket,
        work: &mut usize,
    ) -> Trial {
        let items = self.problem.supplied_by(supplier);
        let mut trial =
            Trial { price: own[0], picks: Vec::with_capacity(items.len()), ..Trial::default() };
        // Without links, each item has one pick.
        let bracket = bracket.filter(|_| self.problem.grouping.links.is_empty());
        for (at, &item) in items.iter().enumerate() {
            let ends = bracket.map(|ends| ends.map(|end| end.picks[at]));
            let mut invoice = 0.0;
            let mut take = |pick: Pick| {
                invoice += pick.weight * pick.choice.invoice();
                trial.picks.push(pick);
            };
            let (value, doubt) = match ends {
                Some([low, high]) if low.choice.packs == high.choice.packs => {
                    *work += 1;
                    take(low);
                    (low.choice.value(&self.item_prices(item, own)), 0.0)
                }
                _ => self.pick(item, own, work, &mut take),
            };
            trial.value += value - own[0] * invoice;
            trial.doubt += doubt;
            trial.amount += invoice;
        }
        trial
    }

    /// Prices the supplier's minimum, and mixes the orders on either side of it to meet it.
    fn meet_minimum(
        &self,
        supplier: usize,
        volume_price: f64,
        [hurdle, hopeless]: [Money; 2],
        work: &mut usize,
    ) -> (Cover, Vec<Trial>) {
        let parameters = &self.problem.parameters;
        let need = -self.problem.limits[self.problem.supplier_row(supplier)];
        let rate = self
            .problem
            .supplied_by(supplier)
            .first()
            .map_or(1.0, |&item| self.problem.buy.items[item].cost.landing().rate);
        let minimum = Requirement {
            need,
            hurdle,
            hopeless,
            first_price: 0.3 * (1.0 + self.prices[BUDGET_ROW]) * rate,
            accuracy: self.accuracy * need * rate,
            steps: parameters.supplier_price_steps,
        };
        let mut trials = vec![self.orders_at(supplier, [0.0, volume_price], None, work)];
        let cover = minimum.cover(&mut trials, |price, bracket| {
            self.orders_at(supplier, [price, volume_price], bracket, work)
        });
        (cover, trials)
    }

    fn answer(
        &self,
        supplier: usize,
        idle: Money,
        work: &mut usize,
    ) -> (SupplierSolution, Vec<Pick>) {
        let hopeless = match self.region.states[supplier] {
            SupplierState::Unused => return Default::default(),
            SupplierState::Undecided => 0.0,
            SupplierState::Used => f64::NEG_INFINITY,
        };
        let hurdle =
            idle + (1.0 + self.prices[BUDGET_ROW]) * self.problem.supplier_cost(supplier, 0);
        let (answer, picks) = if self.problem.volume_row(supplier).is_some() {
            self.fill_containers(supplier, [hurdle, hopeless], work)
        } else {
            let (cover, trials) = self.meet_minimum(supplier, 0.0, [hurdle, hopeless], work);
            let answer = SupplierSolution {
                advantage: cover.bound,
                price: cover.price,
                lead: f64::INFINITY,
                ..Default::default()
            };
            (answer, cover.picks(&trials).collect())
        };
        (SupplierSolution { is_used: answer.advantage > hopeless, ..answer }, picks)
    }

    /// The orders that meet the minimum at one price of volume, as a trial of the room.
    fn shipment(&self, supplier: usize, price: f64, work: &mut usize) -> Trial {
        let (cover, trials) = self.meet_minimum(supplier, price, [0.0, f64::NEG_INFINITY], work);
        let picks: Vec<Pick> = cover.picks(&trials).collect();
        *work += picks.len();
        let volume: f64 = picks.iter().map(|pick| pick.weight * pick.choice.volume()).sum();
        let value = cover.value(&trials);
        Trial {
            price,
            picks,
            value: value + price * volume,
            doubt: cover.bound - value,
            inner_price: cover.price,
            amount: -volume,
        }
    }

    /// The bound is concave in the number of containers. So the best number lies beside the volume
    /// that would be shipped if parts of containers were for sale.
    fn fill_containers(
        &self,
        supplier: usize,
        [hurdle, hopeless]: [Money; 2],
        work: &mut usize,
    ) -> (SupplierSolution, Vec<Pick>) {
        let (problem, allowed) = (self.problem, self.region.containers[supplier]);
        let (terms, parameters) = (&problem.buy.limits.suppliers[supplier], &problem.parameters);
        let each = (1.0 + self.prices[BUDGET_ROW]) * terms.cost_of(1.0);
        let mut trials = vec![self.shipment(supplier, 0.0, work)];
        let fair_price = terms.container.map_or(0.0, |container| each / container.size);
        if fair_price > 0.0 && allowed.low < allowed.high {
            trials.push(self.shipment(supplier, fair_price, work));
        }
        let above =
            allowed.nearest(terms.containers_for(-trials[trials.len() - 1].amount) as Packs);
        let worth = trials[0].value.abs().max(1.0);
        let first_price = fair_price.max(0.03 * worth / trials[0].amount.abs().max(1e-9));
        let room = |count: Packs| terms.room_in(count as f64);
        // Each number that was priced, with the most that it or one further out could be worth.
        let mut priced: Vec<(Packs, Cover, Money)> = Vec::new();
        let further = [Span::new(above + 1, allowed.high), Span::new(allowed.low, above - 2)];
        for (count, further) in
            [above, above - 1].into_iter().zip(further).filter(|pair| allowed.contains(pair.0))
        {
            let fit = Requirement {
                need: -room(count),
                hurdle: hurdle + each * count as f64,
                hopeless: priced
                    .first()
                    .map_or(hopeless, |first| hopeless.max(first.1.bound - each)),
                first_price,
                accuracy: self.accuracy * worth,
                steps: parameters.supplier_price_steps,
            };
            let cover = fit.cover(&mut trials, |price, _| self.shipment(supplier, price, work));
            let line = |other: Packs| {
                cover.bound + cover.price * (room(other) - room(count))
                    - each * (other - count) as f64
            };
            let corners = further
                .into_iter()
                .flat_map(|span| [span.low, span.nearest(span.high - 1), span.high]);
            priced.push((count, cover, corners.map(line).fold(f64::NEG_INFINITY, f64::max)));
        }
        priced.sort_by(|a, b| b.1.bound.total_cmp(&a.1.bound));
        let (containers, best, _) = priced[0];
        let others =
            priced.iter().map(|other| other.2).chain(priced.get(1).map(|other| other.1.bound));
        let runner_up = others.fold(f64::NEG_INFINITY, f64::max);
        let answer = SupplierSolution {
            is_used: true,
            advantage: best.bound.max(runner_up),
            price: best.inner_price,
            volume_price: best.price,
            containers,
            lead: (best.bound - runner_up).max(0.0),
        };
        (answer, best.picks(&trials).collect())
    }
}
