//! The committed template, samples and docs stay in step with the code.

use std::path::Path;

use crate::support::*;

fn committed(path: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

#[test]
fn committed_workbooks_are_current() {
    let samples = buyplan::samples()
        .unwrap()
        .into_iter()
        .map(|(name, bytes)| (format!("samples/{name}"), bytes));
    for (path, bytes) in samples
        .chain([("templates/buyplan-template.xlsx".to_owned(), buyplan::template().unwrap())])
    {
        assert!(
            unzipped(&committed(&path)) == unzipped(&bytes),
            "{path} is out of date: run `cargo run --example regenerate`"
        );
    }
}

#[test]
fn the_reference_names_every_column_and_setting() {
    let (reference, template) = (
        String::from_utf8(committed("docs/workbook.md")).unwrap(),
        Opened::new(&buyplan::template().unwrap()),
    );
    for sheet in template.0.iter().filter(|sheet| sheet.name != "How to use") {
        let is_name =
            |&(row, col): &(u32, u32)| if sheet.name == "Settings" { col == 0 } else { row == 0 };
        for (_, (name, _)) in sheet.cells.iter().filter(|(at, _)| is_name(at)) {
            assert!(
                [" |", ","].iter().any(|end| reference.contains(&format!(" {name}{end}"))),
                "{name} is not documented"
            );
        }
    }
}

#[test]
fn the_templates_examples_are_never_planned() {
    let bytes = buyplan::template().unwrap();
    assert_refused(&bytes, &["no items", "example rows"]);
    let mut filled = Opened::new(&bytes);
    let outcome = plan(
        &filled
            .set("Items", "EXAMPLE: Parka", "Item", "Parka")
            .set_beside("Settings", "Budget", 7000.0)
            .save(),
    );
    assert_eq!((orders(&outcome), outcome.problems().len()), (vec![200.0], 1));
    assert_mentions(&outcome, false, &["Items!A3", "example rows"]);
    assert_eq!(orders(&plan(&written(&outcome))), [200.0]);
}

#[test]
fn the_seasonal_sample_uses_every_kind_of_limit() {
    let plan = json(&plan(&sample("seasonal-buy.xlsx")));
    assert_eq!(
        (plan["items"].as_array().unwrap().len(), plan["limits"].as_array().unwrap().len()),
        (60, 10)
    );
    assert_eq!((&plan["problems"], &plan["proven"]), (&serde_json::json!([]), &true.into()));
}
