//! The real program's one-file commands.

use std::fs;
use std::process::Stdio;

use crate::support::*;

struct Scratch(tempfile::TempDir);

impl Scratch {
    fn new() -> Self {
        let scratch = Self(tempfile::tempdir().unwrap());
        for (name, bytes) in [
            ("buy.xlsx", sample("example-4.xlsx")),
            ("sales.xlsx", sample("bakery-history.xlsx")),
            ("bad.csv", b"a,b".to_vec()),
        ] {
            fs::write(scratch.0.path().join(name), bytes).unwrap();
        }
        scratch
    }

    /// The exit status, standard output and standard error.
    fn run(&self, arguments: &str) -> (i32, String, String) {
        let output =
            program().current_dir(&self.0).args(arguments.split_whitespace()).output().unwrap();
        (
            output.status.code().unwrap(),
            String::from_utf8(output.stdout).unwrap(),
            String::from_utf8(output.stderr).unwrap(),
        )
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn plan_writes_beside_its_input_and_replaces_nothing() {
    let scratch = Scratch::new();
    let (status, printed, logged) = scratch.run("plan buy.xlsx");
    assert_eq!((status, logged.as_str()), (0, ""));
    assert!(printed.contains("Buy 3 of 4 items for 66,566.80"));
    assert!(scratch.run("plan buy.xlsx --budget 30000").1.contains("buy (2).plan.xlsx"));
    assert_example_4(&scratch.read("buy.plan.xlsx"));
    assert_eq!(scratch.run("plan buy.xlsx -o ./buy.xlsx").0, 2);
    assert_eq!(scratch.read("buy.xlsx"), sample("example-4.xlsx"));
}

#[test]
fn json_is_repeatable_and_writes_no_file() {
    let scratch = Scratch::new();
    let first = scratch.run("plan buy.xlsx --json --method published --set budget=90000");
    assert_eq!(scratch.run("plan buy.xlsx --json --method published --budget 90,000"), first);
    assert_near(
        &serde_json::from_str::<serde_json::Value>(&first.1).unwrap()["published"]["multiplier"],
        0.3359,
        5e-5,
    );
    let refusal: serde_json::Value =
        serde_json::from_str(&scratch.run("plan bad.csv --json").1).unwrap();
    assert_eq!(
        refusal.as_object().unwrap().keys().collect::<Vec<_>>(),
        ["format", "problems", "status"]
    );
    assert_eq!(fs::read_dir(&scratch.0).unwrap().count(), 3);
}

#[test]
fn exit_statuses() {
    let scratch = Scratch::new();
    for (arguments, status) in [
        ("backtest sales.xlsx", 0),
        ("completions zsh", 0),
        ("plan bad.csv", 1),
        ("backtest buy.xlsx", 1),
        ("", 2),
        ("plan buy.xlsx --budget -1", 2),
        ("plan buy.xlsx --set Colour=red", 2),
        ("plan buy.xlsx --set Method", 2),
        ("backtest sales.xlsx --window 1", 2),
        ("watch w --settle soon", 2),
        ("plan absent.xlsx", 3),
        ("plan buy.xlsx -o absent/out.xlsx", 3),
    ] {
        assert_eq!(scratch.run(arguments).0, status, "{arguments}");
    }
    assert_eq!(Opened::new(&scratch.read("bad.problems.xlsx")).names()[0], "Problems");
    assert_eq!(Opened::new(&scratch.read("sales.backtest.xlsx")).names(), ["Backtest"]);
}

#[test]
fn a_template_never_replaces_a_buyers_work() {
    let scratch = Scratch::new();
    assert_eq!(
        (scratch.run("template").0, scratch.run("template").0, scratch.run("template buy.xlsx").0),
        (0, 0, 3)
    );
    assert_eq!(scratch.read("buyplan-template.xlsx"), buyplan::template().unwrap());
    assert_eq!(scratch.read("buy.xlsx"), sample("example-4.xlsx"));
}

#[test]
fn a_closed_pipe_is_no_crash() {
    let scratch = Scratch::new();
    for arguments in ["plan buy.xlsx --json", "plan buy.xlsx", "completions bash", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = program()
            .current_dir(&scratch.0)
            .args(arguments.split(' '))
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0), "{arguments}");
    }
}
