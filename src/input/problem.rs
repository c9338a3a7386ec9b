//! Faults and warnings, each with its place and its fix.

use std::borrow::Cow;

use crate::sheet::{At, Sheet};

/// A workbook with more of one severity than this gets a count of the rest.
const MOST_LISTED: usize = 20_000;

/// Whether a problem stops the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// There is no plan until it is fixed.
    Error,
    /// There is a plan, but the buyer should look at this.
    Warning,
}

/// Something wrong or doubtful in a workbook.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub(crate) severity: Severity,
    pub(crate) sheet: Option<Box<str>>,
    pub(crate) at: Option<At>,
    /// Its place in the buyer's file, if its sheet was written anew.
    pub(crate) original: Option<Box<(String, At)>>,
    /// More cells of its sheet that it is about.
    pub(crate) also_at: Box<[At]>,
    /// The items that it is about, if there are several.
    pub(crate) items: Box<[usize]>,
    /// The same by name, from before the items were read.
    pub(crate) names: Box<[String]>,
    /// Whether it is listed before all others of its severity.
    pub(crate) leads: bool,
    /// Whether it has no place, and yet is not about the whole plan.
    pub(crate) is_aside: bool,
    pub(crate) found: Box<str>,
    pub(crate) fix: Box<str>,
}

impl Problem {
    pub(crate) fn error(found: impl Into<String>, fix: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            sheet: None,
            at: None,
            original: None,
            also_at: Box::default(),
            items: Box::default(),
            names: Box::default(),
            leads: false,
            is_aside: false,
            found: found.into().into(),
            fix: fix.into().into(),
        }
    }

    pub(crate) fn warning(found: impl Into<String>, fix: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(found, fix) }
    }

    /// Something that could change the order and was not understood. The buyer is asked about it.
    pub(crate) fn doubt(found: impl Into<String>) -> Self {
        Self { leads: true, ..Self::warning(found, "Check this on the Questions sheet.") }
    }

    /// Places it in a file as that was dropped, whose sheet the result may not hold.
    pub(crate) fn in_file(self, sheet: &Sheet, at: At) -> Self {
        Self { original: Some(Box::new((sheet.name.clone(), at))), ..self }
    }

    /// The same fault as a warning that the value was passed over.
    pub(crate) fn passed_over(self) -> Self {
        Self {
            severity: Severity::Warning,
            found: format!("{} It was not used.", self.found).into(),
            ..self
        }
    }

    pub(crate) fn on(self, sheet: &Sheet) -> Self {
        Self { sheet: Some(sheet.name.as_str().into()), ..self }
    }

    pub(crate) fn at(self, sheet: &Sheet, at: At) -> Self {
        Self { at: Some(at), original: sheet.original(at).map(Box::new), ..self.on(sheet) }
    }

    /// Whether it stops the plan.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The name of the sheet, if the problem lies on one.
    pub fn sheet(&self) -> Option<&str> {
        self.original.as_ref().map(|original| original.0.as_str()).or(self.sheet.as_deref())
    }

    /// The cell in the input, such as `C4`, if the problem lies in one.
    pub fn cell(&self) -> Option<String> {
        self.original.as_ref().map(|original| original.1).or(self.at).map(|at| at.to_string())
    }

    /// What was found and how to fix it.
    pub fn message(&self) -> String {
        format!("{} {}", self.found, self.fix)
    }

    /// Such as `Items!C4: `, or nothing.
    pub(crate) fn place_prefix(&self) -> String {
        match (self.sheet(), self.cell()) {
            (Some(sheet), Some(at)) => format!("{sheet}!{at}: "),
            (Some(sheet), None) => format!("{sheet}: "),
            (None, _) => String::new(),
        }
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}{}", self.place_prefix(), self.message())
    }
}

#[derive(Default)]
pub(crate) struct Problems {
    listed: Vec<Problem>,
    errors: usize,
    warnings: usize,
    /// Whether a fault in one row only leaves that row out.
    pub skips_rows: bool,
    skipped_rows: usize,
}

impl Problems {
    pub fn add(&mut self, problem: Problem) {
        let count =
            if problem.severity == Severity::Error { &mut self.errors } else { &mut self.warnings };
        *count += 1;
        if *count <= MOST_LISTED {
            self.listed.push(problem);
        }
    }

    /// Adds the faults of one row, which the buyer may have chosen to skip.
    pub fn add_row(&mut self, faults: Vec<Problem>) {
        self.skipped_rows += usize::from(self.skips_rows && !faults.is_empty());
        for fault in faults {
            self.add(if self.skips_rows {
                Problem {
                    severity: Severity::Warning,
                    found: format!("Row skipped: {}", fault.found).into(),
                    ..fault
                }
            } else {
                fault
            });
        }
    }

    pub fn mentions(&self, sheet: &Sheet) -> bool {
        self.listed.iter().any(|problem| problem.sheet() == Some(sheet.name.as_str()))
    }

    pub fn has_found(&self, found: &str) -> bool {
        self.listed.iter().any(|problem| *problem.found == *found)
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Errors first, then what was skipped, then warnings about the whole workbook.
    pub fn into_list(mut self) -> Vec<Problem> {
        for (count, severity) in
            [(self.errors, Severity::Error), (self.warnings, Severity::Warning)]
        {
            if count > MOST_LISTED {
                let found = format!("{} more like these are not listed.", count - MOST_LISTED);
                self.listed.push(Problem {
                    severity,
                    ..Problem::error(found, "Fix those listed to see the rest.")
                });
            }
        }
        self.listed.sort_by_key(|p| {
            (p.severity, !p.leads, !p.found.starts_with("Row skipped"), p.sheet().is_some())
        });
        if self.skipped_rows > 0 && self.errors == 0 {
            let rows = if self.skipped_rows == 1 { "row was" } else { "rows were" };
            let found = format!(
                "{} {rows} skipped because of problems, and left out of the plan.",
                self.skipped_rows
            );
            self.listed.insert(
                0,
                Problem {
                    leads: true,
                    ..Problem::warning(found, "Fix what is listed and drop the workbook in again.")
                },
            );
        }
        self.listed
    }
}

/// Up to five names, quoted, and a count of the rest.
pub(crate) fn list_names<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let rest = names.len().saturating_sub(5);
    let shown = names.take(5).map(quoted).collect::<Vec<_>>().join(", ");
    if rest > 0 { format!("{shown} and {rest} more") } else { shown }
}

/// Puts [`list_names`] in place of `{}`. A sentence that starts with the names is written for one name, and
/// stays sound for several.
pub(crate) fn with_names<'a>(
    sentence: &str,
    names: impl ExactSizeIterator<Item = &'a str>,
) -> String {
    let each = if names.len() > 1 && sentence.starts_with("{}") { "Each of " } else { "" };
    each.to_owned() + &sentence.replace("{}", &list_names(names))
}

/// The buyer's text in quotes, on one line and cut to a readable length.
pub(crate) fn quoted(text: &str) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    format!("\"{}\"", shortened(&line, 60))
}

/// Text cut to this many characters, with an ellipsis if that lost any.
pub(crate) fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    text.char_indices()
        .nth(most)
        .map_or(text.into(), |(end, _)| format!("{}…", &text[..end]).into())
}
