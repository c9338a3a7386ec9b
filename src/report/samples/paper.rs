//! The paper's four examples.

use super::table::{Entry, Table};

const PAPER_HEADINGS: &str =
    "Item, Unit cost, Price, Salvage, Shortage penalty, Mean demand, Std dev";

const TABLE_1: [[f64; 6]; 4] = [
    [35.1, 50.3, 25.0, 14.0, 900.0, 122.0],
    [25.0, 40.0, 12.5, 8.0, 800.0, 200.0],
    [28.0, 32.0, 15.1, 10.0, 1200.0, 170.0],
    [4.8, 6.1, 2.0, 1.5, 2300.0, 200.0],
];

fn paper_row(name: &str, numbers: [f64; 6], more: &[Entry]) -> Vec<Entry> {
    [name.into()]
        .into_iter()
        .chain(numbers.map(Entry::Number))
        .chain(more.iter().cloned())
        .collect()
}

fn paper_example(
    number: u8,
    more_headings: &str,
    rows: Vec<Vec<Entry>>,
    shows: &str,
) -> Vec<Table> {
    let about = format!(
        "Example {number} of Alfares and Elmorra, \"The distribution-free newsboy problem: Extensions to the shortage penalty case\". {shows}"
    );
    vec![
        Table::new("Items", &format!("{PAPER_HEADINGS}{more_headings}"), rows),
        Table::about(&about),
    ]
}

pub(super) fn examples() -> [(&'static str, Vec<Table>); 4] {
    let first = TABLE_1[0];
    let no_penalty = [first[0], first[1], first[2], 0.0, first[4], first[5]];
    let one = vec![
        paper_row("With the penalty", first, &[]),
        paper_row("Without the penalty", no_penalty, &[]),
    ];
    let two = [882.0, 883.0]
        .map(|stock| paper_row(&format!("{stock} on hand"), first, &[500.0.into(), stock.into()]));
    let three = [("Defects refunded", "yes"), ("Defects paid for", "no")]
        .map(|(name, flag)| paper_row(name, first, &[Entry::Share(0.9), flag.into()]));
    let four = (1..)
        .zip(TABLE_1)
        .map(|(number, row): (u8, _)| paper_row(&number.to_string(), row, &[]))
        .collect();
    let mut example_4 =
        paper_example(4, "", four, "Four items share a budget of 80,000, and item 3 is dropped.");
    example_4.insert(1, Table::settings([("Budget", 80_000.0.into())]));
    [
        (
            "example-1.xlsx",
            paper_example(1, "", one, "The shortage penalty raises the order from 925 to 968."),
        ),
        (
            "example-2.xlsx",
            paper_example(
                2,
                ", Order cost, On hand",
                two.into(),
                "With an order cost of 500, it pays to reorder at 882 on hand or fewer.",
            ),
        ),
        (
            "example-3.xlsx",
            paper_example(
                3,
                ", Yield, Defects refunded",
                three.into(),
                "The paper's order of 1,076 assumes that defects are refunded.",
            ),
        ),
        ("example-4.xlsx", example_4),
    ]
}
