//! Items for the unit tests: the paper's, and seeded random ones.

use fastrand::Rng;

use super::cost::Cost;
use super::moments::Moments;
use super::observed::Observed;
use super::{Buy, Demand, Item, Limits, Objective, PriceBreak};

pub fn plain(cost: f64, price: f64, salvage: f64, penalty: f64, mean: f64, std_dev: f64) -> Item {
    Item {
        salvage,
        penalty,
        ..Item::new(Cost::new(cost, Vec::new(), false), price, Moments { mean, std_dev }.into())
    }
}

/// The item with a yield of 90%.
pub fn with_yield(mut item: Item, defects_refunded: bool) -> Item {
    (item.good_share, item.cost.defects_refunded) = (0.9, defects_refunded);
    item
}

pub fn example_1() -> Item {
    plain(35.1, 50.3, 25.0, 14.0, 900.0, 122.0)
}

pub fn table_1() -> Vec<Item> {
    vec![
        example_1(),
        plain(25.0, 40.0, 12.5, 8.0, 800.0, 200.0),
        plain(28.0, 32.0, 15.1, 10.0, 1200.0, 170.0),
        plain(4.8, 6.1, 2.0, 1.5, 2300.0, 200.0),
    ]
}

pub fn budget(amount: f64) -> Limits {
    Limits { budget: Some(amount), ..Limits::default() }
}

pub fn buy<'a>(items: &'a [Item], limits: &'a Limits) -> Buy<'a> {
    Buy { items, limits, objective: Objective::WorstCase }
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not within {tolerance} of {expected}"
    );
}

pub fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

/// An item from the parameter ranges of section 6.
pub fn section_6_item(random: &mut Rng) -> Item {
    let (mean, cost) = (between(random, 50.0, 150.0), between(random, 30.0, 50.0));
    let mut of_cost = |low, high| cost * between(random, low, high);
    let (price, salvage, penalty) = (of_cost(1.5, 2.0), of_cost(0.2, 0.5), of_cost(0.4, 0.8));
    plain(cost, price, salvage, penalty, mean, mean * between(random, 0.1, 0.3))
}

/// A small item with any mix of rules and corner cases. It allows at most eight orders.
pub fn item_with_rules(random: &mut Rng) -> Item {
    let mut draw = |chance: f64, low: f64, high: f64| {
        (random.f64() < chance).then(|| (between(random, low, high) * 100.0).round() / 100.0)
    };
    let cost = draw(1.0, 1.0, 20.0).unwrap();
    let pack_size = [1.0, 1.0, 2.0, 3.0, 0.5, 0.1][draw(1.0, 0.0, 5.9).unwrap() as usize];
    let mean = pack_size * draw(0.95, 0.1, 6.0).unwrap_or(0.0);
    let price = cost * draw(1.0, 0.8, 3.0).unwrap();
    let salvage = (cost * draw(0.8, -0.2, 1.1).unwrap_or(0.0)).min(price);
    let series: Vec<f64> = (0..6).map(|_| mean * draw(0.8, 0.0, 2.5).unwrap_or(0.0)).collect();
    let breaks =
        [(draw(0.3, 1.0, 4.0), draw(1.0, 0.7, 1.1)), (draw(0.2, 4.1, 7.0), draw(1.0, 0.5, 0.9))];
    let breaks = (breaks.into_iter()).filter_map(|(from, share)| {
        Some(PriceBreak { from: from? * pack_size, unit_cost: cost * share? })
    });
    let terms = Cost::new(cost, breaks.collect(), draw(0.5, 0.0, 1.0).is_some());
    let std_dev = mean * draw(0.85, 0.0, 1.2).unwrap_or(0.0);
    let history = if draw(0.8, 0.0, 1.0).is_some() { &series[..] } else { &[] };
    let demand = Demand::from(Moments { mean, std_dev }).with_history(history, 1.0, 1.0);
    let demand = match Observed::new(
        series.iter().map(|sold| sold * 6.0 / series.iter().sum::<f64>()).collect(),
    ) {
        Some(shape) if shape.mean() > 0.0 && draw(0.4, 0.0, 1.0).is_some() => {
            Demand::forecast(mean, shape.into()).with_history(history, 1.0, 1.0)
        }
        _ => demand,
    };
    Item {
        penalty: cost * draw(0.6, 0.0, 1.0).unwrap_or(0.0),
        salvage,
        stock: mean * draw(0.3, 0.0, 2.0).unwrap_or(0.0),
        order_cost: cost * draw(0.3, 0.0, 2.0).unwrap_or(0.0),
        good_share: draw(0.3, 0.5, 1.0).unwrap_or(1.0),
        penalty_owed: draw(0.3, 0.0, 1.0).is_some(),
        pack_size,
        min_order: pack_size * draw(0.3, 0.0, 4.0).unwrap_or(0.0),
        max_order: draw(1.0, 3.0, 7.9).map(|packs| packs * pack_size),
        fixed_order: draw(0.06, -1.0, 4.0).map(|order| order.max(0.0)),
        min_fill_rate: draw(0.12, 0.1, 0.9).unwrap_or(0.0),
        unit_size: draw(0.9, 0.1, 3.0).unwrap_or(0.0),
        ..Item::new(terms, price, demand)
    }
}

/// The allowed orders of a small item, straight from their definition.
pub fn allowed_orders(item: &Item, objective: Objective) -> Vec<f64> {
    if let Some(order) = item.fixed_order {
        return vec![order];
    }
    let most_short = (1.0 - item.min_fill_rate) * item.mean_demand(objective) + 1e-10;
    (0..)
        .map(|packs| (f64::from(packs) * item.pack_size * 1e9).round() / 1e9)
        .take_while(|&order| order <= item.max_order.unwrap())
        .filter(|&order| order == 0.0 || order >= item.min_order)
        .filter(|&order| item.min_fill_rate == 0.0 || item.shortage(order, objective) <= most_short)
        .collect()
}

/// Runs a property on the same `cases` seeds every time, and names the seed that fails.
pub fn for_seeds(cases: u32, property: impl Fn(&mut Rng)) {
    use proptest::test_runner::{Config, RngSeed, TestRunner};
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&proptest::num::u64::ANY, |seed| {
        property(&mut Rng::with_seed(seed));
        Ok(())
    });
    outcome.unwrap();
}
