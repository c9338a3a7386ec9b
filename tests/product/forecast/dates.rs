//! Selling dates, lead times, and periods placed in time.

use super::*;

#[test]
fn a_lead_time_comes_from_the_item_then_its_supplier_then_settings() {
    let items = "Item|Unit cost|Price|Supplier|Lead time|Like item\na|5|10|Acme|7\nb|5|10|Acme||a\nc|5|10|Zeta||a\nd|5|10|Acme|6 weeks|a";
    let suppliers = [("Suppliers", "Supplier|Lead time (weeks)\nAcme|3\nZeta")];
    let outcome = forecast_with(items, &steady(), &(weeks(42, 45) + "\nLead time|14"), &suppliers);
    assert_eq!(orders(&outcome), [80.0, 40.0, 60.0, 0.0]);
    assert_why(&outcome, 1, "miss the days before 2024-10-28");
    assert_why(&outcome, 3, "after selling ends");
    assert_mentions(&outcome, false, &["\"d\" would arrive after"]);
    assert!(Opened::result_of(&outcome).text("Orders").contains("Acme. Order by 2024-10-07"));
    assert_eq!(orders(&plan(&written(&outcome))), orders(&outcome));
}

#[test]
fn a_lead_time_alone_asks_for_a_forecast() {
    let items = "Item|Unit cost|Price|On hand|Committed|On order\na|5|10|70|15|5";
    let outcome =
        forecast(items, &steady(), "Budget|9000\nLead time (weeks)|2\nPeriods to cover|3");
    assert_eq!(
        (orders(&outcome), &json(&outcome)["selling_from"]),
        (vec![40.0], &"2024-10-21".into())
    );
    assert_eq!(json_afresh(&plan(&written(&outcome))), json(&outcome));
}

#[test]
fn typed_demand_that_arrives_too_late_is_not_bought() {
    let items =
        "Item|Unit cost|Price|Mean demand|Std dev|Lead time\na|5|10|50|0|10\nb|5|10|50|0|90";
    let settings = weeks(3, 6) + "\nStock counted on|2024-01-01";
    let outcome = plan(&book(&[("Items", items), ("Settings", &settings)]));
    assert_eq!(orders(&outcome), [50.0, 0.0]);
    assert!(Opened::result_of(&outcome).text("Orders").contains("Order by 2024-01-05"));
}

#[test]
fn stock_runs_down_from_the_day_of_its_count() {
    let items = "Item|Unit cost|Price|On hand\na|5|10|100";
    for (counted, stock) in [(monday(43), 80), (monday(40), 20), (monday(30), 0)] {
        let outcome =
            forecast(items, &steady(), &format!("{}\nStock counted on|{counted}", weeks(44, 49)));
        assert_eq!(field(&outcome, 0, "stock_at_start"), stock);
    }
}

#[test]
fn sales_after_the_start_of_selling_are_not_used() {
    let history = weekly([20; 30].into_iter().chain([900; 10]));
    let outcome =
        forecast(ITEM, &history, &format!("{}\nStock counted on|{}", weeks(31, 33), monday(31)));
    assert_eq!(orders(&outcome), [60.0]);
    assert_mentions(&outcome, false, &["from 2024-07-29 on were not used"]);
    let begun = forecast(ITEM, &steady(), &weeks(39, 42));
    assert_eq!(orders(&begun), [40.0]);
    assert_mentions(&begun, false, &["the days that are left"]);
}

#[test]
fn bad_dates_and_lead_times_are_refused_in_their_cells() {
    for (items, settings, texts) in [
        (ITEM, selling(monday(45), monday(44)), ["Settings!B3", "before"]),
        (ITEM, "Selling from|01/02/2025".to_owned(), ["Settings!B1", "day or the month"]),
        (ITEM, "Selling from|2025-02-30".to_owned(), ["Settings!B1", "not a date"]),
        (ITEM, selling(monday(45), date(2125, 1, 1)), ["Settings!B3", "over ten years"]),
        (ITEM, "Lead time|-3".to_owned(), ["Settings!B1", "negative"]),
        (
            "Item|Unit cost|Price|Lead time\na|5|10|-3",
            "Budget|5".to_owned(),
            ["Items!D2", "negative"],
        ),
        ("Item|Unit cost|Price|Growth\na|5|10|1.1", weeks(41, 41), ["Items!D2", "% sign"]),
        ("Item|Unit cost|Price|Growth\na|5|10|-150%", weeks(41, 41), ["Items!D2", "-100%"]),
    ] {
        assert_mentions(&forecast(items, &steady(), &settings), true, &texts);
    }
}

#[test]
fn a_month_as_selling_until_lasts_to_its_end() {
    let plan = json(&forecast(ITEM, &steady(), "Selling from|14/10/2024\nSelling until|Nov 2024"));
    assert_eq!([&plan["selling_from"], &plan["selling_until"]], ["2024-10-14", "2024-11-30"]);
}

#[test]
fn periods_with_no_year_end_before_selling_starts() {
    let months = "Item|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec\na|10|10|10|10|10|10|10|10|10|10|10|90";
    assert_order_within(
        &forecast(ITEM, months, &selling(date(2026, 12, 1), date(2026, 12, 31))),
        75.0,
        95.0,
    );
    assert_order_within(
        &forecast(ITEM, months, &selling(date(2026, 3, 1), date(2026, 3, 31))),
        9.0,
        14.0,
    );
    assert_mentions(&forecast(ITEM, months, "Budget|900"), false, &["clear season"]);
    let by_week: String = (1..=10).map(|week| format!("\na|Week {week}|20")).collect();
    let stocked = "Item|Unit cost|Price|On hand\na|5|10|50";
    let outcome = forecast(stocked, &format!("Item|Period|Quantity{by_week}"), &weeks(13, 14));
    assert_eq!(orders(&outcome), [30.0]);
    assert_mentions(&outcome, false, &["taken to end on 2024-03-10"]);
}

#[test]
fn periods_that_cannot_be_placed_give_the_average() {
    for history in ["Item|P1|P2|P3\na|20|20|20", "Item|Jul 5|Jul 12|Jul 19\na|20|20|20"] {
        let outcome = forecast(ITEM, history, &(weeks(41, 43) + "\nPeriods to cover|2"));
        assert_eq!(
            (orders(&outcome), &json(&outcome)["optimised_for"]),
            (vec![40.0], &"worst case".into())
        );
        assert_mentions(&outcome, false, &["cannot be placed in time"]);
    }
}

#[test]
fn every_rhythm_of_dates_gives_the_same_rate() {
    let list = |heading: &str, days: &mut dyn Iterator<Item = (Date, u32)>| {
        format!(
            "Item|{heading}|Quantity{}",
            days.map(|(day, sold)| format!("\na|{day}|{sold}")).collect::<String>()
        )
    };
    let retail_months = [1, 5, 9, 14, 18, 22, 27, 31, 35, 40]
        .windows(2)
        .map(|pair| (monday(pair[0] + 1), 21 * (pair[1] - pair[0]) as u32));
    for (history, period) in [
        (daily(280, |_| 3), ""),
        (daily(278, |_| 3), "\nPeriod|week"),
        (daily(276, |_| 3), "\nPeriod|week"),
        (daily(280, |_| 3), "\nPeriod|day"),
        (list("Week ending", &mut (1..=40).map(|week| (sunday(week), 21))), ""),
        (list("Date", &mut (1..=39).step_by(2).map(|week| (monday(week), 42))), ""),
        (list("Date", &mut retail_months.clone()), ""),
    ] {
        let outcome = forecast(ITEM, &history, &(weeks(41, 44) + period));
        assert_near(&field(&outcome, 0, "mean"), 84.0, 1e-6);
    }
}

#[test]
fn a_week_with_no_rows_is_still_a_week() {
    let sparse: String = (1..=40)
        .filter(|week| week % 4 < 2)
        .map(|week| format!("\na|{}|20", monday(week)))
        .collect();
    let outcome = forecast(ITEM, &format!("Item|Date|Quantity{sparse}"), &weeks(41, 44));
    assert_near(&field(&outcome, 0, "mean"), 40.0, 4.0);
    let slip = steady().replacen("2024-01-01", "2023-01-02", 1);
    assert_mentions(
        &forecast(ITEM, &slip, &weeks(41, 44)),
        false,
        &["no sales at all from 2023-01-09"],
    );
}

#[test]
fn a_closed_sunday_does_not_shorten_the_last_week() {
    let open = (0..279)
        .filter(|day| day % 7 < 6)
        .map(|day: i64| format!("\na|{}|5", monday(1).saturating_add(day.days())));
    let history = format!("Item|Date|Quantity{}", open.collect::<String>());
    assert_eq!(orders(&forecast(ITEM, &history, &(weeks(41, 44) + "\nPeriod|week"))), [120.0]);
}
