//! Seeded, made-up workbooks of any size.

use std::path::PathBuf;

use anyhow::Result;
use fastrand::Rng;
use rust_xlsxwriter::{Workbook, Worksheet};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// The parameter ranges of the paper's section 6, under one budget.
    Plain,
    /// The same with a mean demand of about a billion.
    Huge,
    /// Retail-like items with every item rule, under one budget.
    Rules,
    /// The same with a capacity, and this many categories and suppliers.
    Limits(usize, usize),
}

const PLAIN: [&str; 7] =
    ["Item", "Unit cost", "Price", "Salvage", "Shortage penalty", "Mean demand", "Std dev"];
const RULES: [&str; 10] = [
    "On hand",
    "Order cost",
    "Yield",
    "Defects refunded",
    "Penalty if not ordered",
    "Pack size",
    "Min order",
    "Max order",
    "Fixed order",
    "Min fill rate",
];

struct Dice(Rng);

impl Dice {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    fn sometimes(&mut self, chance: f64, value: f64) -> Option<f64> {
        (self.0.f64() < chance).then_some(value)
    }

    fn pick(&mut self, values: &[f64]) -> f64 {
        values[self.0.usize(..values.len())]
    }

    /// Cost, price, salvage, penalty, mean and deviation.
    fn item(&mut self, shape: Shape) -> [f64; 6] {
        let (cost, mean, markup, spread) = match shape {
            Shape::Plain => {
                (self.between(30.0, 50.0), self.between(50.0, 150.0), (1.5, 2.0), (0.1, 0.3))
            }
            Shape::Huge => {
                (self.between(30.0, 50.0), self.between(0.5e9, 1.5e9), (1.5, 2.0), (0.1, 0.3))
            }
            _ => (
                self.between(0.7, 5.3).exp(),
                self.between(1.0, 5.3).exp(),
                (1.2, 3.0),
                (0.15, 0.9),
            ),
        };
        let price = cost * self.between(markup.0, markup.1);
        let (salvage, penalty) = (cost * self.between(0.2, 0.5), cost * self.between(0.4, 0.8));
        [cost, price, salvage, penalty, mean, mean * self.between(spread.0, spread.1)].map(cents)
    }

    fn rules(&mut self, cost: f64, mean: f64) -> [Option<f64>; 10] {
        let (pack, least, share) = (
            self.pick(&[2.0, 6.0, 12.0, 24.0]),
            self.pick(&[10.0, 25.0, 50.0]),
            self.pick(&[0.8, 0.9, 0.97]),
        );
        let fill_rate = self.sometimes(0.03, 0.5);
        let most = self.sometimes(0.4, (3.0 * mean + 50.0).round()).filter(|_| fill_rate.is_none());
        [
            self.sometimes(0.25, (0.4 * mean).round()),
            self.sometimes(0.25, (3.0 * cost).round()),
            self.sometimes(0.25, share),
            self.sometimes(0.15, 1.0),
            self.sometimes(0.15, 1.0),
            self.sometimes(0.7, pack),
            self.sometimes(0.4, least),
            most,
            self.sometimes(0.01, 120.0),
            fill_rate,
        ]
    }
}

fn cents(amount: f64) -> f64 {
    (amount * 100.0).round() / 100.0
}

pub fn sheet(workbook: &mut Workbook, name: &str, headings: &[&str]) -> Result<Worksheet> {
    let mut sheet = workbook.new_worksheet_with_low_memory()?;
    sheet.set_name(name)?.write_row(0, 0, headings.iter().copied())?;
    Ok(sheet)
}

/// Writes the workbook, unless an earlier run has.
pub fn made(shape: Shape, count: u32, seed: u64) -> Result<PathBuf> {
    let path = crate::scratch(
        &format!("{shape:?}-{count}-{seed}.xlsx").replace(['(', ')', ',', ' '], "_"),
    );
    if path.exists() {
        return Ok(path);
    }
    let (mut dice, mut workbook) = (Dice(Rng::with_seed(seed)), Workbook::new());
    let has_rules = !matches!(shape, Shape::Plain | Shape::Huge);
    let (categories, suppliers) = if let Shape::Limits(categories, suppliers) = shape {
        (categories, suppliers)
    } else {
        (0, 0)
    };
    let groups: &[&str] = if categories > 0 { &["Category", "Supplier", "Unit size"] } else { &[] };
    let mut items = sheet(
        &mut workbook,
        "Items",
        &[&PLAIN[..], if has_rules { &RULES } else { &[] }, groups].concat(),
    )?;
    let mut breaks = sheet(&mut workbook, "Price breaks", &["Item", "From quantity", "Unit cost"])?;
    let (mut worth, mut room, mut break_row) = (0.0, 0.0, 0);
    let (mut by_category, mut by_supplier) = (vec![0.0; categories], vec![0.0; suppliers]);
    for row in 1..=count {
        let (name, numbers) = (format!("SKU-{row}"), dice.item(shape));
        let [cost, _, _, _, mean, _] = numbers;
        worth += cost * mean;
        items.write(row, 0, &name)?.write_row(row, 1, numbers)?;
        if has_rules {
            items.write_row(row, 7, dice.rules(cost, mean))?;
            if dice.0.f64() < 0.3 {
                break_row += 1;
                breaks.write(break_row, 0, &name)?.write_row(
                    break_row,
                    1,
                    [(1.2 * mean).ceil(), cents(0.9 * cost)],
                )?;
            }
        }
        if categories > 0 {
            let (category, supplier, size) = (
                dice.0.usize(..categories),
                dice.0.usize(..suppliers),
                cents(dice.between(0.1, 3.0)),
            );
            items
                .write_row(
                    row,
                    17,
                    [format!("Category {category}"), format!("Supplier {supplier}")],
                )?
                .write(row, 19, size)?;
            by_category[category] += cost * mean;
            by_supplier[supplier] += cost * mean;
            room += size * mean;
        }
    }
    let mut settings = sheet(&mut workbook, "Settings", &["Setting", "Value"])?;
    settings.write(1, 0, "Budget")?.write(1, 1, (0.6 * worth).round())?;
    let mut category_sheet = sheet(&mut workbook, "Categories", &["Category", "Budget"])?;
    for (row, worth) in (1..).zip(by_category) {
        category_sheet.write(row, 0, format!("Category {}", row - 1))?.write(
            row,
            1,
            (worth * dice.between(0.45, 0.9)).round(),
        )?;
    }
    if categories > 0 {
        settings.write(2, 0, "Capacity")?.write(2, 1, (0.5 * room).round())?;
    }
    let mut supplier_sheet =
        sheet(&mut workbook, "Suppliers", &["Supplier", "Order cost", "Min order value"])?;
    for (row, worth) in (1..).zip(by_supplier) {
        let terms = [worth * dice.between(0.0, 0.05), worth * dice.between(0.1, 0.75)];
        supplier_sheet.write(row, 0, format!("Supplier {}", row - 1))?.write_row(
            row,
            1,
            terms.map(f64::round),
        )?;
    }
    for sheet in [items, settings, breaks, category_sheet, supplier_sheet] {
        workbook.push_worksheet(sheet);
    }
    workbook.save(&path)?;
    Ok(path)
}
