//! Item rules and shared limits, from the workbook to the reasons and refusals.

use crate::support::*;

fn whys(outcome: &buyplan::Outcome) -> Vec<String> {
    json(outcome)["items"]
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item["why"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn example_4_as_json() {
    let plan = json(&plan(&sample("example-4.xlsx")));
    for (field, value) in [
        ("budget", 80_000.0),
        ("spend", 66_566.8),
        ("worst_case_profit", 22_623.7),
        ("upper_bound", 22_623.7),
        ("certain_demand_profit", 33_470.0),
        ("penalty_not_counted", 12_000.0),
    ] {
        assert_near(&plan[field], value, 0.005);
    }
    assert_near(&plan["published"]["dropped"][0]["multiplier"], 0.4375, 5e-5);
    assert!(plan["history_profit"].is_null() && plan["items"][0]["reorder_level"].is_null());
    assert_eq!(
        (&plan["format"], &plan["method"], &plan["items"][2]["ideal_order"]),
        (&1.into(), &"best".into(), &1207.into())
    );
}

#[test]
fn the_papers_examples_under_both_methods() {
    let cases: [(&str, &[f64]); 4] = [
        ("example-1.xlsx", &[968.0, 925.0]),
        ("example-2.xlsx", &[86.0, 0.0]),
        ("example-3.xlsx", &[1076.0, 1041.0]),
        ("example-4.xlsx", &EXAMPLE_4),
    ];
    for (name, expected) in cases {
        for method in ["best", "published"] {
            assert_eq!(orders(&plan_with(&sample(name), &[("Method", method)])), expected);
        }
    }
    assert_near(
        &json(&plan(&sample("example-2.xlsx")))["items"][0]["reorder_level"],
        882.001,
        5e-4,
    );
}

#[test]
fn published_refuses_other_rules_by_name() {
    let outcome = plan_with(
        &with_budget(&table_1_with("Pack size|On hand\n6\n|10")),
        &[("Method", "published")],
    );
    assert_mentions(&outcome, true, &["Items!H2", "Pack size", "Items!I3", "On hand"]);
}

#[test]
fn each_rule_has_its_reason() {
    let items = "Item|Unit cost|Price|Mean demand|Std dev|Min order|Max order|Min fill rate|On hand|Order cost|Pack size|Fixed order\n\
        a|4|10|120|0|500\nb|4|10|120|0|130\nc|4|10|120|0||100\nd|4|5|120|30|||0.9\ne|4|10|120|0||||200\nf|4|10|120|0|||||900\n\
        g|4|10|120|0\nh|4|10|2|0||||||24\ni|4|10|120|0|||||||7\nj|4|10|1.2|0||||||0.1\nk|4|5|10|30";
    let outcome = plan(&book(&[
        ("Items", items),
        ("Price breaks", "Item|From quantity|Unit cost\ng|130|3"),
        BUDGET,
    ]));
    let expected = [
        "Not bought: the minimum of 500 is far above the demand of 120",
        "Buy 130: the minimum of 130",
        "the maximum is 100",
        "needed to meet 90%",
        "the stock of 200 is enough",
        "order cost of 900.00",
        "Buy 130: reaches the price break",
        "a pack of 24",
        "Fixed at 7",
        "Buy 1.2 for a demand of 1.2",
        "give or take 30",
    ];
    whys(&outcome)
        .iter()
        .zip(expected)
        .for_each(|(why, text)| assert!(why.contains(text), "{why}"));
    assert_eq!(
        whys(&plan_with(&sample("example-4.xlsx"), &[("Budget", "30000")]))[0],
        "Cut from 968 to 854 to fit the budget: one more would earn 16.42"
    );
}

#[test]
fn an_empty_plan_says_why() {
    for (budget, text) in [
        ("0", "the budget is 0"),
        ("4", "too small for any item"),
        ("20", "no order would add to the profit"),
    ] {
        let outcome = plan_with(&sample("example-4.xlsx"), &[("Budget", budget)]);
        assert_mentions(&outcome, false, &[text]);
        assert_eq!(orders(&plan(&written(&outcome))), [0.0; 4]);
    }
}

#[test]
fn forced_orders_beyond_the_budget_are_named_with_what_they_need() {
    assert_refused(
        &with_budget(&table_1_with("Fixed order\n2000\n1000")),
        &["Settings!B1", "\"Parka\", \"Gilet\"", "95,200.00", "Items!H2"],
    );
    assert_refused(
        &with_budget(&table_1_with("Min fill rate|Max order\n0.95|100")),
        &["Items!H2", "Min fill rate"],
    );
}

const GROUPED: &str = "Item|Unit cost|Price|Salvage|Mean demand|Std dev|Category|Supplier|Unit size|Fixed order\n\
    a|10|30|8|100|0|Winter Coats|Acme|1\nb|10|20|0|100|0|wintercoats|Bolt|1\nc|10|12|0|100|0||Cog|4";

#[test]
fn categories_capacity_and_suppliers_work_with_no_budget() {
    let categories = plan(&book(&[
        ("Items", GROUPED),
        ("Categories", "Category|Budget\nWINTER  COATS|1500\nitems|200\nHats|5"),
    ]));
    assert_eq!(orders(&categories), [100.0, 50.0, 20.0]);
    assert_mentions(&categories, false, &["No item has the category \"Hats\""]);
    assert!(whys(&categories)[1].contains("the WINTER  COATS budget"));

    let capacity = plan_with(&book(&[("Items", GROUPED)]), &[("Capacity", "240")]);
    assert_eq!(orders(&capacity), [100.0, 100.0, 10.0]);
    assert!(whys(&capacity)[2].contains("the capacity"));
    assert_near(&json(&capacity)["limits"][0]["gain"], 12.0, 1e-9);
    assert_mentions(
        &plan_with(&with_budget(&table_1()), &[("Capacity", "240")]),
        true,
        &["Unit size is missing"],
    );

    let suppliers = plan(&book(&[
        ("Items", GROUPED),
        ("Suppliers", "Supplier|Order cost|Min order value\nAcme|50|1500\nBolt||5000\nCog|300"),
    ]));
    assert_eq!(
        (orders(&suppliers), suppliers.spend(), suppliers.worst_case_profit()),
        (vec![150.0, 0.0, 0.0], Some(1550.0), Some(1850.0))
    );
    assert_eq!(whys(&suppliers)[0], "Raised from 100 to 150 to reach Acme's minimum of 1,500.00");
    assert!(Opened::result_of(&suppliers).text("Orders").contains("Supplier's order cost"));
}

#[test]
fn only_the_limits_that_conflict_are_named() {
    let items = "Item|Unit cost|Price|Mean demand|Std dev|Supplier|Unit size|Fixed order\na|10|30|100|0|Acme|1|10\nb|10|30|100|0|Acme|1";
    let outcome = plan(&book(&[
        ("Items", items),
        ("Suppliers", "Supplier|Min order value\nAcme|1000"),
        ("Settings", "Budget|5000\nCapacity|50"),
    ]));
    assert_mentions(
        &outcome,
        true,
        &["the capacity (50) together with the minimum of Acme (1,000.00)"],
    );
    assert!(!messages(&outcome).contains("budget"));
}

#[test]
fn a_large_buy_has_a_true_curve_from_one_sweep() {
    let mut random = fastrand::Rng::with_seed(3);
    let rows = (0..5000).map(|number| {
        format!("\n{number},{},{},100,{}", random.u8(30..50), random.u8(60..99), random.u8(5..30))
    });
    let text =
        rows.fold("Item,Unit cost,Price,Mean demand,Std dev".to_owned(), |all, row| all + &row);
    let result = Opened::result_of(&plan_with(text.as_bytes(), &[("Budget", "9000000")]));
    let number = |row, col| {
        calamine::DataType::as_f64(&result.sheet("Budget curve").cells[&(row, col)].0).unwrap()
    };
    assert!(
        (5..26)
            .all(|row| number(row, 0) > number(row - 1, 0) && number(row, 2) > number(row - 1, 2))
    );
    let profit = plan_with(text.as_bytes(), &[("Budget", &number(10, 0).to_string())])
        .worst_case_profit()
        .unwrap();
    assert!((profit / number(10, 2) - 1.0).abs() < 1e-6);
}

#[test]
fn a_large_buy_of_items_that_tie_has_an_even_and_true_curve() {
    let rows = (0..5000).map(|number| format!("\n{number},10,{},100,0", 15 + 5 * (number % 2)));
    let text =
        rows.fold("Item,Unit cost,Price,Mean demand,Std dev".to_owned(), |all, row| all + &row);
    let result = Opened::result_of(&plan_with(text.as_bytes(), &[("Budget", "3333000")]));
    let number = |row, col| {
        calamine::DataType::as_f64(&result.sheet("Budget curve").cells[&(row, col)].0).unwrap()
    };
    for row in 5..24 {
        let spend = number(row, 1);
        assert!((1.0..=300_000.0).contains(&(spend - number(row - 1, 1))), "row {row}");
        // The first 2.5 million earn their cost again, and the rest half of it.
        assert_eq!(number(row, 2), spend.min(2.5e6) + 0.5 * (spend - 2.5e6).max(0.0));
    }
}
