use super::mean_order::order_the_mean;
use super::trial::Trial;
use super::*;
use crate::forecast::{Brief, Calendar, FromSales, Need, Sales, Series, Step, Timing};
use crate::model::testing::*;
use crate::model::{Item, Limits};
use crate::solve::plan::Method;

fn sales(periods: usize, series: &[Vec<f64>]) -> Sales {
    let series = series.iter().map(|sold| Series { sold: sold.clone(), ..Series::default() });
    Sales { periods, series: series.collect(), promotions: Vec::new() }
}

fn brief(items: usize, seen: usize, timing: Timing) -> Brief {
    let selling = if let Timing::Dated { calendar, .. } = timing {
        Some(calendar.period(seen))
    } else {
        None
    };
    let need = Need {
        from_sales: FromSales::Everything,
        growth: None,
        stock: 0.0.into(),
        selling,
        reach: None,
    };
    Brief { needs: vec![need; items], timing, seen }
}

#[test]
fn later_periods_never_change_an_earlier_plan() {
    for_seeds(40, |random| {
        let items: Vec<Item> = (0..5).map(|_| section_6_item(random)).collect();
        let limits = budget(5000.0);
        let series: Vec<Vec<f64>> =
            (0..5).map(|at| (3 * at..70).map(|_| f64::from(random.u8(20..90))).collect()).collect();
        let back = random.usize(1..64);
        let mut changed = series.clone();
        for sold in changed.iter_mut().flat_map(|series| series.iter_mut().rev().take(back)) {
            *sold = f64::from(random.u8(..));
        }
        let calendar = Calendar { first: jiff::civil::date(2024, 1, 1), step: Step::WEEK };
        let dated = Timing::Dated { calendar, counted_on: calendar.period(70).from };
        let brief = brief(5, 70, if random.bool() { dated } else { Timing::default() });
        let orders = |series| {
            let (buy, sales) = (buy(&items, &limits), &sales(70, series));
            let trial = Trial::new(
                Replay { buy, method: Method::Best, sales, brief: &brief, reorder: None },
                Some(6),
                back,
            )
            .unwrap();
            [trial.given, trial.worst_case, trial.history, trial.mean]
        };
        assert_eq!(orders(&series), orders(&changed));
        assert!(orders(&series)[0].iter().any(|&order| order > 0.0));
    });
}

#[test]
fn scores_each_policy_on_what_then_sold() {
    let (items, limits) = ([plain(4.0, 10.0, 1.0, 2.0, 0.0, 0.0)], Limits::default());
    let (sales, brief) =
        (&sales(4, &[vec![10.0, 10.0, 10.0, 4.0]]), &brief(1, 4, Timing::default()));
    let total =
        Replay { buy: buy(&items, &limits), method: Method::Best, sales, brief, reorder: None }
            .all(2)
            .total();
    // Ten are bought twice. They all sell, and then four sell and six are salvaged.
    assert_eq!([total.given, total.worst_case, total.history, total.mean], [66.0; 4]);
    assert_eq!([total.given_expected, total.given_floor, total.floor], [120.0; 3]);
}

#[test]
fn orders_that_cover_several_periods_do_not_overlap() {
    let (limits, sales, brief) =
        (Limits::default(), &sales(12, &[]), &brief(0, 12, Timing::Average { cover: 3 }));
    assert_eq!(
        Replay { buy: buy(&[], &limits), method: Method::Best, sales, brief, reorder: None }
            .past_orders(5),
        [6, 3]
    );
}

#[test]
fn the_mean_is_scaled_down_to_the_budget() {
    let items = [plain(1.0, 2.0, 0.0, 0.0, 100.0, 5.0), plain(2.0, 3.0, 0.0, 0.0, 50.0, 5.0)];
    assert_eq!(order_the_mean(buy(&items, &budget(100.0)), &[]), Some(vec![50.0, 25.0]));
}

#[test]
fn a_large_buys_backtest_is_scaled_up_to_about_what_the_whole_earns() {
    let random = &mut fastrand::Rng::with_seed(5);
    let items: Vec<Item> = (0..6000).map(|_| section_6_item(random)).collect();
    let sold = |item: &Item| (0..16).map(|_| item.demand.mean * (0.5 + random.f64())).collect();
    let sales = &sales(16, &items.iter().map(sold).collect::<Vec<Vec<f64>>>());
    let (limits, brief) = (budget(12e6), &brief(6000, 16, Timing::default()));
    let replay =
        Replay { buy: buy(&items, &limits), method: Method::Best, sales, brief, reorder: None };
    let sampled = replay.recent().unwrap();
    let whole = replay.score(None, &replay.past_orders(DEFAULT_WINDOW));
    assert!(sampled.is_sampled && sampled.periods.len() == whole.periods.len());
    assert!((sampled.total().given / whole.total().given - 1.0).abs() < 0.03);
}
