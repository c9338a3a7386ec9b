//! The built-in samples: the paper's four examples, and two made-up buys.

mod bakery;
mod seasonal;

use rust_xlsxwriter::{Format, Workbook, Worksheet};

use super::style::{self, NAVY};
use super::widths::{Widths, text_width};
use super::{Written, output};

#[derive(Clone)]
enum Entry {
    Text(String),
    Number(f64),
    Share(f64),
    Empty,
}

impl From<&str> for Entry {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<f64> for Entry {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<Option<f64>> for Entry {
    fn from(number: Option<f64>) -> Self {
        number.map_or(Self::Empty, Self::Number)
    }
}

struct Table {
    name: &'static str,
    headings: Vec<String>,
    rows: Vec<Vec<Entry>>,
}

impl Table {
    /// `headings` are separated by commas.
    fn new(name: &'static str, headings: &str, rows: Vec<Vec<Entry>>) -> Self {
        Self { name, headings: headings.split(", ").map(str::to_owned).collect(), rows }
    }

    fn settings<const N: usize>(settings: [(&str, Entry); N]) -> Self {
        Self::new(
            "Settings",
            "Setting, Value",
            settings.into_iter().map(|(name, value)| vec![name.into(), value]).collect(),
        )
    }

    fn about(text: &str) -> Self {
        Self::new(
            "About",
            "About this sample",
            text.split_inclusive(". ").map(|sentence| vec![sentence.trim().into()]).collect(),
        )
    }

    fn sheet(&self) -> Written<Worksheet> {
        let (mut sheet, mut widths) = (Worksheet::new(), Widths::default());
        sheet.set_name(self.name)?.set_freeze_panes(1, 0)?.set_row_height(0, 32)?.set_landscape();
        style::set_up_printing(&mut sheet);
        sheet.write_row_with_format(0, 0, &self.headings, &style::heading(NAVY))?;
        (0..).zip(&self.headings).for_each(|(col, heading)| widths.fit_heading(col, heading));
        for (row, entries) in (1..).zip(&self.rows) {
            for (col, entry) in (0..).zip(entries) {
                widths.fit(col, if let Entry::Text(text) = entry { text_width(text) } else { 8 });
                match entry {
                    Entry::Text(text) => sheet.write_string(row, col, text),
                    Entry::Number(number) => sheet.write_number(row, col, *number),
                    Entry::Share(share) => sheet.write_number_with_format(
                        row,
                        col,
                        *share,
                        &Format::new().set_num_format("0%"),
                    ),
                    Entry::Empty => continue,
                }?;
            }
        }
        widths.apply(&mut sheet)?;
        Ok(sheet)
    }
}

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

fn all_tables() -> [(&'static str, Vec<Table>); 6] {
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
        ("seasonal-buy.xlsx", seasonal::tables()),
        ("bakery-history.xlsx", bakery::tables()),
    ]
}

/// Each sample's file name and bytes.
pub(crate) fn build() -> Written<Vec<(&'static str, Vec<u8>)>> {
    let save = |(name, tables): (&'static str, Vec<Table>)| {
        let (mut workbook, mut bytes) = (Workbook::new(), Vec::new());
        for table in tables {
            workbook.push_worksheet(table.sheet()?);
        }
        output::save(workbook, true, &mut bytes)?;
        Ok((name, bytes))
    };
    all_tables().into_iter().map(save).collect()
}

/// Rounds to a multiple of `step`, as cleanly as a person would type it.
fn rounded(number: f64, step: f64) -> f64 {
    ((number / step).round() * step * 100.0).round() / 100.0
}
