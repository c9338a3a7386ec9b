//! A program written against format 1, which uses every public item of that release with its exact
//! types. It is never edited: if it stops compiling, the library has broken its promise.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};

use buyplan::{
    DEFAULT_WINDOW, Job, MAX_FILE_BYTES, OptionError, Options, Order, Outcome, Problem, Severity,
    WriteError, samples, template,
};

type Setter = fn(&mut Options, &str, &str) -> Result<(), OptionError>;
type Samples = Vec<(&'static str, Vec<u8>)>;

const _: (u64, usize) = (MAX_FILE_BYTES, DEFAULT_WINDOW);
const _: fn() -> Result<Vec<u8>, WriteError> = template;
const _: fn() -> Result<Samples, WriteError> = samples;
const _: [Setter; 3] = [Options::set, Options::set_default, Options::name_column];
const _: fn(&[u8], &Options) -> Job = Job::read;
const _: fn(&Job) -> bool = Job::may_be_unfinished;
const _: fn(Job) -> Outcome = Job::plan;
const _: fn(Job, usize) -> Outcome = Job::backtest;
const _: fn(&str, &str) -> Outcome = Outcome::refusal;
const _: fn(&Outcome) -> bool = Outcome::is_refused;
const _: fn(&Outcome) -> &[Problem] = Outcome::problems;
const _: [fn(&Outcome) -> Option<f64>; 2] = [Outcome::spend, Outcome::worst_case_profit];
const _: fn(&Outcome) -> String = Outcome::summary;
const _: fn(&Problem) -> Severity = Problem::severity;
const _: fn(&Problem) -> Option<&str> = Problem::sheet;
const _: fn(&Problem) -> Option<String> = Problem::cell;
const _: fn(&Problem) -> String = Problem::message;

const fn is_portable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
const fn is_error<T: Error + Send + Sync + 'static>() {}
const fn is_options<T: Clone + Debug + Default>() {}
const fn is_order<T: Copy + Debug + PartialEq>() {}
const fn is_problem<T: Clone + Debug + Display + PartialEq>() {}
const fn is_severity<T: Copy + Debug + Ord + serde::Serialize>() {}

const _: () = {
    is_portable::<(Job, Outcome, Options, OptionError, Order<'static>, Problem, Severity)>();
    is_error::<OptionError>();
    is_error::<WriteError>();
    is_options::<Options>();
    is_order::<Order<'static>>();
    is_problem::<Problem>();
    is_severity::<Severity>();
};

#[test]
fn a_program_for_format_1_still_works() -> Result<(), Box<dyn Error>> {
    let mut options = Options::default();
    options.set("Budget", "100")?;
    options.set_default("Forecast error", "0%")?;
    options.name_column("Unit cost", "Net buy")?;
    let job = Job::read(b"Item,Net buy,Price,Mean demand\nKettle,10,25,40\n", &options);
    assert!(!job.may_be_unfinished());

    let outcome = job.plan();
    let lines: Vec<(&str, f64)> = (outcome.orders())
        .inspect(|order: &Order| assert!(!str::is_empty(order.sheet)))
        .map(|Order { item, quantity, .. }| (item, quantity))
        .collect();
    assert_eq!(lines, [("Kettle", 10.0)]);
    assert_eq!((outcome.spend(), outcome.worst_case_profit()), (Some(100.0), Some(150.0)));

    let (mut json, mut workbook) = (Vec::new(), Vec::new());
    let written: io::Result<()> = outcome.write_json(&mut json);
    written?;
    let written: Result<(), WriteError> = outcome.write_workbook(&mut workbook, "kettle.csv");
    written?;
    assert!(json.starts_with(b"{") && workbook.starts_with(b"PK"));

    let refusal = Job::read(&template()?, &options).backtest(DEFAULT_WINDOW);
    assert!(refusal.is_refused() && refusal.problems()[0].severity() == Severity::Error);
    assert!(Severity::Error < Severity::Warning);
    assert_eq!(serde_json::to_string(&Severity::Warning)?, "\"warning\"");
    assert!(matches!(WriteError::from(io::Error::other("full")), WriteError::Io(_)));
    assert!(WriteError::Unfit(String::from("too wide")).to_string().contains("too wide"));
    assert!(samples()?.iter().any(|sample| sample.0 == "example-4.xlsx"));
    Ok(())
}
