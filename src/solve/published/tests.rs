use super::*;
use crate::model::Limits;
use crate::model::testing::*;

fn under(items: &[Item], amount: f64) -> Procedure {
    run(buy(items, &budget(amount))).unwrap()
}

fn assert_exact(
    items: &[Item],
    amount: f64,
    orders: [f64; 4],
    multiplier: f64,
    profit: f64,
    within: f64,
) {
    let procedure = under(items, amount);
    for (&found, expected) in procedure.exact_orders.iter().zip(orders) {
        assert_near(found, expected, 0.05);
    }
    assert_near(procedure.multiplier, multiplier, 5e-5);
    let exact = items
        .iter()
        .zip(&procedure.exact_orders)
        .map(|(item, &q)| item.profit(q, Objective::WorstCase));
    assert_near(exact.sum(), profit, within);
}

#[test]
fn example_4() {
    let procedure = under(&table_1(), 80_000.0);
    assert_eq!(procedure.orders, [968.0, 862.0, 0.0, 2300.0]);
    assert_eq!(
        (procedure.dropped.len(), procedure.dropped[0].item, procedure.multiplier),
        (1, 2, 0.0)
    );
    assert_near(procedure.dropped[0].multiplier, 0.4375, 5e-5);
    assert_near(procedure.worst_case_profit, 22_623.70, 5e-3);
    assert_near(buy(&table_1(), &budget(0.0)).totals(&procedure.orders).spend, 66_566.80, 1e-6);
}

#[test]
fn example_4_when_the_penalty_is_owed() {
    let items: Vec<Item> =
        table_1().into_iter().map(|item| Item { penalty_owed: true, ..item }).collect();
    assert_near(under(&items, 80_000.0).worst_case_profit, 10_623.70, 5e-3);
}

#[test]
fn table_1_at_other_budgets() {
    assert_exact(&table_1(), 90_000.0, [886.0, 764.0, 1051.3, 2159.2], 0.3359, 23_323.0, 0.5);
    assert_exact(&table_1(), 30_000.0, [506.0, 489.6, 0.0, 0.0], 0.8069, 5628.0, 0.5);
}

#[test]
fn table_1_without_penalties() {
    let items: Vec<Item> =
        table_1().into_iter().map(|item| Item { penalty: 0.0, ..item }).collect();
    assert_exact(&items, 80_000.0, [881.4, 771.8, 699.2, 2122.9], 0.12684, 26_393.85, 5e-3);
    assert_near(under(&items, 80_000.0).multiplier, 0.12684, 5e-6);
}

#[test]
fn examples_1_to_3_with_no_budget() {
    let items = [
        example_1(),
        Item { order_cost: 500.0, stock: 882.0, ..example_1() },
        Item { order_cost: 500.0, stock: 883.0, ..example_1() },
        with_yield(example_1(), true),
        with_yield(example_1(), false),
        plain(10.0, 11.0, 0.0, 0.0, 100.0, 40.0),
    ];
    assert_eq!(
        run(buy(&items, &Limits::default())).unwrap().orders,
        [968.0, 86.0, 0.0, 1076.0, 1041.0, 0.0]
    );
    assert!(run(buy(&items, &budget(1e6))).is_none());
}

#[test]
fn certain_demand_is_ordered_whole_until_it_is_dropped() {
    let items = [plain(10.0, 12.0, 0.0, 1.0, 100.0, 0.0), plain(10.0, 20.0, 0.0, 0.0, 100.0, 0.0)];
    let procedure = under(&items, 1500.0);
    assert_eq!(procedure.orders, [0.0, 100.0]);
    assert_near(procedure.dropped[0].multiplier, 0.3, 1e-12);
}

/// Steps 0 to 4 as printed, with (30) and (33) written out and line searches for `λ`.
fn restart_loop(items: &[Item], budget: f64) -> (Vec<f64>, Vec<usize>) {
    let ratios = |item: &Item| {
        (
            item.price / item.cost.listed() - 1.0,
            1.0 - item.salvage / item.cost.listed(),
            item.penalty / item.cost.listed(),
        )
    };
    let order = |at: usize, lambda: f64| {
        let (m, d, k) = ratios(&items[at]);
        let odds = (m + k - lambda) / (d + lambda);
        items[at].demand.mean + items[at].demand.std_dev / 2.0 * (odds.sqrt() - odds.recip().sqrt())
    };
    let holds = |at: usize, lambda: f64| {
        let ((m, d, k), demand) = (ratios(&items[at]), &items[at].demand);
        let left =
            ((2.0 * d + lambda) * (k + m) - d * lambda).powi(2) / ((k + m - lambda) * (d + lambda));
        m > 0.0 && lambda < m + k && left <= (2.0 * m * demand.mean / demand.std_dev).powi(2)
    };
    let mut kept: Vec<usize> = (0..items.len()).filter(|&at| holds(at, 0.0)).collect();
    let mut dropped = Vec::new();
    loop {
        let violated = |lambda| kept.iter().position(|&at| !holds(at, lambda));
        let fits = |lambda| {
            kept.iter().map(|&at| items[at].cost.listed() * order(at, lambda)).sum::<f64>()
                <= budget
        };
        let (mut low, mut high) = (0.0, if fits(0.0) { 0.0 } else { 10.0 });
        for _ in 0..70 {
            let middle = f64::midpoint(low, high);
            if violated(middle).is_some() || fits(middle) { high = middle } else { low = middle }
        }
        match violated(high) {
            Some(position) => dropped.push(kept.remove(position)),
            None => {
                let orders = (0..items.len())
                    .map(|at| if kept.contains(&at) { order(at, high) } else { 0.0 });
                return (orders.collect(), dropped);
            }
        }
    }
}

#[test]
fn equals_the_literal_restart_loop() {
    for_seeds(400, |random| {
        let mut items: Vec<Item> =
            (0..random.usize(1..25)).map(|_| section_6_item(random)).collect();
        for item in &mut items {
            item.price *= between(random, 0.55, 1.2);
            item.demand.std_dev *= between(random, 0.2, 4.0);
        }
        let amount = items.len() as f64 * between(random, 0.0, 4500.0);
        let (orders, dropped) = restart_loop(&items, amount);
        let procedure = under(&items, amount);
        assert_eq!(procedure.dropped.iter().map(|drop| drop.item).collect::<Vec<_>>(), dropped);
        for (at, expected) in orders.into_iter().enumerate() {
            assert_near(procedure.exact_orders[at], expected, 1e-5);
            assert_near(procedure.orders[at], expected, 1.0);
        }
        assert!(buy(&items, &budget(amount)).totals(&procedure.orders).spend <= amount + 1e-6);
    });
}
