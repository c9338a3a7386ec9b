//! The pricing subproblems: what items and suppliers would order if the shared limits were for sale
//! at given prices.

use crate::model::Money;
use crate::solve::best::formulation::{
    BUDGET_ROW, Choice, FAMILIES, Formulation, NO_ROW, Region, SupplierState,
};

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
    /// The price of its minimum at which that bound holds.
    pub price: f64,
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

/// A supplier's orders at one price of its minimum.
struct SupplierOrders {
    price: f64,
    choices: Vec<Choice>,
    /// At the shared prices only.
    value: Money,
    invoice: Money,
}

pub(crate) struct Pricer<'a> {
    pub problem: &'a Formulation<'a>,
    pub region: &'a Region,
    pub prices: &'a [f64],
}

impl Pricer<'_> {
    /// Calls `visit` with each order and its weight, except those of suppliers left unused.
    pub fn propose(&self, block: &Block, mut visit: impl FnMut(usize, &Choice, f64)) -> Proposal {
        let problem = self.problem;
        let (mut profit, mut uses) = (0.0, vec![0.0; problem.supplier_row(0)]);
        let mut take = |item: usize, choice: &Choice, weight: f64| {
            profit += weight * choice.profit;
            for (&row, used) in problem.rows(item)[..3].iter().zip(choice.uses) {
                uses[row] += weight * used;
            }
        };
        let (mut value_bound, mut work, mut supplier_costs) = (0.0, 0, 0.0);
        for &item in &block.items {
            let prices = self.item_prices(item, 0.0);
            let choice = problem.best_choice(item, self.region.spans[item], &prices);
            value_bound += choice.value(&prices);
            take(item, &choice, 1.0);
            visit(item, &choice, 1.0);
        }
        let mut suppliers = Vec::with_capacity(block.suppliers.len());
        for &supplier in &block.suppliers {
            let items = problem.supplied_by(supplier);
            let idle: Vec<Choice> = items.iter().map(|&item| problem.choice(item, 0)).collect();
            let idle_value: Money = idle.iter().map(|choice| choice.profit).sum();
            let (answer, mix) = self.answer(supplier, idle_value, &mut work);
            value_bound += idle_value;
            if answer.is_used {
                value_bound += answer.advantage;
                supplier_costs += problem.supplier_cost(supplier);
                for (priced, weight) in &mix {
                    for (&item, choice) in items.iter().zip(&priced.choices) {
                        take(item, choice, *weight);
                        visit(item, choice, *weight);
                    }
                }
            } else {
                items.iter().zip(&idle).for_each(|(&item, choice)| take(item, choice, 1.0));
            }
            suppliers.push(answer);
        }
        uses[BUDGET_ROW] += supplier_costs;
        let work =
            (work + block.items.len()) * problem.pricing_work() / problem.item_count().max(1);
        Proposal { value_bound, profit: profit - supplier_costs, uses, suppliers, work }
    }

    fn item_prices(&self, item: usize, minimum_price: f64) -> [f64; FAMILIES] {
        let mut prices = self.problem.prices_for(item, self.prices);
        prices[3] = minimum_price;
        prices
    }

    fn orders_at(&self, supplier: usize, price: f64, work: &mut usize) -> SupplierOrders {
        let items = self.problem.supplied_by(supplier);
        *work += items.len();
        let choices = Vec::with_capacity(items.len());
        let mut priced = SupplierOrders { price, choices, value: 0.0, invoice: 0.0 };
        for &item in items {
            let prices = self.item_prices(item, price);
            let choice = self.problem.best_choice(item, self.region.spans[item], &prices);
            priced.value += choice.value(&prices) - price * choice.invoice();
            priced.invoice += choice.invoice();
            priced.choices.push(choice);
        }
        priced
    }

    /// Prices the supplier's minimum, and mixes the orders on either side of it to meet it.
    fn answer(
        &self,
        supplier: usize,
        idle: Money,
        work: &mut usize,
    ) -> (SupplierSolution, Vec<(SupplierOrders, f64)>) {
        let state = self.region.states[supplier];
        if state == SupplierState::Unused {
            return (SupplierSolution::default(), Vec::new());
        }
        let parameters = &self.problem.parameters;
        let minimum = -self.problem.limits[self.problem.supplier_row(supplier)];
        let money_price = 1.0 + self.prices[BUDGET_ROW];
        let hurdle = idle + money_price * self.problem.supplier_cost(supplier);
        let advantage = |priced: &SupplierOrders, price| {
            priced.value + price * (priced.invoice - minimum) - hurdle
        };
        let mut under = self.orders_at(supplier, 0.0, work);
        let mut over: Option<SupplierOrders> = None;
        let mut answer =
            SupplierSolution { is_used: true, advantage: advantage(&under, 0.0), price: 0.0 };
        let is_hopeless = |answer: &SupplierSolution| {
            state == SupplierState::Undecided && answer.advantage <= 0.0
        };
        for _ in 0..parameters.supplier_price_steps {
            if under.invoice >= minimum || is_hopeless(&answer) {
                break;
            }
            let price = match &over {
                Some(over) => {
                    ((under.value - over.value) / (over.invoice - under.invoice)).max(0.0)
                }
                None => (3.0 * under.price).max(0.3 * money_price),
            };
            let priced = self.orders_at(supplier, price, work);
            let bound = advantage(&priced, price);
            if bound < answer.advantage {
                (answer.advantage, answer.price) = (bound, price);
            }
            if over.is_some()
                && bound - advantage(&under, price) <= parameters.supplier_price_accuracy * minimum
            {
                break;
            }
            if priced.invoice >= minimum { over = Some(priced) } else { under = priced }
        }
        answer.is_used = !is_hopeless(&answer);
        let mix = match over {
            Some(over) => {
                let weight = (minimum - under.invoice) / (over.invoice - under.invoice);
                vec![(under, 1.0 - weight), (over, weight)]
            }
            None => vec![(under, 1.0)],
        };
        (answer, mix)
    }
}
