//! One of a series of orders. Cost is 5 and price 10, and 20 sold in each of the last 40 weeks.

mod known_optimum;
mod results;
mod worked_cases;

use buyplan::Outcome;
use jiff::ToSpan;
use jiff::civil::{Date, date};

use crate::support::*;

const RHYTHM: &str = "Lead time|21\nOrder every|14";

/// Day 0 is today, which is the day after the history.
fn day(number: i64) -> Date {
    date(2024, 10, 7).saturating_add(number.days())
}

fn weekly(sold: impl Fn(i64) -> u32) -> String {
    (0..40).fold("Item|Date|Quantity".to_owned(), |rows, week| {
        format!("{rows}\na|{}|{}", day(7 * (week - 40)), sold(week))
    })
}

fn shop(
    headings: &str,
    cells: &str,
    history: &str,
    settings: &str,
    more: &[(&str, &str)],
) -> Vec<u8> {
    let items = format!("Item|Unit cost|Price|{headings}\na|5|10|{cells}");
    book(
        &[&[("Items", &*items), ("Sales history", history), ("Settings", settings)], more].concat(),
    )
}

fn steady(headings: &str, cells: &str, settings: &str, more: &[(&str, &str)]) -> Outcome {
    plan(&shop(headings, cells, &weekly(|_| 20), &format!("{RHYTHM}\n{settings}"), more))
}

fn open_order(units: u32, due: i64) -> String {
    format!("Item|Quantity|Due\na|{units}|{}", day(due))
}

/// Typed demand, with most of the rules that the formulas must follow.
pub fn with_mixed_rules() -> Outcome {
    let items = "Item|Unit cost|Price|Salvage|Shortage penalty|Mean demand|Std dev|On hand|On order|Committed|Pack size|Yield|Shelf life|Supplier\n\
        a|5|10|1|2|40|12|30|20||6|||North\nb|2|5|||100|40|0||15||90%||North\nc|1|3|0.2||60|15|40|||||20|South\nd|8|9|||3|2|90||||||South";
    let (suppliers, breaks) = (
        "Supplier|Order cost|Order every\nNorth|20\nSouth||7",
        "Item|From quantity|Unit cost\nb|300|1.8",
    );
    let settings = format!("{RHYTHM}\nBudget|1200\nStock counted on|{}", day(0));
    plan(&book(&[
        ("Items", items),
        ("Suppliers", suppliers),
        ("Price breaks", breaks),
        ("Settings", &settings),
    ]))
}

#[test]
fn typed_demand_is_for_one_interval() {
    let items = "Item|Unit cost|Price|On hand|Mean demand|Std dev|Order every|Supplier\na|5|10|70|40|0\nb|5|10|60|20|0|1 week\nc|5|10|60|80|0||Slow";
    let outcome = plan(&book(&[
        ("Items", items),
        ("Settings", RHYTHM),
        ("Suppliers", "Supplier|Order every\nSlow|28"),
    ]));
    assert_eq!((orders(&outcome), messages(&outcome)), (vec![30.0, 20.0, 80.0], String::new()));
}

#[test]
fn owed_units_are_ordered_and_lost_ones_are_not() {
    assert_eq!(orders(&steady("On hand|Committed", "10|25", "", &[])), [55.0]);
}

#[test]
fn a_planned_promotion_in_the_window_is_ordered_for() {
    let promotions = format!("From|Until|Uplift\n{}|{}|100%", day(21), day(27));
    assert!(
        (60.0..=90.0)
            .contains(&orders(&steady("On hand", "0", "", &[("Promotions", &promotions)]))[0])
    );
}

#[test]
fn a_monthly_budget_is_shared_over_the_days_that_are_left() {
    // 25 days of October are left, and the order covers 14 of them.
    let placed = format!(
        "Item|Quantity|Due|Ordered on\na|10|{}|{}\na|10|{}|{}",
        day(3),
        day(-2),
        day(4),
        day(-20)
    );
    let outcome = steady("On hand", "0", "Monthly budget|300", &[("Open orders", &placed)]);
    assert_near(&json(&outcome)["budget"], 250.0 * 14.0 / 25.0, 0.01);
    assert_eq!(orders(&outcome), [28.0]);
    assert_eq!(orders(&steady("On hand", "0", "Monthly budget|300\nBudget|50", &[])), [10.0]);
}

#[test]
fn a_suppliers_minimum_is_filled_with_what_sells_soonest() {
    let items =
        "Item|Unit cost|Price|Mean demand|Std dev|Supplier\nfast|5|10|40|0|S\nslow|5|10|4|0|S";
    let bought = orders(&plan(&book(&[
        ("Items", items),
        ("Settings", RHYTHM),
        ("Suppliers", "Supplier|Min order value\nS|880"),
    ])));
    assert!(
        bought[0] + bought[1] >= 176.0 && (7.0..14.0).contains(&(bought[0] / bought[1])),
        "{bought:?}"
    );
}

#[test]
fn weeks_in_a_heading_survive_a_result() {
    let items = "Item,Unit cost,Price,Mean demand,Std dev,Order every (weeks),Shelf life (weeks)\na,5,10,40,0,2,1\n";
    let outcome = plan_with(items.as_bytes(), &[("Lead time", "7")]);
    assert_eq!((orders(&outcome), orders(&plan(&written(&outcome)))), (vec![20.0], vec![20.0]));
}

#[test]
fn a_longer_shelf_life_never_raises_the_order() {
    let rows: String = (7..=10).map(|life| format!("\nlife {life}|5|10|70|0|200|{life}")).collect();
    let items = format!("Item|Unit cost|Price|Mean demand|Std dev|On hand|Shelf life{rows}");
    let outcome = plan(&book(&[("Items", &items), ("Settings", "Order every|7\nLead time|0")]));
    assert_eq!(orders(&outcome), [70.0, 60.0, 50.0, 40.0]);
    assert_mentions(&outcome, false, &["\"life 7\" was taken to have expired"]);
    assert_warned(&book(&[("Items", &items), ("Settings", "Order every|7")]), &["No Lead time"]);
}

#[test]
fn faults_name_their_cells() {
    assert_mentions(&steady("Shelf life", "0", "", &[]), true, &["Items!D2", "must be above 0"]);
    assert_mentions(&steady("Order every", "-7", "", &[]), true, &["Items!D2", "must be above 0"]);
    assert_refused(
        &shop("On hand", "0", &weekly(|_| 20), "Order every|0", &[]),
        &["Settings!B1", "must be above 0"],
    );
    assert_mentions(
        &steady("On hand", "0", "Method|published", &[]),
        true,
        &["published", "Order every"],
    );
    for (row, cell) in [("zz|5|2024-10-20", "Open orders!A2"), ("a|5|soonish", "Open orders!C2")] {
        let found = messages(&steady(
            "On hand",
            "0",
            "",
            &[("Open orders", &format!("Item|Quantity|Due\n{row}\na|1|2024-10-21"))],
        ));
        assert!(found.contains(cell), "{found}");
    }
    assert_mentions(
        &steady("On hand", "0", &format!("Stock counted on|{}", day(90)), &[]),
        false,
        &["long before the stock was counted"],
    );
}
