//! One file from bytes to result: the one path that every command takes.

use std::io::{self, Write};

use crate::input::schema::{Role, TableKind};
use crate::input::{self, Asked, Input, InputFile, Original, Problem, Problems, SheetUse};
use crate::options::Options;
use crate::report::{self, ResultWorkbook, WriteError, json, refusal, terminal};
use crate::solve::backtest::Backtest;
use crate::solve::review::Season;
use crate::solve::{self, Comparisons, Plan};

/// A workbook that has been read, with everything that was found wrong in it.
pub struct Job {
    input: Input,
    problems: Problems,
    may_be_unfinished: bool,
}

/// How much of a plan's input some files are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Portion {
    /// Items with their demand, a zip of files, or a workbook that buyplan wrote.
    Whole,
    /// Such as sales with no list of products, or that list with no sales.
    Part,
    /// Only open orders, settings or terms.
    Addition,
    /// No table at all.
    Unreadable,
}

impl Job {
    /// Reads an xlsx, xlsm, xlsb, xls, ods, HTML or delimited text file, or a zip of them, told apart
    /// by content.
    ///
    /// Bad input is not an error here. It leads to an [`Outcome`] that is a refusal.
    pub fn read(bytes: &[u8], options: &Options) -> Self {
        Self::read_files(&[InputFile::new("", bytes)], options)
    }

    /// Reads several files as the sheets of one workbook.
    pub fn read_files(files: &[InputFile], options: &Options) -> Self {
        let mut problems = Problems::default();
        let (ordered, files): (Vec<InputFile>, Vec<_>) =
            files.iter().partition(|file| file.is_ordered());
        let (gathered, is_whole) = input::gather(&files, &mut problems);
        let may_be_unfinished = gathered.may_be_unfinished;
        let input = if is_whole {
            input::read(gathered, &options.overrides, &options.answers, &ordered, &mut problems)
        } else {
            Input::default()
        };
        Self { input, problems, may_be_unfinished }
    }

    /// What the files are by themselves, which tells whether other files belong with them.
    pub fn portion(&self) -> Portion {
        let Input { book, layout, joined, .. } = &self.input;
        let is_terms =
            |used: &SheetUse| matches!(used, SheetUse::Known(role) if *role != Role::History);
        let is_ours = book.sheets.iter().any(|sheet| input::marked_version(sheet).is_some());
        match () {
            () if layout.uses.is_empty() && !self.problems.has_found(input::NO_ITEM_SHEET) => {
                Portion::Unreadable
            }
            () if is_ours
                || !book.is_one_file()
                || (self.has_items() && !joined.facts.lacks_list) =>
            {
                Portion::Whole
            }
            () if joined.facts.sales.is_none() && !joined.facts.open_orders.is_empty() => {
                Portion::Addition
            }
            () if !layout.uses.is_empty() && layout.uses.iter().all(is_terms) => Portion::Addition,
            () => Portion::Part,
        }
    }

    /// Whether a list of items with their demand was found, though it may have faults.
    pub fn has_items(&self) -> bool {
        self.input.layout.tables_for(None).next().is_some()
    }

    /// Whether answers could make items of these files: one table looks like sales, another does not, and
    /// at least one of them was not understood.
    pub fn awaits_answers(&self) -> bool {
        let tables = &self.input.joined.questions.tables;
        let is_sales = |asked: &Asked| {
            TableKind::named(&asked.questions[0].guess).is_some_and(TableKind::is_of_sales)
        };
        tables.iter().any(|asked| asked.is_unknown)
            && tables.iter().any(is_sales)
            && !tables.iter().all(is_sales)
    }

    /// Whether reading found no error.
    pub fn is_ready(&self) -> bool {
        !self.problems.has_errors()
    }

    /// Whether the file looks cut short, as it does while it is still being copied.
    pub fn may_be_unfinished(&self) -> bool {
        self.may_be_unfinished
    }

    /// The files that a workbook's answered questions are about, if they did not come with it. Find
    /// them, and read the workbook again with them after it. Until then the job is refused.
    pub fn awaited_files(&self) -> &[Original] {
        &self.input.joined.awaited
    }

    /// The answers that came with these files, each as the name and the bytes of a CSV file. Keep them
    /// for [`Options::add_answers`], where a later file of the same name replaces the earlier.
    pub fn new_answers(&self) -> Vec<(String, Vec<u8>)> {
        self.input.joined.new_answers.iter().map(input::as_file).collect()
    }

    fn estimate_demand(&mut self) {
        if !self.problems.has_errors() {
            self.input.estimate(&mut self.problems);
        }
    }

    /// Decides how much of each item to buy. A result with Actual sales is reviewed instead, and
    /// keeps its orders.
    pub fn plan(mut self) -> Outcome {
        self.estimate_demand();
        let mut answer = Answer::Refused;
        let (buy, together) = (self.input.buy(), self.input.move_together());
        if let Some((orders, sales)) =
            self.input.to_review().filter(|_| !self.problems.has_errors())
        {
            let season = Season { sales: &sales, counted: &self.input.catalogue.brief.needs };
            answer = Answer::Plan(Box::new(solve::review(buy, &orders, season, together)));
        } else if !self.problems.has_errors() {
            match solve::plan(buy, self.input.settings.method(), together) {
                Ok(plan) => {
                    refusal::warn_of_plan(&self.input, &plan, &mut self.problems);
                    answer = Answer::Plan(Box::new(plan));
                }
                Err(conflict) => {
                    refusal::report_conflict(&self.input, &conflict, &mut self.problems)
                }
            }
        }
        if let Answer::Plan(plan) = &mut answer {
            plan.coming = self.input.coming(&plan.orders());
        }
        self.conclude(answer)
    }
    /// Plans each period of the Sales history sheet from the `window` periods before it, and scores the
    /// orders on what then sold. The plan that [`plan`](Self::plan) would have made is scored too.
    pub fn backtest(mut self, window: usize) -> Outcome {
        self.estimate_demand();
        let mut answer = Answer::Refused;
        if !self.problems.has_errors() {
            let result = self.input.replay().all(window);
            refusal::judge_backtest(&self.input, &result, &mut self.problems);
            if !self.problems.has_errors() {
                answer = Answer::Backtest(result);
            }
        }
        self.conclude(answer)
    }

    fn conclude(self, answer: Answer) -> Outcome {
        Outcome { input: self.input, problems: self.problems.into_list(), answer }
    }
}

fn compare(input: &Input, plan: &Plan) -> Comparisons {
    let (buy, is_plan) = (input.buy(), plan.review.is_none());
    Comparisons {
        curve: if is_plan { solve::budget_curve(buy, plan) } else { Vec::new() },
        loosenings: solve::loosenings(buy, plan),
        outlook: solve::risk::outlook(buy, &plan.orders()),
        backtest: is_plan.then(|| input.replay().recent()).flatten(),
        alternatives: (is_plan && input.is_silent_on_leftovers())
            .then(|| solve::alternatives(buy, input.settings.holding_cost(), input.as_series())),
    }
}

enum Answer {
    Refused,
    Plan(Box<Plan>),
    Backtest(Backtest),
}

/// How much of one item to buy.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Order<'a> {
    /// The item's name or code.
    pub item: &'a str,
    /// The sheet that the item is on.
    pub sheet: &'a str,
    /// In units, and 0 for an item that is not bought.
    pub quantity: f64,
}

/// A plan, a backtest or a refusal.
pub struct Outcome {
    input: Input,
    problems: Vec<Problem>,
    answer: Answer,
}

impl Outcome {
    /// A refusal for a reason outside the workbook, such as a time limit.
    pub fn refusal(found: &str, fix: &str) -> Self {
        Self {
            input: Input::default(),
            problems: vec![Problem::error(found, fix)],
            answer: Answer::Refused,
        }
    }

    /// Whether errors stopped the job. They are among the [`problems`](Self::problems).
    pub fn is_refused(&self) -> bool {
        matches!(self.answer, Answer::Refused)
    }

    /// The errors, and then the warnings.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    fn plan(&self) -> Option<&Plan> {
        if let Answer::Plan(plan) = &self.answer { Some(plan) } else { None }
    }

    /// Every item's order, in sheet and row order. Empty unless this is a plan.
    pub fn orders(&self) -> impl Iterator<Item = Order<'_>> {
        let lines = self.plan().map_or(&[][..], |plan| &plan.lines);
        lines.iter().zip(&self.input.catalogue.sources).map(|(line, source)| Order {
            item: &source.name,
            sheet: &self.input.book.sheets[source.sheet].name,
            quantity: line.order,
        })
    }

    /// What a plan costs, with its order costs.
    pub fn spend(&self) -> Option<f64> {
        self.plan().map(|plan| plan.totals.spend)
    }

    /// A plan's average profit under the least favourable demand that fits its figures.
    pub fn worst_case_profit(&self) -> Option<f64> {
        self.plan().map(|plan| plan.worst_case_profit)
    }

    /// A plan's average profit under its forecast, or under a gamma distribution for typed demand.
    pub fn expected_profit(&self) -> Option<f64> {
        self.plan().map(|plan| plan.expected_profit)
    }

    /// The 10th and 90th percentile of a plan's profit in one season.
    pub fn profit_range(&self) -> Option<[f64; 2]> {
        self.plan().map(|plan| plan.risk.range())
    }

    /// One line for a person to read. Its wording may change.
    pub fn summary(&self) -> String {
        match &self.answer {
            Answer::Refused => terminal::refusal(&self.problems),
            Answer::Plan(plan) => terminal::plan(&self.input, plan),
            Answer::Backtest(backtest) => terminal::backtest(&self.input, backtest),
        }
    }

    /// Writes everything as JSON. The same input always gives the same bytes.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        match &self.answer {
            Answer::Refused => json::write_refusal(out, &self.problems),
            Answer::Plan(plan) => {
                let loosenings = solve::loosenings(self.input.buy(), plan);
                json::write_plan(out, &self.input, plan, &loosenings, &self.problems)
            }
            Answer::Backtest(backtest) => {
                json::write_backtest(out, &self.input, backtest, &self.problems)
            }
        }
    }

    /// Writes one CSV line for each item that a plan buys. Anything else has only the headings.
    pub fn write_orders_csv(&self, out: impl Write) -> io::Result<()> {
        report::order_list::write_csv(out, &self.input, self.plan())
    }

    /// Writes the result, backtest or problems workbook, which names its source as `source_name`.
    pub fn write_workbook(
        &self,
        out: impl Write + Send,
        source_name: &str,
    ) -> Result<(), WriteError> {
        let (input, problems) = (&self.input, &self.problems[..]);
        report::guarded(|| match &self.answer {
            Answer::Refused => report::write_problems(out, input, problems, source_name),
            Answer::Plan(plan) => {
                // Only a workbook shows the comparisons, and its long sheets need none of them.
                let (result, comparisons) = rayon::join(
                    || ResultWorkbook::begin(input, plan, problems),
                    || compare(input, plan),
                );
                result?.finish(&comparisons, source_name, out)
            }
            Answer::Backtest(backtest) => {
                report::write_backtest(out, input, backtest, problems, source_name)
            }
        })
    }
}
