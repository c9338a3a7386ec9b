//! Tables only: what the reader knows before it sees a workbook.
//!
//! - `languages`: months, yes and no, and totals
//! - `currencies`: their signs and codes
//! - `columns`: every column and known sheet
//! - `settings`: every setting
//! - `own`: the marks and columns that buyplan itself writes

mod columns;
mod currencies;
mod languages;
pub(crate) mod own;
mod settings;

pub(crate) use columns::{Column, FIELD_COUNT, Field, ITEM_COLUMNS, Kind, Need, Role};
pub(crate) use currencies::CURRENCIES;
pub(crate) use languages::{ENGLISH, LANGUAGES, Language};
pub(crate) use own::{Added, EXAMPLE_PREFIX, FORMAT_VERSION, OURS};
pub(crate) use settings::{Accepts, Definition, SETTINGS, Setting};
