//! A made-up outdoor shop's product and order exports, in Shopify's layout with fewer columns.

use std::path::Path;

use fastrand::Rng;
use jiff::ToSpan;
use jiff::civil::{Date, date};

const PRODUCT_HEADINGS: &str = "Handle,Title,Body (HTML),Vendor,Type,Published,Option1 Name,Option1 Value,Variant SKU,\
    Variant Grams,Variant Inventory Tracker,Variant Inventory Qty,Variant Price,Image Src,Gift Card,Cost per item,Status";
const ORDER_HEADINGS: &str = "Name,Email,Financial Status,Currency,Created at,Lineitem quantity,Lineitem name,\
    Lineitem price,Lineitem sku,Billing Name,Cancelled at";
const FIRST_DAY: Date = date(2026, 5, 4);
const DAYS: i32 = 62 * 7;
const SIZES: &[&str] = &["S", "M", "L"];
const ONE: &[&str] = &["Default Title"];

/// Title, vendor, type, variants, cost, price, and orders of a variant on a usual day.
type Product = (&'static str, &'static str, &'static str, &'static [&'static str], f64, f64, f64);

const PRODUCTS: [Product; 9] = [
    ("Wool jumper", "Fell Knitwear", "Winter", SIZES, 31.0, 79.0, 0.30),
    ("Bobble hat", "Fell Knitwear", "Winter", &["Moss", "Rust"], 6.5, 19.0, 0.45),
    ("Lined gloves", "Fell Knitwear", "Winter", SIZES, 9.2, 24.0, 0.25),
    ("Rain jacket", "Tarn Outdoor", "All year", SIZES, 44.0, 110.0, 0.22),
    ("Walking socks", "Fell Knitwear", "All year", SIZES, 3.8, 12.0, 0.50),
    ("Steel flask", "Tarn Outdoor", "All year", ONE, 10.5, 26.0, 0.55),
    ("Café mug", "Tarn Outdoor", "All year", ONE, 3.1, 9.5, 0.60),
    ("Sun hat", "Tarn Outdoor", "Summer", ONE, 7.0, 21.0, 0.50),
    ("Canvas satchel", "Tarn Outdoor", "All year", ONE, 18.0, 45.0, 0.05),
];

fn season(kind: &str, day: Date) -> f64 {
    let near = |peak: i16, width: f64| {
        let distance = f64::from((day.day_of_year() - peak + 182).rem_euclid(365) - 182) / width;
        (1.0 - distance * distance).max(0.0)
    };
    match kind {
        "Winter" => 0.1 + 2.6 * near(345, 80.0),
        "Summer" => 0.05 + 2.0 * near(190, 90.0),
        _ => 0.8 + 1.2 * near(343, 30.0),
    }
}

pub fn write(folder: &Path) -> anyhow::Result<()> {
    let mut random = Rng::with_seed(3);
    let (mut products, mut variants) = (format!("{PRODUCT_HEADINGS}\n"), Vec::new());
    for (number, (title, vendor, kind, options, cost, price, rate)) in (101..).zip(PRODUCTS) {
        let handle = title.to_lowercase().replace(' ', "-").replace('é', "e");
        for (at, option) in options.iter().enumerate() {
            let (sku, name, option_name) = match options.len() {
                1 => (format!("P{number}"), title.to_owned(), "Title"),
                count => (
                    format!("P{number}-{option}"),
                    format!("{title} - {option}"),
                    if count == 2 { "Colour" } else { "Size" },
                ),
            };
            let (first, status) = match at {
                0 => (
                    format!(
                        "{title},\"<p>Made up, as a sample.</p>\",{vendor},{kind},true,{option_name}"
                    ),
                    if rate < 0.1 { "archived" } else { "active" },
                ),
                _ => (",,,,,".to_owned(), ""),
            };
            let stock = (rate * f64::from(random.u8(60..150))).round();
            products += &format!(
                "{handle},{first},{option},{sku},300,shopify,{stock},{price:.2},,false,{cost:.2},{status}\n"
            );
            variants.push((format!("{name},{price:.2},{sku}"), kind, rate));
        }
        products += &format!("{handle},,,,,,,,,,,,,https://example.com/{handle}.jpg,,,\n");
    }
    let (mut orders, mut number) = (format!("{ORDER_HEADINGS}\n"), 1000);
    for day in (0..DAYS).map(|day| FIRST_DAY.saturating_add(day.days())) {
        let mut is_first_of_day = true;
        for (line, kind, rate) in &variants {
            let units = (0..8).filter(|_| 8.0 * random.f64() < rate * season(kind, day)).count();
            if units == 0 {
                continue;
            }
            let time = format!("{day} 12:30:00 +0000");
            if std::mem::take(&mut is_first_of_day) || random.u8(..3) > 0 {
                number += 1;
                let (status, cancelled) = match random.u8(..50) {
                    0 => ("refunded", ""),
                    1 => ("paid", time.as_str()),
                    _ => ("paid", ""),
                };
                orders += &format!(
                    "#{number},{number}@example.com,{status},GBP,{time},{units},{line},Customer {number},{cancelled}\n"
                );
            } else {
                orders += &format!("#{number},{number}@example.com,,,{time},{units},{line},,\n");
            }
        }
    }
    std::fs::create_dir_all(folder)?;
    std::fs::write(folder.join("products.csv"), products)?;
    Ok(std::fs::write(folder.join("orders.csv"), orders)?)
}
