use super::Objective::{Expected, History, WorstCase};
use super::moments::Moments;
use super::observed::Observed;
use super::paper::{self, Ratios};
use super::testing::*;
use super::*;

fn best_order(item: &Item) -> f64 {
    Ratios::of(item).unwrap().order(0.0)
}

#[test]
fn example_1_without_the_penalty() {
    let item = Item { penalty: 0.0, ..example_1() };
    assert_near(best_order(&item), 925.108, 5e-4);
    assert_near(item.profit(best_order(&item), WorstCase), 12_168.38, 5e-3);
    assert_near(item.certain_demand_profit(), 13_680.0, 1e-6);
}

#[test]
fn example_1_with_the_penalty() {
    let item = example_1();
    assert_near(best_order(&item), 967.844, 5e-4);
    assert_near(item.profit(best_order(&item), WorstCase), 11_584.87, 5e-3);
    assert_eq!(item.ideal_order(WorstCase), Some(968.0));
}

#[test]
fn example_2_levels() {
    let levels = paper::levels(&Item { order_cost: 500.0, ..example_1() }).unwrap();
    assert_near(levels.reorder_level, 882.001, 5e-4);
    assert_near(levels.order_up_to, 967.844, 5e-4);
}

#[test]
fn example_3_with_and_without_refunds() {
    for (defects_refunded, order, profit) in
        [(true, 1075.554, 11_578.05), (false, 1040.762, 7866.72)]
    {
        let item = with_yield(example_1(), defects_refunded);
        assert_near(paper::yield_order(&item).unwrap(), order, 5e-4);
        assert_near(item.profit(order.round(), WorstCase), profit, 5e-3);
        assert_eq!(item.ideal_order(WorstCase), Some(order.round()));
    }
}

#[test]
fn a_thin_margin_with_a_yield_orders_less_than_the_mean() {
    let item = with_yield(plain(10.0, 13.0, 0.0, 0.0, 900.0, 100.0), true);
    let order = paper::yield_order(&item).unwrap();
    assert!(order * 0.9 < 900.0);
    assert_eq!(item.ideal_order(WorstCase), Some(order.round()));
}

/// The values are those of the tests of NewsvendorModel.jl.
#[test]
fn agrees_with_another_implementation() {
    assert_near(
        best_order(&plain(28.0, 45.0, 27.0, 0.0, 40.0, 39.2_f64.sqrt())),
        52.148_105_637_844_74,
        1e-10,
    );
    assert_near(
        best_order(&plain(4.0, 5.5, 0.0, 0.0, 30.0, 300_f64.sqrt())),
        21.161_165_235_168_156,
        1e-10,
    );
}

#[test]
fn section_6_mean_gain() {
    const DRAWS: usize = 1_000_000;
    let mut random = fastrand::Rng::with_seed(6);
    let (mut ignoring, mut counting, mut gain) = (0.0, 0.0, 0.0);
    for _ in 0..DRAWS {
        let item = section_6_item(&mut random);
        let without = item.profit(best_order(&Item { penalty: 0.0, ..item.clone() }), WorstCase);
        let with = item.profit(best_order(&item), WorstCase);
        ignoring += without / DRAWS as f64;
        counting += with / DRAWS as f64;
        gain += (with / without - 1.0) / DRAWS as f64;
    }
    assert_near(ignoring, 2220.0, 4.0);
    assert_near(counting, 2255.0, 4.0);
    assert_near(gain, 0.0191, 0.0002);
}

#[test]
fn no_two_point_demand_averages_below_the_reported_profit() {
    for_seeds(500, |random| {
        let mut item = section_6_item(random);
        item.demand.std_dev *= between(random, 0.5, 8.0);
        item.stock = between(random, -50.0, 50.0).max(0.0);
        let Moments { mean, std_dev } = item.demand.moments();
        let order = between(random, 1.0, 3.0 * mean);
        // The low point runs from 0 up to the mean; the moments then fix the rest.
        let average = |step: u32| {
            let low = mean * f64::from(step) / 2000.0;
            let high = mean + std_dev * std_dev / (mean - low);
            let chance = (mean - low) / (high - low);
            chance * item.realised_profit(order, high)
                + (1.0 - chance) * item.realised_profit(order, low)
        };
        let lowest = (0..2000).map(average).fold(f64::INFINITY, f64::min);
        let reported = item.profit(order, WorstCase);
        assert!(lowest >= reported - 1e-6);
        assert!(lowest <= reported + 1.0, "the bound should be tight");
    });
}

#[test]
fn the_average_over_a_history_is_never_below_its_worst_case() {
    for_seeds(1000, |random| {
        let series: Vec<f64> =
            (0..random.usize(1..30)).map(|_| f64::from(random.i32(-20..40).max(0))).collect();
        let item = Item { demand: Demand::from_series(&series, 1.0), ..item_with_rules(random) };
        let order = f64::from(random.u8(0..60));
        let average = series.iter().map(|&sold| item.realised_profit(order, sold)).sum::<f64>()
            / series.len() as f64;
        assert_near(item.profit(order, History), average, 1e-8);
        assert!(average >= item.profit(order, WorstCase) - 1e-8);
    });
}

#[test]
fn tiers_and_the_ideal_order_match_their_definitions() {
    for_seeds(5000, |random| {
        let item = item_with_rules(random);
        let objective = random.choice(Objective::ALL).unwrap();
        let allowed = allowed_orders(&item, objective);
        let listed: Vec<f64> = item
            .tiers(objective)
            .flat_map(|t| t.span.low..=t.span.high)
            .map(|n| item.units(n))
            .collect();
        assert_eq!(listed, allowed);
        if let Some(most) =
            allowed.iter().map(|&order| item.profit(order, objective)).reduce(f64::max)
        {
            assert_near(item.profit(item.ideal_order(objective).unwrap(), objective), most, 1e-9);
        }
    });
}

#[test]
fn demand_from_estimates_and_series() {
    assert_eq!(Moments::from_estimates(60.0, 90.0, 180.0), Moments { mean: 100.0, std_dev: 20.0 });
    assert_eq!(Moments::from_series(&[2.0, 4.0, 6.0], 4.0), Moments { mean: 16.0, std_dev: 4.0 });
    assert_eq!(Observed::from_series(&[6.0, 4.0, 2.0], 2, 1.0).unwrap().demands(), [6.0, 10.0]);
    assert_eq!(Observed::from_series(&[6.0], 2, 1.0), None);
}

#[test]
fn a_full_fill_rate_is_out_of_reach_of_uncertain_demand() {
    assert_eq!(Item { min_fill_rate: 1.0, ..example_1() }.ideal_order(WorstCase), None);
}

#[test]
fn expected_profit_reference_values() {
    for (item, order, profit, range, within) in [
        (example_1(), 976.0, 12_092.20, [747.6, 1059.5], [5e-3, 0.05]),
        (plain(6.0, 8.0, 0.0, 0.0, 10.0, 6.0), 6.0, 7.373, [3.48, 18.04], [5e-4, 5e-3]),
    ] {
        assert_eq!(item.ideal_order(Expected), Some(order));
        assert_near(item.profit(order, Expected), profit, within[0]);
        assert_near(item.demand.range()[0], range[0], within[1]);
        assert_near(item.demand.range()[1], range[1], within[1]);
    }
    let orders = [968.0, 862.0, 0.0, 2300.0];
    let profits = table_1().into_iter().zip(orders).map(|(item, q)| item.profit(q, Expected));
    assert_near(profits.sum(), 23_935.81, 5e-3);
}

/// The proof rests on this: the peak is where the shortage has the slope that was asked for.
#[test]
fn a_gamma_of_any_shape_has_its_risk_as_the_slope_of_its_shortage() {
    for_seeds(3000, |random| {
        let mean = 10_f64.powf(between(random, -2.0, 9.0));
        let std_dev = mean * 10_f64.powf(between(random, -4.0, 1.5));
        let (gamma, risk) =
            (gamma::Gamma(Moments { mean, std_dev }), between(random, 1e-4, 0.9999));
        let supply = gamma.supply_for_risk(risk);
        let cost = |supply: f64| gamma.shortage(supply) + risk * supply;
        for step in [-0.1, -1e-3, 1e-3, 0.1] {
            let other = (supply + step * std_dev).max(0.0);
            assert!(cost(supply) <= cost(other) + 1e-9 * std_dev, "{mean} {std_dev} {risk}");
        }
    });
}

#[test]
fn the_expected_profit_is_never_below_the_worst_case() {
    for_seeds(2000, |random| {
        let (item, order) = (item_with_rules(random), f64::from(random.u8(0..30)));
        assert!(item.profit(order, Expected) >= item.profit(order, WorstCase) - 1e-8);
    });
}
