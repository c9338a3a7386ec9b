//! Files beside the inbox that serve every drop.

use super::*;
use crate::exports::{order_export, without_costs};

fn shop() -> Site {
    let site = Site::new("");
    fs::create_dir_all(site.path("standing/north")).unwrap();
    for (name, text) in [
        ("products.csv", without_costs().as_str()),
        ("costs.csv", "SKU,Cost\n001,8\nT-M,8\nMug,4"),
        ("settings.csv", "Periods to cover,10\nBudget,80000"),
        ("north/settings.csv", "Periods to cover,2"),
    ] {
        fs::write(site.path("standing").join(name), text).unwrap();
    }
    site
}

#[test]
fn standing_files_supply_only_what_a_drop_lacks() {
    let site = shop();
    site.drop_in("sales.csv", order_export(1..=9).as_bytes());
    site.drop_in("north/sales.csv", order_export(1..=9).as_bytes());
    site.drop_in("whole.xlsx", &example());
    assert_eq!(site.once(&[]), 0, "{}", site.text("log"));
    let result = site.wait_for("outbox/sales.plan.xlsx");
    assert_eq!(figures(&plan(&result), "spend"), ["001 384", "T-M 240", "Mug 80"]);
    assert!(Opened::new(&result).text("Summary").contains("costs.csv"));
    assert_eq!(orders(&plan(&site.wait_for("outbox/north/sales.plan.xlsx"))), [8.0, 6.0, 4.0]);
    assert_eq!(orders(&plan(&site.wait_for("outbox/whole.plan.xlsx"))), EXAMPLE_4);
    assert_eq!(site.list("standing").len(), 4);
    let logs =
        ["log", "buyplan-log.csv", "buyplan-status.txt"].map(|name| site.text(name)).concat();
    assert!(
        logs.contains("sales.csv")
            && !logs.to_lowercase().contains("planted")
            && !logs.contains("555 0142")
    );
}

#[test]
fn a_broken_standing_file_is_named() {
    let site = shop();
    fs::write(site.path("standing/terms.xlsx"), &example()[..200]).unwrap();
    site.drop_in("sales.csv", order_export(1..=9).as_bytes());
    assert_eq!((site.once(&[]), site.list("outbox")), (1, vec!["sales.problems.xlsx".to_owned()]));
    let problems = Opened::new(&site.wait_for("outbox/sales.problems.xlsx"));
    assert!(problems.text("Problems").contains("standing file \"terms.xlsx\""));
}
