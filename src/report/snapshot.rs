//! What a sheet held when it was written, and a formula that notices any change to it.

use rust_xlsxwriter::Worksheet;

use super::error::Written;
use super::style::quoted_sheet;
use crate::sheet::{At, Value};

/// A sheet within this many cells is copied whole. Of a larger one, only sums are kept.
const MOST_COPIED: usize = 20_000;
/// Two neighbouring cells never weigh the same, so that swapping them changes a sum.
const WEIGHT: (u32, u32, u32) = (37, 101, 997);

enum Held {
    Number(f64),
    Text(String),
    Truth(bool),
}

#[derive(Default)]
pub(super) struct Snapshot {
    cells: Vec<(At, Held)>,
    count: usize,
    /// The rows and the columns that it reaches.
    size: (u32, u16),
    /// Weighted by place: of the numbers, and of the texts' lengths.
    sums: [f64; 2],
    /// Programs differ in the length that they give such a text.
    has_emoji: bool,
}

impl Snapshot {
    pub fn note(&mut self, at: At, value: Value) {
        self.count += 1;
        self.size = (self.size.0.max(at.row + 1), self.size.1.max(at.col + 1));
        let weight =
            f64::from((WEIGHT.0 * (at.row + 1) + WEIGHT.1 * u32::from(at.col + 1)) % WEIGHT.2 + 1);
        match value {
            Value::Number(number) | Value::Date(number) => self.sums[0] += weight * number,
            Value::Text(text) | Value::Error(text) | Value::Uncalculated(text) => {
                self.sums[1] += weight * text.chars().count() as f64;
                self.has_emoji |= text.chars().any(|c| c.len_utf16() > 1);
            }
            Value::Bool(_) => {}
        }
        if self.is_copied() {
            self.cells.push((
                at,
                match value {
                    Value::Number(number) | Value::Date(number) => Held::Number(number),
                    Value::Text(text) | Value::Error(text) | Value::Uncalculated(text) => {
                        Held::Text(text.to_owned())
                    }
                    Value::Bool(truth) => Held::Truth(truth),
                },
            ));
        }
    }

    fn is_copied(&self) -> bool {
        self.size.0 as usize * usize::from(self.size.1) <= MOST_COPIED
    }

    /// Writes its copy on `sheet` from `row` on, and moves `row` past it. Returns a formula for that
    /// sheet, which is above 0 once the sheet called `name` has changed.
    pub fn write(&self, name: &str, sheet: &mut Worksheet, row: &mut u32) -> Written<String> {
        let (name, (rows, cols)) = (quoted_sheet(name), (self.size.0.max(1), self.size.1.max(1)));
        let area =
            |top: u32| format!("$A${}:${}${}", top + 1, At::column_name(cols - 1), top + rows);
        let (cells, around) =
            (format!("{name}!{}", area(0)), At::column_name((cols + 20).min(16_383)));
        let mut signs = vec![format!("(COUNTA({name}!$A:${around})<>{})", self.count)];
        if self.is_copied() {
            for (at, held) in &self.cells {
                match held {
                    Held::Number(number) => sheet.write(*row + at.row, at.col, *number),
                    Held::Text(text) => sheet.write(*row + at.row, at.col, text),
                    Held::Truth(truth) => sheet.write(*row + at.row, at.col, *truth),
                }?;
            }
            signs.push(format!("SUMPRODUCT(--({cells}<>{}))", area(*row)));
            *row += rows;
        } else {
            let weights = format!(
                "MOD({}*ROW({cells})+{}*COLUMN({cells}),{})+1",
                WEIGHT.0, WEIGHT.1, WEIGHT.2
            );
            let terms = [cells.clone(), format!("ISTEXT({cells})*LEN({cells})")];
            for (terms, sum) in
                terms.into_iter().zip(self.sums).take(2 - usize::from(self.has_emoji))
            {
                signs.push(format!(
                    "(ABS(SUMPRODUCT({terms},{weights})-({sum}))>{:.6})",
                    1e-3 + 1e-12 * sum.abs()
                ));
            }
        }
        Ok(format!("IFERROR({},1)", signs.join("+")))
    }
}
