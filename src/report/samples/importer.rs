//! A made-up clothes shop that imports in two currencies, in size runs and by the container.

use super::table::{Entry, Table};

const SUPPLIERS: [&str; 2] = ["Harbour Garments", "Malha Knits"];
/// Each size, its share of a style's demand, and its units in a prepack.
const SIZES: [(&str, f64, f64); 5] =
    [("XS", 0.08, 1.0), ("S", 0.22, 2.0), ("M", 0.36, 3.0), ("L", 0.24, 2.0), ("XL", 0.1, 1.0)];

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    Prepack,
    Minimum(f64),
    Basic,
}

/// A style's code, name and supplier; its cost, price, demand and cubic metres; and how it is bought.
const STYLES: [(&str, &str, usize, [f64; 4], Rule); 6] = [
    ("PK", "Down parka", 0, [52.0, 149.0, 520.0, 0.034], Rule::Prepack),
    ("RC", "Rain coat", 0, [27.0, 79.0, 640.0, 0.016], Rule::Prepack),
    ("QG", "Quilted gilet", 0, [21.0, 45.0, 380.0, 0.019], Rule::Prepack),
    ("CJ", "Cable jumper", 1, [29.0, 75.0, 240.0, 0.008], Rule::Minimum(100.0)),
    ("MC", "Mohair cardigan", 1, [44.0, 115.0, 85.0, 0.008], Rule::Minimum(100.0)),
    ("TS", "Plain T-shirt", 1, [5.2, 16.0, 700.0, 0.002], Rule::Basic),
];

pub(super) fn tables() -> Vec<Table> {
    let mut items = Vec::new();
    for (code, name, supplier, [cost, price, demand, volume], rule) in STYLES {
        for (at, (size, share, packed)) in SIZES.into_iter().enumerate() {
            let mean = (demand * share).round();
            let names =
                [&*format!("{code}-{size}"), &format!("{name}, {size}"), SUPPLIERS[supplier], name]
                    .map(Entry::from);
            let salvage = (rule != Rule::Basic).then_some((0.2 * price).round());
            let figures = [
                Some(cost),
                Some(price),
                Some(mean),
                Some((0.28 * mean + 2.0).round()),
                salvage,
                Some(volume),
            ]
            .map(Entry::from);
            let rules = match rule {
                Rule::Prepack => vec![packed.into()],
                Rule::Minimum(least) if at == 0 => vec![Entry::Empty, least.into(), "yes".into()],
                Rule::Minimum(_) => Vec::new(),
                Rule::Basic => vec![Entry::Empty, Entry::Empty, Entry::Empty, "yes".into()],
            };
            items.push(names.into_iter().chain(figures).chain(rules).collect());
        }
    }
    vec![
        Table::new(
            "Items",
            "Item, Description, Supplier, Group, Unit cost, Price, Mean demand, Std dev, Salvage, Unit size, \
            Units per prepack, Group min order, Full range, Keeps",
            items,
        ),
        Table::settings([("Budget", 65_000.0.into()), ("Currency", "GBP".into())]),
        Table::new(
            "Suppliers",
            "Supplier, Currency, Duty, Min order value, Freight per size, Container size, Container cost",
            vec![
                vec![
                    SUPPLIERS[0].into(),
                    "USD".into(),
                    Entry::Share(0.12),
                    20_000.0.into(),
                    Entry::Empty,
                    33.0.into(),
                    3_400.0.into(),
                ],
                vec![SUPPLIERS[1].into(), "EUR".into(), Entry::Empty, 5_000.0.into(), 120.0.into()],
            ],
        ),
        Table::new(
            "Currencies",
            "Currency, Rate",
            vec![vec!["USD".into(), 0.79.into()], vec!["EUR".into(), 0.86.into()]],
        ),
        Table::about(
            "A clothes shop imports coats in prepacks by the container, and knitwear with a minimum for each style. \
            Sizes are in cubic metres. All products, suppliers, rates and figures are made up.",
        ),
    ]
}
