//! Layouts, headings and values: an ordinary sheet gives the clean sheet's plan, or says why not.

use crate::support::*;

#[test]
fn headings_in_their_usual_spellings() {
    for header in [
        "Variant SKU|Cost per item|Retail Price|Clearance price|Lost sale cost|Forecast|Std. Deviation",
        " ITEM|Unit cost ($)|price [USD]|Salvage ($/unit)|shortage_penalty|Mean demand units|StdDev *",
        "Item i|c|p|s|l|μ|σ",
        "Item code|supply_price|SRP|Salvage value|Stockout cost|Demand (mean)|Demand (SD)",
        "SKU|PurchasePrice|Variant Price|Salvage|Penalty|Expected demand|Sigma",
    ] {
        assert_example_4(&with_budget(&format!("{header}\n{ROWS}")));
    }
}

#[test]
fn a_size_column_is_not_a_symbol_and_the_standard_name_wins() {
    let items = "SKU|Item|S|L|Cost|Unit cost|Price|Mean demand|Std dev\nx|Tee|5|5|99|4|10|100|0";
    let plan = json(&plan(&with_budget(items)));
    assert_eq!(
        (&plan["items"][0]["item"], &plan["spend"], &plan["worst_case_profit"]),
        (&"Tee".into(), &400.into(), &600.into())
    );
}

#[test]
fn equal_candidates_are_refused_until_the_columns_sheet_settles_them() {
    assert_refused(
        &with_budget(&table_1_with("SRP\n60").replace("|Price", "|Retail Price")),
        &["Items!H1", "SRP", "Retail Price"],
    );
    let items = table_1().replace("Unit cost|Price", "Price|List Price");
    assert_refused(&with_budget(&items), &["Unit cost", "List Price"]);
    assert_example_4(&book(&[
        ("Items", &items),
        BUDGET,
        ("Columns", "Field|Header\nUnit cost|Price\nPrice|List Price"),
    ]));
}

#[test]
fn units_that_change_the_meaning_are_refused() {
    for (plain, misleading) in [
        ("Salvage", "Salvage (%)"),
        ("Unit cost", "Unit cost (per case)"),
        ("Mean demand", "Mean demand (000s)"),
    ] {
        assert_refused(&with_budget(&table_1().replace(plain, misleading)), &[misleading]);
    }
    assert_refused(
        &book(&[("Items", &table_1()), ("Settings", "Budget (000s)|80")]),
        &["Settings!A1"],
    );
}

#[test]
fn near_misses_are_warned_of() {
    assert_warned(
        &with_budget(&table_1().replace("penalty", "penalti")),
        &["Items!E1", "Shortage penalti"],
    );
    assert_warned(
        &book(&[("Items", &table_1()), ("Settings", "Budgte|80000")]),
        &["Budgte", "No budget"],
    );
    assert_warned(
        &book(&[("Items", &table_1()), ("More", &table_1().replace("Price", "Tag")), BUDGET]),
        &["More!A1", "no Price column"],
    );
    assert_warned(
        &book(&[("Items", &table_1()), ("Copy", &table_1()), BUDGET]),
        &["Copy!A2", "more than one sheet"],
    );
    assert_warned(
        &book(&[("Items", &table_1()), ("Categoris", "x"), BUDGET]),
        &["looks like Categories"],
    );
}

#[test]
fn sections_totals_notes_and_repeated_headers_are_left_out_and_listed() {
    let rows: Vec<&str> = ROWS.lines().collect();
    let items = format!(
        "{HEADER}\nOuterwear\n{}\n{}\nTotal outerwear|60.1|90.3\n\n{HEADER}\n{}\n{}\nSubtotal|||||3500\n|||||5200\n* prices exclude VAT",
        rows[0],
        rows[1],
        rows[2],
        rows[3].replace("Socks", "Total Gym"),
    );
    assert_example_4(&with_budget(&items));
    let summary = Opened::result_of(&plan(&with_budget(&items))).text("Summary");
    assert!(
        ["row 2 \"Outerwear\"", "totals: row 5", "repeated headers: row 7"]
            .iter()
            .all(|text| summary.contains(text)),
        "{summary}"
    );
}

#[test]
fn a_second_table_with_other_columns_is_refused() {
    assert_refused(
        &with_budget(&format!(
            "{}\nItem|Price|Unit cost|Mean demand|Std dev\nHat|9|4|10|2",
            table_1()
        )),
        &["Items!A6", "second table"],
    );
}

#[test]
fn two_row_headers() {
    assert_example_4(&with_budget(&format!(
        "|||||Demand\n{}",
        table_1().replace("Mean demand", "Mean")
    )));
    assert_example_4(&with_budget(&format!(
        "Item|Unit|Selling|Salvage|Shortage|Mean|Std\n|cost|price||penalty|demand|dev\n{ROWS}"
    )));
    assert_example_4(&with_budget(&format!("{HEADER}\n|$|$|$|$|units|units\n{ROWS}")));
}

#[test]
fn the_header_is_found_under_any_titles_with_columns_in_any_order() {
    let mut random = fastrand::Rng::with_seed(5);
    let titles = [
        "Winter buy",
        "",
        "Prepared by|Buying",
        "Item|list",
        "Price|list 2026",
        "Season|2026",
        "All costs in USD",
    ];
    for _ in 0..150 {
        let mut order: Vec<usize> = (0..9).collect();
        random.shuffle(&mut order);
        let indent = "|".repeat(random.usize(..4));
        let mut lines: Vec<String> =
            (0..random.usize(..6)).map(|_| random.choice(titles).unwrap().to_owned()).collect();
        for (index, line) in
            table_1_with("Colour|Note\nred|x\nblue|\ngreen|y\nred|").lines().enumerate()
        {
            let line = if index == 0 && random.bool() {
                line.to_uppercase().replace(' ', "_")
            } else {
                line.to_owned()
            };
            let cells: Vec<&str> = line.split('|').collect();
            lines.push(
                indent.clone() + &order.iter().map(|&at| cells[at]).collect::<Vec<_>>().join("|"),
            );
            lines.extend(random.bool().then(String::new));
        }
        let bytes = with_budget(&lines.join("\n"));
        assert_example_4(&bytes);
        if random.u8(..10) == 0 {
            assert_example_4(&written(&plan(&bytes)));
        }
    }
}

#[test]
fn sheets_share_the_budget_and_hidden_ones_are_left_out() {
    let (coats, feet) = ROWS.split_at(ROWS.find("Boots").unwrap());
    let bytes = book(&[
        ("Coats", &format!("{HEADER}\n{coats}")),
        ("Feet", &format!("{HEADER}\n{feet}")),
        (".Old", &table_1()),
        BUDGET,
    ]);
    assert_example_4(&bytes);
    assert!(
        Opened::result_of(&plan(&bytes))
            .text("Summary")
            .contains("Sheet \"Old\"|This sheet was left out, as it is hidden.")
    );
}

#[test]
fn the_budget_is_found_wherever_it_is_labelled_and_survives_a_round_trip() {
    let items = table_1();
    let mut named = workbook(&[("Items", &items), ("Notes", "We may spend|80000")]);
    named.define_name("Budget", "=Notes!$B$1").unwrap();
    for bytes in [
        named.save_to_buffer().unwrap(),
        book(&[("Items", &format!("Budget:|80000\n\n{items}"))]),
        book(&[("Items", &format!("Total budget\n80000\n{items}"))]),
        book(&[("Items", &format!("Budget: $80,000\n{items}"))]),
        book(&[("Items", &format!("{items}\n\nBudget|80000"))]),
        book(&[("Items", &table_1_with("\n|Budget|80000"))]),
        book(&[("Items", &table_1_with("|Budget\n|80000"))]),
        book(&[("Items", &items), ("Money", "Open to buy|'$80,000")]),
        book(&[("Items", &items), ("Settings", "Budget|Method\n80000|best")]),
    ] {
        assert_example_4(&bytes);
        assert_example_4(&written(&plan(&bytes)));
        assert_eq!(
            orders(&plan(&written(&plan_with(&bytes, &[("Budget", "30000")])))),
            [854.0, 0.0, 0.0, 0.0]
        );
    }
}

#[test]
fn a_doubtful_budget_is_refused() {
    let items = table_1();
    assert_refused(
        &book(&[("Items", &items), BUDGET, ("Budget", "Budget|60000")]),
        &["Budget!B1", "Settings!B1", "twice"],
    );
    assert_refused(&book(&[("Items", &format!("Budget|80000|75000\n{items}"))]), &["twice"]);
    for value in ["about 80k", "-5", "#REF!"] {
        assert_refused(
            &book(&[("Items", &items), ("Settings", &format!("Budget|{value}"))]),
            &["Settings!B1"],
        );
        assert_refused(&book(&[("Items", &format!("Budget|{value}\n{items}"))]), &["Items!B1"]);
    }
    assert_warned(
        &book(&[("Items", &items), ("Plan", "Month|Budget\nJan|100\nFeb|200")]),
        &["No budget"],
    );
}

#[test]
fn numbers_typed_as_text() {
    let european = "Parka|35,10 €|50,30 €|25,00 €|14,00 €|'900|'122\nGilet|25,00 €|40,00 €|12,50 €|8,00 €|'800|'200\n\
        Boots|28,00 €|32,00 €|15,10 €|10,00 €|'1.200|'170\nSocks|4,80 €|6,10 €|2,00 €|1,50 €|'2.300|'200";
    let bytes =
        book(&[("Items", &format!("{HEADER}\n{european}")), ("Settings", "Budget|80.000,00 €")]);
    assert_example_4(&bytes);
    assert_example_4(&written(&plan(&bytes)));
    assert_refused(
        &with_budget(&table_1().replace("1200", "'1.200")),
        &["Items!F4", "1.2 or 1200"],
    );
    assert_example_4(&with_budget(&table_1().replace("1200", "1,200").replace("35.1", "$35.10")));
    assert_example_4(&with_budget(&table_1_with("On hand|Max order\n-|n/a\n–|N/A")));
    assert_warned(
        &with_budget(&table_1().replace("35.1", "$35.10").replace("50.3", "€50.30")),
        &["one currency"],
    );
}

#[test]
fn yields_and_flags_in_any_spelling() {
    for (share, flag, order) in [
        ("0.9", "Yes", 1076.0),
        ("90", "TRUE", 1076.0),
        ("90%", "n", 1041.0),
        ("0.9@0%", "0", 1041.0),
    ] {
        let items = format!(
            "{HEADER}|Yield|Defects refunded\nParka|35.1|50.3|25|14|900|122|{share}|{flag}"
        );
        assert_eq!(orders(&plan(&with_budget(&items))), [order]);
        assert_eq!(orders(&plan(&written(&plan(&with_budget(&items))))), [order]);
    }
    assert_refused(
        &with_budget(&table_1_with("Yield|Defects refunded\n1.5|maybe\n120\n0")),
        &["H2", "I2", "H3", "H4"],
    );
}

#[test]
fn item_codes_keep_their_digits() {
    let items = table_1()
        .replace("Parka", "123@00000")
        .replace("Gilet", "5012345678900")
        .replace("Boots", "'007")
        .replace("Socks", "NA");
    let outcome = plan(&written(&plan(&with_budget(&items))));
    assert_eq!(
        outcome.orders().map(|order| order.item).collect::<Vec<_>>(),
        ["00123", "5012345678900", "007", "NA"]
    );
}

#[test]
fn demand_in_other_forms() {
    let items = "Item|Unit cost|Price|Mean demand|Variance|Forecast error|Low demand|Likely demand|High demand\n\
        a|1|3|100|400\nb|1|3|100||25%\nc|1|3||||60|90|180\nd|1|3|100";
    assert_refused(&with_budget(items), &["Items!E5", "Std dev is missing"]);
    let plan = json(&plan_with(&with_budget(items), &[("Forecast error", "30%")]));
    for (item, std_dev) in plan["items"].as_array().unwrap().iter().zip([20.0, 25.0, 20.0, 30.0]) {
        assert_near(&item["mean"], 100.0, 1e-9);
        assert_near(&item["std_dev"], std_dev, 1e-9);
    }
}

const FAULTY: &str = "a|=NA()>#N/A|5|1|0|10|2\nb|2|5|46000@yyyy-mm-dd|0|10|2\nc|2|five|1|0|10|2\nd||5|1|0|10|2\ngood|2|5|1|0|10|0\n\
    GOOD|2|5|1|0|10|2\ne|2|5|1|0|-10|2\nf|2|5|6|0|10|2\ng|2|5|2|0|10|2\n|2|5|1|0|10|2\nh|2|5|0.2@0%|0|10|2";

#[test]
fn every_fault_is_reported_in_one_pass() {
    let outcome = plan(&with_budget(&format!("{HEADER}\n{FAULTY}")));
    let cells: Vec<String> =
        outcome.problems().iter().map(|problem| problem.cell().unwrap()).collect();
    assert_eq!(cells, ["B2", "D3", "C4", "B5", "A7", "F8", "D9", "D10", "A11", "D12"]);
}

#[test]
fn skipped_rows_open_the_summary() {
    let outcome =
        plan_with(&with_budget(&format!("{HEADER}\n{FAULTY}")), &[("Rows with problems", "skip")]);
    assert_eq!(orders(&outcome), [10.0]);
    assert!(
        Opened::result_of(&outcome)
            .text("Summary")
            .split("Check first|")
            .nth(1)
            .unwrap()
            .split('|')
            .nth(1)
            .unwrap()
            .contains("10 rows were skipped")
    );
    assert_eq!(plan(&written(&outcome)).problems().len(), outcome.problems().len());
}

#[test]
fn formulas_count_only_once_calculated() {
    let calculated = with_budget(&table_1().replace("|40|", "|=B3*1.6>40|"));
    assert_example_4(&calculated);
    assert_refused(
        &patched(&calculated, |xml| xml.replace("<v>40</v>", "")),
        &["Items!C3", "never calculated"],
    );
    let placeholder = with_budget(&table_1().replace("|12.5|", "|=B3/2>0|"));
    assert_refused(&placeholder, &["Items!D3", "never calculated"]);
    assert_refused(&written(&plan(&placeholder)), &["Items!D3", "never calculated"]);
}

#[test]
fn odd_but_plannable_values_get_a_warning() {
    let items = format!("{HEADER}|On hand\na|5|4|0|0|10|2\nb|2|5|0|0|0|2\nc|2|5|0|0|10|0|-3");
    assert_warned(&with_budget(&items), &["Items!C2", "Items!F3", "Items!H4"]);
    assert_eq!(orders(&plan(&with_budget(&items))), [0.0, 0.0, 10.0]);
}
