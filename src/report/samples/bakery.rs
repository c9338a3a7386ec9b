//! A made-up bakery counter that plans a week from 40 weeks of sales.

use fastrand::Rng;
use jiff::ToSpan;

use super::table::{Entry, Table};

const WEEKS: i32 = 40;

/// A product's name, cost, price, pack size, usual weekly sales and chance of a rush.
const PRODUCTS: [(&str, f64, f64, f64, f64, f64); 8] = [
    ("Sourdough loaf", 1.9, 4.8, 6.0, 210.0, 0.0),
    ("Rye loaf", 1.7, 4.2, 6.0, 85.0, 0.0),
    ("Croissant", 0.7, 2.2, 24.0, 460.0, 0.05),
    ("Cinnamon bun", 0.9, 2.9, 12.0, 240.0, 0.1),
    ("Cheese scone", 0.8, 2.4, 12.0, 110.0, 0.05),
    ("Lemon tart", 1.6, 3.9, 6.0, 60.0, 0.15),
    ("Carrot cake", 9.0, 24.0, 1.0, 9.0, 0.2),
    ("Party tray", 14.0, 32.0, 1.0, 3.0, 0.25),
];

pub(super) fn tables() -> Vec<Table> {
    let mut random = Rng::with_seed(7);
    let items = PRODUCTS.map(|(name, cost, price, pack, ..)| {
        vec![name.into(), cost.into(), price.into(), pack.into()]
    });
    let history = PRODUCTS.map(|(name, _, _, _, usual, rush)| {
        let week = |_| {
            let noise = 0.7 + 0.3 * (random.f64() + random.f64());
            Entry::Number((usual * noise * if random.f64() < rush { 2.6 } else { 1.0 }).round())
        };
        [name.into()].into_iter().chain((0..WEEKS).map(week)).collect()
    });
    let mondays = (0..WEEKS)
        .map(|week| format!(", {}", jiff::civil::date(2026, 1, 5).saturating_add(week.weeks())));
    vec![
        Table::new("Items", "Item, Unit cost, Price, Pack size", items.into()),
        Table::settings([("Budget", 1_400.0.into()), ("Optimise for", "worst case".into())]),
        Table::new(
            "History",
            &mondays.fold("Item".to_owned(), |all, monday| all + &monday),
            history.into(),
        ),
        Table::about(
            "A week's order for a bakery counter, planned from its sales. All products and figures are made up.",
        ),
    ]
}
