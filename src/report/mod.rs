//! A plan in; the result workbook, the problems workbook, JSON and the template out.

mod backtest;
mod copy;
pub(crate) mod json;
mod output;
mod problems;
pub(crate) mod refusal;
mod result;
pub(crate) mod samples;
mod style;
pub(crate) mod template;
pub(crate) mod terminal;
mod why;
mod widths;
mod words;

pub(crate) use backtest::write_workbook as write_backtest;
pub use output::WriteError;
pub(crate) use output::guarded;
pub(crate) use problems::write_workbook as write_problems;
pub(crate) use result::write_workbook as write_result;

type Written<T = ()> = Result<T, rust_xlsxwriter::XlsxError>;
