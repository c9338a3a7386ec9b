//! The weekly routine: loose exports in, and the plan saved to the ordered folder.

use jiff::ToSpan;
use jiff::civil::{Date, date};

use super::*;

const WEEKLY: &str = "[settings]\n\"Order every\" = 7\n\"Lead time\" = 21\n";

fn monday(week: i64) -> Date {
    date(2025, 3, 3).saturating_add(week.weeks())
}

pub fn products(on_hand: f64) -> String {
    format!("SKU,Cost,Price,On hand\nMUG,5,10,{on_hand}\n")
}

/// Ten a day, up to the day before that week.
pub fn sales(week: i64) -> String {
    let days = monday(-10).series(1.day()).take_while(|&day| day < monday(week));
    days.fold("Date,SKU,Quantity\n".to_owned(), |rows, day| format!("{rows}{day},MUG,10\n"))
}

fn drop_exports(site: &Site, week: i64, on_hand: f64) {
    site.drop_in("products.csv", products(on_hand).as_bytes());
    site.drop_in("sales.csv", sales(week).as_bytes());
}

/// Runs the watcher, and takes its only result out of the outbox.
#[track_caller]
fn result(site: &Site) -> Vec<u8> {
    assert_eq!(site.once(&[]), 0, "{}", site.text("log"));
    let [name] = &site.list("outbox")[..] else { panic!("{}", site.text("log")) };
    let bytes = site.wait_for(&format!("outbox/{name}"));
    fs::remove_file(site.path("outbox").join(name)).unwrap();
    bytes
}

#[test]
fn six_weeks_through_the_folders_order_no_unit_twice() {
    let (site, mut on_hand, mut placed) = (Site::new(WEEKLY), 210.0, Vec::new());
    for week in 0..6 {
        drop_exports(&site, week, on_hand);
        let bytes = result(&site);
        placed.extend(orders(&plan(&bytes)));
        assert_eq!(
            Opened::new(&bytes).text("Summary").matches("counts as open orders").count() as i64,
            week.min(3)
        );
        fs::write(site.path(&format!("ordered/week {week}.xlsx")), bytes).unwrap();
        on_hand += if week >= 3 { placed[week as usize - 3] } else { 0.0 } - 70.0;
    }
    assert_eq!((placed, on_hand), (vec![70.0; 6], 0.0));
    assert_eq!(
        (site.list("archive").len(), site.text("buyplan-log.csv").lines().count()),
        (12, 13)
    );
}

#[test]
fn what_was_really_ordered_counts_once_and_never_against_itself() {
    let site = Site::new(WEEKLY);
    drop_exports(&site, 0, 210.0);
    let first = result(&site);
    let edited = Opened::new(&first).set("products", "MUG", "Fixed order", 100.0).save();
    ["ordered/a.xlsx", "ordered/copy.xlsx"]
        .iter()
        .for_each(|name| fs::write(site.path(name), &edited).unwrap());
    fs::write(site.path("ordered/torn.xlsx"), &first[..500]).unwrap();
    site.drop_in("again.xlsx", &first);
    assert_eq!(orders(&plan(&result(&site))), [70.0]);

    drop_exports(&site, 1, 140.0);
    let second = result(&site);
    assert_eq!(orders(&plan(&second)), [40.0]);
    assert!(Opened::new(&second).text("Problems").contains("torn.xlsx"));

    drop_exports(&site, 1, 140.0);
    site.drop_in(
        "open orders.csv",
        format!("Item,Quantity,Due\nMUG,80,{}\n", monday(3)).as_bytes(),
    );
    assert_eq!(orders(&plan(&result(&site))), [60.0], "the drop's own open orders win");
}

#[test]
fn a_whole_workbook_beside_the_exports_gets_its_own_result_whatever_step_dies() {
    for step in super::failures::STEPS.into_iter().chain(["stage input-1", "name input-1"]) {
        let site = Site::new(WEEKLY);
        drop_exports(&site, 0, 210.0);
        site.drop_in("buy.xlsx", &example());
        assert_eq!(site.once(&[("BUYPLAN_FAULT", &format!("abort:{step}"))]), 99, "{step}");
        assert_eq!(site.once(&[]), 0, "{step}");
        let found = ["inbox", "outbox", "archive", ".buyplan-inbox"]
            .map(|folder| site.list(folder).join(" "));
        assert_eq!(
            found,
            ["", "buy.plan.xlsx products.plan.xlsx", "buy.xlsx products.csv sales.csv", "lock"],
            "{step}"
        );
        assert_eq!(site.text("archive/sales.csv"), sales(0));
    }
}

#[test]
fn a_running_watcher_joins_exports_that_arrive_a_moment_apart() {
    let site = Site::new(&format!("events = false\n{WEEKLY}"));
    let _watcher = Watcher(site.command(&[]).args(["--settle", "3"]).spawn().unwrap());
    site.drop_in("products.csv", products(210.0).as_bytes());
    pause(300);
    site.drop_in("sales.csv", sales(0).as_bytes());
    site.wait_until_idle();
    assert_eq!(site.list("outbox"), ["products.plan.xlsx"]);
}

#[test]
fn the_status_file_gives_the_fault_in_the_configuration() {
    let site = Site::new("setle = 4");
    assert_eq!(site.once(&[]), 2);
    let status = site.text("buyplan-status.txt");
    assert!(status.contains("cannot start") && status.contains("setle"), "{status}");
}

fn plan_of_the_north(site: &Site, week: i64, on_hand: f64) -> Vec<u8> {
    fs::create_dir_all(site.path("inbox/north")).unwrap();
    site.drop_in("north/products.csv", products(on_hand).as_bytes());
    site.drop_in("north/sales.csv", sales(week).as_bytes());
    assert_eq!(site.once(&[]), 0);
    let path = site.path("outbox/north").join(&site.list("outbox/north")[0]);
    let bytes = fs::read(&path).unwrap();
    fs::remove_dir_all(path.parent().unwrap()).unwrap();
    bytes
}

#[test]
fn a_plan_in_the_wrong_folder_is_pointed_out_to_both_folders() {
    let site = Site::new(WEEKLY);
    let summary = |bytes: &[u8]| Opened::new(bytes).text("Summary");
    let north = plan_of_the_north(&site, 0, 210.0);
    assert!(summary(&north).contains("in the folder named ordered/north. "));
    drop_exports(&site, 0, 210.0);
    let top = result(&site);
    for (plan, folder) in [(&north, "ordered"), (&top, "ordered/north")] {
        let path = site.path(folder).join("a.xlsx");
        fs::write(&path, plan).unwrap();
        drop_exports(&site, 1, 140.0);
        let mut texts = [summary(&result(&site)), summary(&plan_of_the_north(&site, 1, 140.0))];
        texts.rotate_left(usize::from(plan == &top));
        assert!(texts[0].contains("was made for another folder's drops"), "{}", texts[0]);
        assert!(texts[1].contains(&format!("{folder}/a.xlsx\" was made for this folder's")));
        fs::remove_file(path).unwrap();
    }

    fs::write(site.path("ordered/north/a.xlsx"), north).unwrap();
    fs::write(site.path("ordered/a.xlsx"), top).unwrap();
    let second = plan_of_the_north(&site, 1, 140.0);
    assert_eq!(orders(&plan(&second)), [70.0]);
    assert!(!summary(&second).contains("was made for"));
    assert!(Opened::new(&second).text("products").contains("That counts 70 already on order"));
}

#[test]
fn exports_with_unknown_headings_get_one_workbook_of_questions() {
    let site = Site::new(WEEKLY);
    site.drop_in("list.csv", b"Our code,We pay,We ask,In shop now\nMUG,5,10,210\nCUP,3,7,40\n");
    let sales = sales(0).replace("Date,SKU,Quantity", "Day,Our code,Number sold");
    site.drop_in("till.csv", sales.as_bytes());
    assert_eq!(site.once(&[]), 1);
    assert_eq!(site.list("outbox"), ["list.problems.xlsx"]);
    let questions = Opened::new(&site.wait_for("outbox/list.problems.xlsx")).text("Questions");
    assert!(questions.contains("We pay") && questions.contains("Number sold"), "{questions}");
}
