//! The result of a forecast, and its backtest.

use buyplan::{Job, Options};

use super::*;

#[test]
fn a_result_dropped_in_again_gives_the_same_plan() {
    let first = plan(&sample("christmas-forecast.xlsx"));
    let second = plan(&written(&first));
    assert_eq!((json_afresh(&second), messages(&first)), (json(&first), String::new()));
    let result = Opened::result_of(&second);
    assert_eq!(result.names(), Opened::result_of(&first).names());
    for text in ["The whole buy", "Decorations", "Scented tin", "2027-11-01 to 2027-12-26"] {
        assert!(result.text("Forecast").contains(text), "{text}");
    }
    let cell = |name| result.cell("Items", "CA-1", name).0;
    for (column, name) in [
        ("Forecast", "mean"),
        ("Forecast low", "demand_low"),
        ("Stock at start", "stock_at_start"),
        ("Expected profit", "expected_profit"),
    ] {
        assert_near(
            &field(&first, 7, name),
            calamine::DataType::as_f64(&cell(column)).unwrap(),
            1e-9,
        );
    }
}

#[test]
fn a_forecast_in_a_result_is_not_taken_for_typed_demand() {
    let first = written(&forecast(ITEM, &steady(), &weeks(41, 43)));
    assert_eq!(orders(&plan_with(&first, &[("Selling until", "2024-10-13")])), [20.0]);
}

#[test]
fn a_plan_from_typed_demand_shows_nothing_of_forecasts() {
    let result = Opened::result_of(&plan(&sample("example-4.xlsx")));
    assert!(!result.names().contains(&"Forecast") && !result.text("Items").contains("Forecast"));
    assert!(result.text("Items").contains("Expected profit"));
}

/// The profit that the real plan earns in the last weeks, when it is made from the weeks before.
fn earned_by_the_real_plan(sold: &[u32], lead: usize, cover: usize, settings: &str) -> f64 {
    let seen = sold.len() - lead - cover;
    let order = orders(&forecast(ITEM, &weekly(sold[..seen].to_vec()), settings))[0];
    let demand: u32 = sold[seen + lead..].iter().sum();
    10.0 * order.min(f64::from(demand)) - 5.0 * order
}

#[test]
fn the_backtest_scores_the_plan_that_the_buyer_would_have_been_given() {
    let mut random = fastrand::Rng::with_seed(3);
    let sold: Vec<u32> =
        (0..104).map(|week| random.u32(10..30) + if week % 52 >= 44 { 60 } else { 0 }).collect();
    let last_order = |settings: &str| {
        let bytes =
            book(&[("Items", ITEM), ("History", &weekly(sold.clone())), ("Settings", settings)]);
        let report = json(&Job::read(&bytes, &Options::default()).backtest(13));
        let on_sheet = Opened::result_of(&plan(&bytes))
            .cell("Backtest", &monday(101).to_string(), "Planned like yours")
            .0;
        (report["by_period"].as_array().unwrap().last().unwrap()["profit"].clone(), on_sheet)
    };
    let (profit, on_sheet) = last_order(&weeks(107, 110));
    let earned = earned_by_the_real_plan(&sold, 2, 4, &weeks(101, 104));
    assert!(profit["forecast"] == earned && on_sheet == earned, "{profit} {on_sheet} {earned}");
    assert!(profit["worst_case"].as_f64().unwrap() < 0.8 * earned);

    let average = "Budget|9000\nPeriods to cover|4";
    let ((profit, on_sheet), earned) =
        (last_order(average), earned_by_the_real_plan(&sold, 0, 4, average));
    assert!(profit["forecast"].is_null() && profit["given"] == earned && on_sheet == earned);
    assert_ne!(profit["worst_case"], earned);
}

/// 100 on hand run down to 60 by the start, and 20 more are ordered for a demand of 80.
fn plan_that_runs_stock_down() -> Opened {
    let items = "Item|Unit cost|Price|On hand\na|5|10|100";
    let outcome = forecast(items, &steady(), &weeks(43, 46));
    assert_eq!(orders(&outcome), [20.0]);
    Opened::result_of(&outcome)
}

#[test]
fn a_figure_typed_over_an_estimate_is_not_lost_in_silence() {
    for (column, fix) in [("Stock at start", "On hand"), ("Forecast", "Growth")] {
        let outcome = plan(&plan_that_runs_stock_down().set("Items", "a", column, 0.0).save());
        assert_mentions(&outcome, false, &[&format!("typed over the {column} of \"a\""), fix]);
        assert_eq!(orders(&outcome), [20.0]);
    }
    let with_no_stock = Opened::result_of(&forecast(ITEM, &steady(), &weeks(43, 46)));
    for untouched in [plan_that_runs_stock_down(), with_no_stock] {
        assert!(!messages(&plan(&untouched.save())).contains("typed over"));
    }
}

#[test]
fn a_review_counts_sales_from_stock_that_was_forecast_to_be_gone() {
    for (sold, profit) in [(70.0, 600.0), (110.0, 1000.0), (500.0, 1100.0)] {
        let outcome =
            plan(&plan_that_runs_stock_down().set("Items", "a", "Actual sales", sold).save());
        assert_near(&json(&outcome)["review"]["profit"], profit, 1e-6);
        assert_eq!(messages(&outcome).contains("sold more than"), sold > 120.0);
        assert!(!messages(&outcome).contains("have changed"));
    }
}

#[test]
fn a_review_says_when_its_forecast_is_no_longer_the_plans() {
    let mut result = plan_that_runs_stock_down();
    let bytes = result.set("Items", "a", "Actual sales", 70.0).save();
    let later = monday(45).to_string();
    let outcome = plan_with(&bytes, &[("Stock counted on", &later)]);
    assert_mentions(&outcome, false, &["have changed since this plan was made"]);
}

#[test]
fn an_order_by_date_in_the_past_says_so() {
    let outcome = forecast(ITEM, &steady(), &format!("{}\nLead time|7", weeks(43, 46)));
    assert!(Opened::result_of(&outcome).text("Orders").contains("2024-10-14, which has passed"));
}
