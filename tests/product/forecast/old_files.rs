//! Workbooks from before the forecast, which use its names for something else.

use super::*;

#[test]
fn a_column_with_other_contents_is_carried_with_a_warning() {
    for more in [
        "Growth\nhigh\nlow\nhigh\nflat",
        "Growth\n2.5\n10%",
        "Lead time\n4-6 weeks\nTBC\nASAP",
        "Lead time\n14\n21\nTBC\n7",
        "Lead time|Lead time\n1|2",
        "Committed\nyes\nno\nyes\nno",
        "Committed ($)\n500\n20",
        "Like item\nyes\nno",
    ] {
        let outcome = plan(&with_budget(&table_1_with(more)));
        assert_eq!(orders(&outcome), EXAMPLE_4, "{more}");
        assert_mentions(&outcome, false, &["not used"]);
        let (heading, first) = (
            more.split(['\n', '|']).next().unwrap(),
            more.split(['\n', '|']).find(|cell| !more.starts_with(cell)).unwrap(),
        );
        assert_eq!(
            Opened::result_of(&outcome).cell("Items", "Parka", heading).0.to_string(),
            first
        );
    }
}

#[test]
fn a_sheet_or_setting_with_other_contents_is_carried_with_a_warning() {
    let settings = "Budget|80000\nGrowth|steady\nSelling from|spring";
    let outcome = plan(&book(&[
        ("Items", &table_1()),
        ("Settings", settings),
        ("Out of stock", "Item|Note\nBoots|ring Acme"),
    ]));
    assert_eq!(orders(&outcome), EXAMPLE_4);
    assert_mentions(&outcome, false, &["Settings!B2", "Settings!B3", "Out of stock!A1"]);
    let result = Opened::result_of(&outcome);
    assert!(
        result.beside("Settings", "Growth") == "steady"
            && result.text("Out of stock").contains("ring Acme")
    );
}

#[test]
fn a_buyers_own_forecast_column_is_still_their_demand() {
    let first = plan(&with_budget(&table_1().replace("Mean demand", "Forecast")));
    assert_example_4(&written(&first));
    let mixed = forecast(
        "Item|Unit cost|Price|Forecast|Std dev\na|5|10\nb|5|10|7|0",
        &steady(),
        &weeks(41, 43),
    );
    assert_eq!(orders(&plan(&written(&mixed))), [60.0, 7.0]);
    assert_eq!(Opened::result_of(&mixed).cell("Items", "a", "Forecast (plan)").0, 60.0);
}
