use super::*;
use crate::model::Limits;
use crate::model::testing::*;

#[test]
fn later_periods_never_change_an_earlier_plan() {
    for_seeds(40, |random| {
        let items: Vec<Item> = (0..5).map(|_| section_6_item(random)).collect();
        let limits = budget(5000.0);
        let series: Vec<Vec<f64>> =
            (0..5).map(|at| (3 * at..20).map(|_| f64::from(random.u8(20..90))).collect()).collect();
        let start = random.usize(6..20);
        let mut changed = series.clone();
        for sold in changed.iter_mut().flat_map(|series| series.iter_mut().rev().take(20 - start)) {
            *sold = f64::from(random.u8(..));
        }
        let orders = |series| {
            let trial = Trial::new(
                buy(&items, &limits),
                Sales { series, period_count: 20, cover: 1 },
                6,
                start,
            )
            .unwrap();
            [trial.worst_case, trial.history, trial.mean]
        };
        assert_eq!(orders(&series), orders(&changed));
        assert!(orders(&series)[0].iter().any(|&order| order > 0.0));
    });
}

#[test]
fn scores_each_policy_on_what_then_sold() {
    let items = [plain(4.0, 10.0, 1.0, 2.0, 0.0, 0.0)];
    let series = [vec![10.0, 10.0, 10.0, 4.0]];
    let sales = Sales { series: &series, period_count: 4, cover: 1 };
    let backtest = run(buy(&items, &Limits::default()), sales, 2, &sales.order_starts(2));
    // Ten are bought twice. They all sell, and then four sell and six are salvaged.
    assert_eq!(
        backtest.total(),
        Earnings { floor: 120.0, worst_case: 66.0, history: 66.0, mean: 66.0 }
    );
}

#[test]
fn orders_that_cover_several_periods_do_not_overlap() {
    assert_eq!(Sales { series: &[], period_count: 12, cover: 3 }.order_starts(5), [6, 9]);
}

#[test]
fn the_mean_is_scaled_down_to_the_budget() {
    let items = [plain(1.0, 2.0, 0.0, 0.0, 100.0, 5.0), plain(2.0, 3.0, 0.0, 0.0, 50.0, 5.0)];
    assert_eq!(order_the_mean(buy(&items, &budget(100.0))), Some(vec![50.0, 25.0]));
}
