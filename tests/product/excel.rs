//! Where Excel, or the library that writes for it, is stricter or stranger than it seems.

use rust_xlsxwriter::Format;

use crate::support::*;

pub const ODD_NAMES: [&str; 4] = ["TV 55\"", "FILTER(oil)", "DAYS(30)", "O'Neil \"A\" XOR(1)"];

#[test]
fn no_sheet_name_changes_a_formula() {
    for name in ODD_NAMES {
        let result = Opened::result_of(&plan(&book(&[(name, &table_1()), BUDGET])));
        let formulas = |result: &Opened| -> Vec<String> {
            let all = result.sheet("buyplan workings").cells.values().map(|cell| cell.1.as_str());
            all.map(|text| {
                text.trim_start_matches("IF(TRUE,").trim_end_matches(",\"_xlfn.\")").to_owned()
            })
            .collect()
        };
        let plain = formulas(&Opened::result_of(&plan(&with_budget(&table_1()))));
        let expected: Vec<String> = plain
            .iter()
            .map(|text| text.replace("'Items'", &format!("'{}'", name.replace('\'', "''"))))
            .collect();
        assert_eq!(formulas(&result), expected);
    }
}

#[test]
fn a_formula_with_no_result_is_not_run_among_moved_columns() {
    let outcome = plan(&book(&[
        ("Items", &table_1_with("Gain\n=C2-B2>0")),
        BUDGET,
        ("Notes", "a|=Items!B2>0"),
    ]));
    let result = Opened::result_of(&outcome);
    assert_eq!(
        result.cell("Items", "Parka", "Gain"),
        ("#NOT CALCULATED =C2-B2".into(), String::new())
    );
    assert!(result.sheet("Notes").cells.values().all(|cell| cell.1.is_empty()));
}

#[test]
fn the_short_date_stays_the_readers_own() {
    let mut source = workbook(&[("Items", &table_1_with("Due|Seen")), BUDGET]);
    for (col, id) in [(7, 14), (8, 22)] {
        let format = Format::new().set_num_format_index(id);
        source
            .worksheet_from_index(0)
            .unwrap()
            .write_number_with_format(1, col, 46_056, &format)
            .unwrap();
    }
    let styles = &unzipped(&written(&plan(&source.save_to_buffer().unwrap())))["xl/styles.xml"];
    assert!(
        styles.contains("<xf numFmtId=\"14\"")
            && styles.contains("<xf numFmtId=\"22\"")
            && !styles.contains("mm-dd")
    );
}

#[test]
fn no_workbook_has_a_sheet_named_history() {
    let with = |items| {
        book(&[
            ("Items", items),
            ("history", "Item|W1|W2\na|4|4"),
            ("Sales history", "Item|W1|W2\nb|6|6"),
        ])
    };
    let (planned, refused) = (
        plan(&with("Item|Unit cost|Price\na|4|10\nb|4|10")),
        plan(&with("Item|Unit cost|Price\na|x|10")),
    );
    for bytes in [written(&planned), written(&refused), buyplan::template().unwrap()] {
        assert!(
            Opened::new(&bytes).names().iter().all(|name| !name.eq_ignore_ascii_case("history"))
        );
    }
    assert_eq!(orders(&plan(&written(&planned))), [4.0, 6.0]);
}

#[test]
fn an_empty_setting_changes_nothing() {
    let outcome = plan_with(&with_budget(&table_1()), &[("Budget", "")]);
    assert_mentions(&outcome, false, &["Budget was set to nothing"]);
    assert_eq!(orders(&outcome), EXAMPLE_4);
    assert!(json(&plan_with(&with_budget(&table_1()), &[("Budget", "none")]))["budget"].is_null());
}

#[test]
fn a_problems_workbook_keeps_only_the_formulas_that_it_can_run() {
    for (formula, is_kept) in
        [("SUM(B2:B3)*2", true), ("SUM(Costs[Net])", false), ("SUM(IF(B2:B3>1,C2:C3))", false)]
    {
        let mut workbook = workbook(&[("Items", &table_1_with("Note").replace("Parka", ""))]);
        workbook.worksheet_from_index(0).unwrap().write_formula(1, 7, formula).unwrap();
        let result = Opened::result_of(&plan(&workbook.save_to_buffer().unwrap()));
        assert_eq!(
            result.sheet("Items").cells.values().any(|cell| cell.1 == formula),
            is_kept,
            "{formula}"
        );
    }
}

#[test]
fn texts_as_long_as_a_cell_are_planned_and_carried() {
    let (name, note) = ("n".repeat(32_767), "語".repeat(12_000));
    let items = table_1_with(&format!("Category|Note\n{name}|{note}"));
    let outcome = plan(&book(&[
        ("Items", &items),
        ("Categories", &format!("Category|Budget\n{name}|9000")),
        BUDGET,
    ]));
    assert!(Opened::result_of(&outcome).text("Items").contains(&note));
}

#[test]
fn a_name_in_a_charts_title_stays_text() {
    let mut shop = Opened::new(&sample("christmas-forecast.xlsx"));
    shop.set("Items", "DE-1", "Category", "=Sale [old]");
    let parts = unzipped(&written(&plan(&shop.save())));
    assert!(parts.values().any(|part| part.contains("<a:t> =Sale [old]")));
}
