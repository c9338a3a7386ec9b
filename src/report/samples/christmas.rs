//! A made-up gift shop that orders in summer for Christmas, from two years of weekly sales.

use std::ops::RangeInclusive;

use fastrand::Rng;
use jiff::ToSpan;
use jiff::civil::{Date, date};

use super::table::{Entry, Table, rounded};

const WEEKS: i32 = 104;
const FIRST_WEEK: Date = date(2025, 7, 7);
const SUPPLIERS: [(&str, f64); 3] =
    [("Larch and Fir", 90.0), ("Wick Works", 45.0), ("Paper Kite", 30.0)];

/// A product's name, supplier, cost, pack size and usual weekly sales.
type Product = (&'static str, usize, f64, f64, f64);

/// A category's name and code, its sales off season, its extra sales in December and in June, the
/// share of its cost that a leftover fetches, and its products.
type Range = (&'static str, &'static str, [f64; 3], f64, [Product; 6]);

#[rustfmt::skip]
const RANGES: [Range; 4] = [
    ("Decorations", "DE", [0.05, 9.0, 0.0], 0.3, [
        ("Glass bauble", 0, 2.1, 24.0, 22.0), ("Wooden star", 0, 1.6, 24.0, 15.0), ("Door wreath", 0, 11.0, 4.0, 3.5),
        ("Fairy lights", 0, 5.4, 12.0, 9.0), ("Advent calendar", 2, 4.2, 10.0, 6.0), ("Felt stocking", 0, 3.8, 12.0, 5.0),
    ]),
    ("Candles", "CA", [1.0, 2.2, 0.0], 0.7, [
        ("Pillar candle", 1, 3.2, 12.0, 18.0), ("Scented tin", 1, 4.5, 12.0, 26.0), ("Dinner candles", 1, 2.4, 20.0, 14.0),
        ("Tea lights", 1, 1.5, 24.0, 31.0), ("Reed diffuser", 1, 7.8, 6.0, 8.0), ("Storm lantern", 0, 12.5, 4.0, 3.0),
    ]),
    ("Stationery", "ST", [1.0, 0.9, 0.0], 0.6, [
        ("Notebook", 2, 3.1, 10.0, 20.0), ("Greeting card", 2, 0.7, 50.0, 85.0), ("Wrapping paper", 2, 0.9, 25.0, 30.0),
        ("Fountain pen", 2, 9.5, 5.0, 4.0), ("Desk calendar", 2, 4.0, 10.0, 5.0), ("Sticker sheet", 2, 0.6, 50.0, 24.0),
    ]),
    ("Garden", "GA", [0.35, 0.0, 1.8], 0.6, [
        ("Seed tin", 2, 2.8, 12.0, 16.0), ("Picnic blanket", 0, 13.0, 4.0, 6.0), ("Bird feeder", 0, 6.2, 6.0, 7.0),
        ("Citronella candle", 1, 2.9, 12.0, 14.0), ("Watering can", 0, 8.4, 6.0, 5.0), ("Herb pot", 0, 3.3, 12.0, 11.0),
    ]),
];

/// The one item that ran out last year, and the weeks in which it did.
const RAN_OUT: (&str, RangeInclusive<i32>) = ("CA-2", 73..=75);

/// From 1 on a day of the year down to 0, over about `width` days either way.
fn bump(day: Date, peak: i16, width: f64) -> f64 {
    let distance = f64::from((day.day_of_year() - peak + 182).rem_euclid(365) - 182);
    // No exponential, whose last digit differs between systems.
    (1.0 - (distance / width).powi(2)).max(0.0).powi(2)
}

pub(super) fn tables() -> Vec<Table> {
    let mut random = Rng::with_seed(12);
    let monday = |week: i32| FIRST_WEEK.saturating_add(week.weeks());
    let (mut items, mut history) = (Vec::new(), Vec::new());
    for (category, prefix, [base, winter, summer], salvage, products) in RANGES {
        for (number, (name, supplier, cost, pack, usual)) in (1..).zip(products) {
            let code = format!("{prefix}-{number}");
            let price = rounded(cost * (2.1 + 0.5 * random.f64()), 0.5) - 0.05;
            let on_hand = (usual * base * (6.0 + 16.0 * random.f64())).round();
            let terms =
                [cost, price, rounded(cost * salvage, 0.05), on_hand, pack].map(Entry::Number);
            let names = [&code, name, category, SUPPLIERS[supplier].0].map(Entry::from);
            items.push(names.into_iter().chain(terms).collect());
            let mut level = usual;
            let week = |week: i32| {
                level *= 0.972 + 0.06 * random.f64();
                let season = base
                    + winter * bump(monday(week), 338, 36.0)
                    + summer * bump(monday(week), 165, 110.0);
                let (mean, noise) =
                    (level * season, random.f64() + random.f64() + random.f64() - 1.5);
                let is_out = code == RAN_OUT.0 && RAN_OUT.1.contains(&week);
                Entry::Number(if is_out {
                    0.0
                } else {
                    (mean + 2.0 * noise * (mean + 0.02 * mean * mean).sqrt()).round().max(0.0) + 0.0
                })
            };
            history.push([code.as_str().into()].into_iter().chain((0..WEEKS).map(week)).collect());
        }
    }
    let new_item = ["DE-7", "Copper bauble", RANGES[0].0, SUPPLIERS[0].0].map(Entry::from);
    let terms = [2.4, 5.95, 0.7, 0.0, 24.0].map(Entry::Number);
    items.insert(
        6,
        new_item.into_iter().chain(terms).chain(["DE-1".into(), Entry::Share(-0.4)]).collect(),
    );
    let mondays: String = (0..WEEKS).map(|week| format!(", {}", monday(week))).collect();
    let outage = [monday(*RAN_OUT.1.start()), monday(RAN_OUT.1.end() + 1).saturating_sub(1.day())];
    vec![
        Table::new(
            "Items",
            "Item, Description, Category, Supplier, Unit cost, Price, Salvage, On hand, Pack size, Like item, Growth",
            items,
        ),
        Table::settings([
            ("Budget", 24_000.0.into()),
            ("Selling from", Entry::Date(date(2027, 11, 1))),
            ("Selling until", Entry::Date(date(2027, 12, 26))),
        ]),
        Table::new(
            "Suppliers",
            "Supplier, Lead time",
            SUPPLIERS.map(|(name, days)| vec![name.into(), days.into()]).into(),
        ),
        Table::new("Sales history", &format!("Item{mondays}"), history),
        Table::new(
            "Out of stock",
            "Item, From, Until",
            vec![[RAN_OUT.0.into()].into_iter().chain(outage.map(Entry::Date)).collect()],
        ),
        Table::about(
            "A gift shop orders in July for Christmas, from two years of weekly sales. All products, suppliers and figures are made up.",
        ),
    ]
}
