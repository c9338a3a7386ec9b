//! A made-up winter buy for an outdoor shop: 60 items, with every kind of limit.

use fastrand::Rng;

use super::table::{Entry, Table, rounded};

const HEADINGS: &str = "Item, Description, Supplier, Unit cost, Price, Salvage, Shortage penalty, Mean demand, Std dev, \
    On hand, Pack size, Min order, Min fill rate, Unit size";
const SUPPLIERS: [(&str, f64, f64); 5] = [
    ("Ridge Outfitters", 450.0, 10_000.0),
    ("Harbour Knits", 120.0, 4_000.0),
    ("Summit Bootworks", 380.0, 8_000.0),
    ("Fellside Gear", 90.0, 6_500.0),
    ("Tarn Optics", 250.0, 6_000.0),
];

/// A product's name, supplier, cost, typical demand, pack size and litres a unit.
type Product = (&'static str, usize, f64, f64, f64, f64);

#[rustfmt::skip]
const RANGES: [(&str, &str, [Product; 10]); 3] = [
    ("Outerwear", "OW", [
        ("Down parka", 0, 92.0, 110.0, 4.0, 14.0), ("Shell jacket", 0, 68.0, 130.0, 4.0, 6.0),
        ("Insulated gilet", 0, 34.0, 95.0, 6.0, 5.0), ("Ski trousers", 0, 54.0, 70.0, 4.0, 7.0),
        ("Rain trousers", 0, 21.0, 85.0, 10.0, 2.5), ("Fleece jacket", 1, 19.5, 240.0, 12.0, 5.0),
        ("Wool jumper", 1, 31.0, 120.0, 6.0, 4.0), ("Merino base layer", 1, 22.0, 210.0, 12.0, 1.2),
        ("Waxed coat", 3, 84.0, 24.0, 2.0, 10.0), ("Children's snowsuit", 0, 38.0, 55.0, 6.0, 8.0),
    ]),
    ("Footwear", "FW", [
        ("Hiking boot", 2, 61.0, 140.0, 6.0, 12.0), ("Snow boot", 2, 47.0, 105.0, 6.0, 15.0),
        ("Trail shoe", 2, 42.0, 90.0, 6.0, 8.0), ("Rubber boot", 2, 18.0, 115.0, 12.0, 16.0),
        ("Mountaineering boot", 2, 128.0, 14.0, 2.0, 16.0), ("Children's boot", 2, 23.0, 75.0, 12.0, 7.0),
        ("Felt slipper", 1, 11.0, 130.0, 12.0, 4.0), ("Hiking sock", 1, 4.4, 620.0, 24.0, 0.4),
        ("Gaiter", 3, 12.5, 48.0, 10.0, 1.0), ("Ice grip", 3, 7.2, 90.0, 20.0, 0.6),
    ]),
    ("Accessories", "AC", [
        ("Beanie", 1, 5.8, 380.0, 24.0, 0.6), ("Scarf", 1, 9.5, 170.0, 12.0, 1.2),
        ("Neck warmer", 1, 4.1, 200.0, 24.0, 0.3), ("Ski glove", 0, 17.0, 125.0, 12.0, 1.5),
        ("Daypack", 3, 26.0, 60.0, 6.0, 9.0), ("Flask", 3, 8.9, 110.0, 12.0, 1.4),
        ("Head torch", 3, 13.0, 70.0, 10.0, 0.5), ("Trekking pole", 3, 19.0, 30.0, 10.0, 2.0),
        ("Ski goggles", 4, 29.0, 32.0, 6.0, 2.0), ("Glacier glasses", 4, 36.0, 12.0, 6.0, 0.8),
    ]),
];

pub(super) fn tables() -> Vec<Table> {
    let mut random = Rng::with_seed(2026);
    let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
    let (mut tables, mut breaks) = (Vec::new(), Vec::new());
    for (sheet, prefix, products) in RANGES {
        let mut rows = Vec::new();
        for (number, (product, supplier, cost, demand, pack, litres)) in (101..).zip(products) {
            let price =
                rounded(cost * between(1.75, 2.4), if cost > 20.0 { 5.0 } else { 1.0 }) - 0.05;
            // The plain colour sells steadily and carries over. The season's colour is a gamble.
            for (letter, colour, is_core) in [('B', "black", true), ('R', "rust", false)] {
                let code = format!("{prefix}-{number}{letter}");
                let mean =
                    (demand * if is_core { between(0.9, 1.2) } else { between(0.3, 0.6) }).round();
                let spread = if is_core { between(0.15, 0.3) } else { between(0.35, 0.7) };
                let is_lead = is_core && number == 101;
                rows.push(vec![
                    code.as_str().into(),
                    format!("{product}, {colour}").as_str().into(),
                    SUPPLIERS[supplier].0.into(),
                    cost.into(),
                    price.into(),
                    rounded(cost * if is_core { 0.7 } else { 0.4 }, 0.1).into(),
                    is_core.then(|| rounded(cost * 0.15, 0.1)).into(),
                    mean.into(),
                    (mean * spread).round().into(),
                    (is_core && between(0.0, 1.0) < 0.4)
                        .then(|| (mean * between(0.1, 0.4)).round())
                        .into(),
                    pack.into(),
                    (!is_core && supplier != 1).then_some(24.0).into(),
                    if is_lead { Entry::Share(0.9) } else { Entry::Empty },
                    litres.into(),
                ]);
                if is_core && demand >= 200.0 {
                    breaks.push(vec![
                        code.as_str().into(),
                        rounded(mean * 1.15, pack).into(),
                        rounded(cost * 0.93, 0.05).into(),
                    ]);
                }
            }
        }
        tables.push(Table::new(sheet, HEADINGS, rows));
    }
    let categories = [("Outerwear", 76_000.0), ("Footwear", 34_000.0), ("Accessories", 26_000.0)];
    tables.extend([
        Table::settings([("Budget", 130_000.0.into()), ("Capacity", 22_000.0.into())]),
        Table::new("Price breaks", "Item, From quantity, Unit cost", breaks),
        Table::new("Categories", "Category, Budget", categories.map(|(name, budget)| vec![name.into(), budget.into()]).into()),
        Table::new("Suppliers", "Supplier, Order cost, Min order value", SUPPLIERS.map(|s| vec![s.0.into(), s.1.into(), s.2.into()]).into()),
        Table::about("A winter buy for an outdoor shop. All products, suppliers and figures are made up. Unit size and Capacity are in litres."),
    ]);
    tables
}
