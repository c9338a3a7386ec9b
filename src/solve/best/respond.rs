//! What items and suppliers would order if the shared limits were for sale at given prices.

use super::space::{BUDGET_ROW, Choice, FAMILIES, NO_ROW, Region, Space, Stance};
use crate::model::Money;

/// Items and whole suppliers that make one proposal together.
#[derive(Default)]
pub(super) struct Block {
    /// Those with no supplier terms.
    pub items: Vec<usize>,
    pub suppliers: Vec<usize>,
}

/// Splits the buy into about `count` blocks, keeping a category's items together.
pub(super) fn blocks(space: &Space, count: usize) -> Vec<Block> {
    let mut loose: Vec<usize> =
        (0..space.item_count()).filter(|&item| space.rows(item)[3] == NO_ROW).collect();
    loose.sort_by_key(|&item| space.rows(item)[2]);
    let share = space.item_count().div_ceil(count).max(1);
    let mut blocks: Vec<Block> = loose
        .chunks(share)
        .map(|items| Block { items: items.to_vec(), suppliers: Vec::new() })
        .collect();
    let mut filled = share;
    for supplier in 0..space.supplier_count() {
        if filled >= share {
            blocks.push(Block::default());
            filled = 0;
        }
        filled += space.supplied_by(supplier).len();
        blocks.last_mut().into_iter().for_each(|block| block.suppliers.push(supplier));
    }
    blocks
}

/// A supplier's best answer to the prices.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SupplierAnswer {
    pub is_used: bool,
    /// How much more using the supplier is worth than not using it, at most.
    pub advantage: Money,
    /// The price of its minimum at which that bound holds.
    pub price: f64,
}

/// A block's best answer to the prices.
pub(super) struct Proposal {
    /// No orders of the block that meet its suppliers' minimums have a higher value.
    pub value_bound: Money,
    pub profit: Money,
    /// By shared row.
    pub uses: Vec<f64>,
    /// In the order of [`Block::suppliers`].
    pub suppliers: Vec<SupplierAnswer>,
    pub work: usize,
}

/// A supplier's orders at one price of its minimum.
struct Basket {
    price: f64,
    choices: Vec<Choice>,
    /// At the shared prices only.
    value: Money,
    invoice: Money,
}

pub(super) struct Responder<'a> {
    pub space: &'a Space<'a>,
    pub region: &'a Region,
    pub prices: &'a [f64],
}

impl Responder<'_> {
    /// Calls `visit` with each order and its weight, except those of suppliers left unused.
    pub fn propose(&self, block: &Block, mut visit: impl FnMut(usize, &Choice, f64)) -> Proposal {
        let space = self.space;
        let (mut profit, mut uses) = (0.0, vec![0.0; space.supplier_row(0)]);
        let mut take = |item: usize, choice: &Choice, weight: f64| {
            profit += weight * choice.profit;
            for (&row, used) in space.rows(item)[..3].iter().zip(choice.uses) {
                uses[row] += weight * used;
            }
        };
        let (mut value_bound, mut work, mut supplier_costs) = (0.0, 0, 0.0);
        for &item in &block.items {
            let prices = self.item_prices(item, 0.0);
            let choice = space.best_choice(item, self.region.spans[item], &prices);
            value_bound += choice.value(&prices);
            take(item, &choice, 1.0);
            visit(item, &choice, 1.0);
        }
        let mut suppliers = Vec::with_capacity(block.suppliers.len());
        for &supplier in &block.suppliers {
            let items = space.supplied_by(supplier);
            let idle: Vec<Choice> = items.iter().map(|&item| space.choice(item, 0)).collect();
            let idle_value: Money = idle.iter().map(|choice| choice.profit).sum();
            let (answer, baskets) = self.answer(supplier, idle_value, &mut work);
            value_bound += idle_value;
            if answer.is_used {
                value_bound += answer.advantage;
                supplier_costs += space.supplier_cost(supplier);
                for (basket, weight) in &baskets {
                    for (&item, choice) in items.iter().zip(&basket.choices) {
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
        let work = (work + block.items.len()) * space.tier_count() / space.item_count().max(1);
        Proposal { value_bound, profit: profit - supplier_costs, uses, suppliers, work }
    }

    fn item_prices(&self, item: usize, minimum_price: f64) -> [f64; FAMILIES] {
        let mut prices = self.space.prices_for(item, self.prices);
        prices[3] = minimum_price;
        prices
    }

    fn basket(&self, supplier: usize, price: f64, work: &mut usize) -> Basket {
        let items = self.space.supplied_by(supplier);
        *work += items.len();
        let choices = Vec::with_capacity(items.len());
        let mut basket = Basket { price, choices, value: 0.0, invoice: 0.0 };
        for &item in items {
            let prices = self.item_prices(item, price);
            let choice = self.space.best_choice(item, self.region.spans[item], &prices);
            basket.value += choice.value(&prices) - price * choice.invoice();
            basket.invoice += choice.invoice();
            basket.choices.push(choice);
        }
        basket
    }

    /// Prices the supplier's minimum, and mixes the baskets on either side of it to meet it.
    fn answer(
        &self,
        supplier: usize,
        idle: Money,
        work: &mut usize,
    ) -> (SupplierAnswer, Vec<(Basket, f64)>) {
        let stance = self.region.stances[supplier];
        if stance == Stance::Unused {
            return (SupplierAnswer::default(), Vec::new());
        }
        let minimum = -self.space.limits[self.space.supplier_row(supplier)];
        let money_price = 1.0 + self.prices[BUDGET_ROW];
        let hurdle = idle + money_price * self.space.supplier_cost(supplier);
        let advantage =
            |basket: &Basket, price| basket.value + price * (basket.invoice - minimum) - hurdle;
        let mut under = self.basket(supplier, 0.0, work);
        let mut over: Option<Basket> = None;
        let mut answer =
            SupplierAnswer { is_used: true, advantage: advantage(&under, 0.0), price: 0.0 };
        let is_hopeless =
            |answer: &SupplierAnswer| stance == Stance::Undecided && answer.advantage <= 0.0;
        for _ in 0..40 {
            if under.invoice >= minimum || is_hopeless(&answer) {
                break;
            }
            let price = match &over {
                Some(over) => {
                    ((under.value - over.value) / (over.invoice - under.invoice)).max(0.0)
                }
                None => (3.0 * under.price).max(0.3 * money_price),
            };
            let basket = self.basket(supplier, price, work);
            let bound = advantage(&basket, price);
            if bound < answer.advantage {
                (answer.advantage, answer.price) = (bound, price);
            }
            if over.is_some() && bound - advantage(&under, price) <= 1e-7 * minimum {
                break;
            }
            if basket.invoice >= minimum { over = Some(basket) } else { under = basket }
        }
        answer.is_used = !is_hopeless(&answer);
        let baskets = match over {
            Some(over) => {
                let weight = (minimum - under.invoice) / (over.invoice - under.invoice);
                vec![(under, 1.0 - weight), (over, weight)]
            }
            None => vec![(under, 1.0)],
        };
        (answer, baskets)
    }
}
