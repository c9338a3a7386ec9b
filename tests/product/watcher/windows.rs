//! What Windows does differently: it locks open files, and forbids some names.

use super::*;

/// As Excel holds a file: others may read it, and nothing more.
#[cfg(windows)]
fn hold(path: &Path) -> File {
    use std::os::windows::fs::OpenOptionsExt;
    File::options().read(true).write(true).share_mode(1).open(path).unwrap()
}

#[test]
#[cfg(windows)]
fn a_result_that_is_held_open_is_neither_replaced_nor_in_the_way() {
    let site = Site::new("");
    site.drop_in("buy.xlsx", &example());
    assert_eq!(site.once(&[]), 0);
    let first = site.wait_for("outbox/buy.plan.xlsx");
    let _held = hold(&site.path("outbox/buy.plan.xlsx"));
    site.drop_in("buy.xlsx", &example());
    assert_eq!(site.once(&[]), 0);
    assert_eq!(site.list("outbox"), ["buy (2).plan.xlsx", "buy.plan.xlsx"]);

    let mut command = program();
    command.current_dir(&site.0).args(["plan", "archive/buy.xlsx", "-o", "outbox/buy.plan.xlsx"]);
    let output = command.output().unwrap();
    assert_eq!(output.status.code(), Some(3));
    assert!(String::from_utf8_lossy(&output.stderr).contains("buy.plan.xlsx"));
    assert_eq!((site.wait_for("outbox/buy.plan.xlsx"), site.list("outbox").len()), (first, 2));
}

#[test]
#[cfg(windows)]
fn an_input_that_is_held_open_is_planned_once_and_leaves_when_it_is_closed() {
    let (site, bytes) = (Site::new(""), example());
    site.drop_in("buy.xlsx", &bytes);
    let held = hold(&site.path("inbox/buy.xlsx"));
    let _watcher = site.watch(&[]);
    wait_until(|| site.text("log").contains("tried again"));
    assert_eq!(site.list("outbox"), ["buy.plan.xlsx"]);
    drop(held);
    site.wait_until_idle();
    site.assert_handled_once(&bytes, "");
}

#[test]
#[cfg(windows)]
fn a_log_that_is_held_open_gets_its_rows_when_it_is_closed() {
    let site = Site::new("");
    let _watcher = site.watch(&[]);
    site.drop_in("first.xlsx", &example());
    wait_until(|| site.text("buyplan-log.csv").contains("first.plan"));
    let held = hold(&site.path("buyplan-log.csv"));
    site.drop_in("second.xlsx", &example());
    wait_until(|| site.text("log").contains("cannot write buyplan-log.csv"));
    drop(held);
    wait_until(|| site.text("buyplan-log.csv").contains("second.plan"));
}

/// A Mac or a sync client can put such names on a share.
#[test]
fn names_that_windows_forbids_get_their_results() {
    let site = Site::new("");
    // Only by its verbatim path can Windows reach such a file.
    let inbox = site.path("inbox").canonicalize().unwrap();
    let mut names = vec!["CON.xlsx", "nul.xlsx", "COM1.xlsx", "spaced .xlsx"];
    if cfg!(unix) {
        names.extend(["a:b?.xlsx", "<\"|*>.xlsx", "back\\slash.xlsx", "dot.xlsx."]);
    }
    names.iter().for_each(|name| fs::write(inbox.join(name), example()).unwrap());
    assert_eq!(site.once(&[]), 0, "{}", site.text("log"));
    let counts = ["inbox", "outbox", "archive"].map(|folder| site.list(folder).len());
    assert_eq!(counts, [0, names.len(), names.len()]);
}
