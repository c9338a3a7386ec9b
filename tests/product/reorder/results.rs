//! What the result of a repeated order shows.

use buyplan::{Job, Options};

use super::*;

#[test]
fn the_result_never_speaks_of_a_season_and_plans_again_as_it_was() {
    for outcome in [plan(&sample("weekly-order.xlsx")), with_mixed_rules()] {
        let result = Opened::result_of(&outcome);
        for sheet in ["Summary", "Items", "Orders", "Risk", "Stock", "Schedule"] {
            assert!(!result.text(sheet).contains("season"), "{}", result.text(sheet));
        }
        assert_eq!(orders(&plan(&written(&outcome))), orders(&outcome));
    }
}

#[test]
fn the_schedule_repeats_a_steady_order() {
    let plan = json(&steady("On hand", "70", "", &[]));
    let rounds = plan["schedule"].as_array().unwrap().iter().take(3);
    let rounds: Vec<_> = rounds
        .map(|round| (round["date"].as_str().unwrap().to_owned(), round["spend"].as_f64().unwrap()))
        .collect();
    assert_eq!(
        rounds,
        [(0, 150.0), (14, 200.0), (28, 200.0)]
            .map(|(number, spend)| (day(number).to_string(), spend))
    );
}

#[test]
fn stock_lists_what_the_order_cannot_put_right() {
    let sheet = |on_hand, units, due| {
        Opened::result_of(&steady(
            "On hand",
            on_hand,
            "",
            &[("Open orders", &open_order(units, due))],
        ))
        .text("Stock")
    };
    let short = sheet("20", 50, 14);
    assert!(
        short.contains("will lose 100 of margin") && short.contains("would save 100"),
        "{short}"
    );
    let long = sheet("1000", 500, 77);
    assert!(long.contains("would free 2,500") && long.contains("3,200 is tied up"), "{long}");
}

#[test]
fn the_backtest_carries_the_stock_beside_a_rule() {
    let backtest = json(&Job::read(&sample("weekly-order.xlsx"), &Options::default()).backtest(13));
    let [own, rule] =
        ["given", "days_of_cover"].map(|policy| backtest["profit"][policy].as_f64().unwrap());
    assert!(
        own > 0.98 * rule && rule > 0.0 && backtest["periods"].as_u64() >= Some(8),
        "{backtest}"
    );
}

#[test]
fn a_buyer_who_said_nothing_of_leftovers_is_shown_the_choice_first() {
    let history = weekly(|week| 10 + (week * 7 % 20) as u32);
    let summary = |headings, cells| {
        Opened::result_of(&plan(&shop(headings, cells, &history, "Budget|9000", &[])))
            .text("Summary")
    };
    let silent = summary("On hand", "0");
    assert!(silent.contains("Keeps") && silent.contains("Order every"), "{silent}");
    assert!(!summary("Salvage", "1").contains("Order every"));
}
