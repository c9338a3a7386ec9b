//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::streams::TEMPLATE_NAME;

const EXAMPLES: &str = "\
Examples:
  buyplan watch demo --samples --once      Plan the samples into demo/outbox
  buyplan template winter.xlsx             Get a workbook to fill in
  buyplan plan winter.xlsx --budget 80000  Write winter.plan.xlsx
  buyplan backtest winter.xlsx             Score the planner on past sales

Exit status: 0 planned, 1 a workbook was refused, 2 wrong usage, 3 a file or folder failed.";

/// Plans one order before a season, under a budget, from an Excel workbook.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Plan every workbook that is dropped into DIR/inbox
    #[command(
        after_help = "Examples:\n  buyplan watch /srv/buying\n  buyplan watch /srv/buying --once    # from cron"
    )]
    Watch(Watch),
    /// Plan a workbook or a set of exports, and leave them as they are
    #[command(
        after_help = "Examples:\n  buyplan plan winter.xlsx\n  buyplan plan products.csv orders.csv --budget 80000 --json\n  \
        buyplan plan winter.xlsx --set 'Rows with problems=skip' -o out.xlsx"
    )]
    Plan {
        #[command(flatten)]
        job: OneFile,
        /// The best plan, or the paper's procedure
        #[arg(long, ignore_case = true)]
        method: Option<Method>,
    },
    /// Show what planning would have earned on a workbook's Sales history sheet
    #[command(
        after_help = "Examples:\n  buyplan backtest sales.xlsx\n  buyplan backtest sales.xlsx --window 26 --json"
    )]
    Backtest {
        #[command(flatten)]
        job: OneFile,
        /// How many earlier periods each order is planned from, at least 2
        #[arg(long, value_name = "PERIODS", default_value_t = buyplan::DEFAULT_WINDOW as u32, value_parser = clap::value_parser!(u32).range(2..))]
        window: u32,
    },
    /// Write the workbook that buyers start from
    #[command(after_help = "Example:\n  buyplan template winter.xlsx")]
    Template {
        /// Never replaces a workbook that has been filled in
        #[arg(value_name = "OUT.xlsx", default_value = TEMPLATE_NAME)]
        output: PathBuf,
    },
    /// Print a script that completes commands in a shell
    #[command(
        after_help = "Example:\n  buyplan completions bash > ~/.local/share/bash-completion/completions/buyplan"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Method {
    Best,
    Published,
}

#[derive(Args)]
pub struct OneFile {
    /// Workbooks, CSV exports or a zip of them, read as one workbook
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Where to write the workbook [default: beside the first FILE]
    #[arg(short, long, value_name = "OUT.xlsx")]
    pub output: Option<PathBuf>,
    /// Print only JSON, and write a workbook only if -o is given
    #[arg(long)]
    pub json: bool,
    /// Use this budget instead of the workbook's
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub budget: Option<String>,
    /// Override any setting
    #[arg(long = "set", value_name = "NAME=VALUE")]
    pub settings: Vec<String>,
    /// Take default settings and column names from a watcher's buyplan.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

#[derive(Args)]
pub struct Watch {
    /// Holds the folders, a copy of the template and an optional buyplan.toml. Made if missing
    pub dir: PathBuf,
    /// Handle what is there and exit
    #[arg(long)]
    pub once: bool,
    /// First drop the built-in samples into the inbox
    #[arg(long)]
    pub samples: bool,
    /// How long a file must stay unchanged before it is read [default: 2]
    #[arg(long, value_name = "SECONDS", value_parser = |text: &str| seconds(text.parse().map_err(|_| "not a number")?))]
    pub settle: Option<Duration>,
    /// Where workbooks are dropped [default: DIR/inbox]
    #[arg(long, value_name = "D")]
    pub inbox: Option<PathBuf>,
    /// Where results appear [default: DIR/outbox]
    #[arg(long, value_name = "D")]
    pub outbox: Option<PathBuf>,
    /// Where inputs are kept afterwards [default: DIR/archive]
    #[arg(long, value_name = "D")]
    pub archive: Option<PathBuf>,
}

pub fn seconds(count: f64) -> Result<Duration, &'static str> {
    if (0.0..=86_400.0).contains(&count) {
        Ok(Duration::from_secs_f64(count))
    } else {
        Err("must be from 0 to 86400 seconds")
    }
}
