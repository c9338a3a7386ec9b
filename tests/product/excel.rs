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
