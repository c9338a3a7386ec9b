//! Tables only: what the reader knows before it sees a workbook.
//!
//! - `currencies`: their signs and codes
//! - `columns`: every column and known sheet
//! - `languages`: headings, months, yes and no, and totals
//! - `exports`: the exports of shop systems
//! - `settings`: every setting
//! - `own`: the marks and columns that buyplan itself writes

mod columns;
mod currencies;
pub(crate) mod exports;
mod languages;
pub(crate) mod own;
mod settings;

pub(crate) use columns::{Column, FIELD_COUNT, Field, ITEM_COLUMNS, Kind, Need, Role};
pub(crate) use currencies::{CURRENCIES, CURRENCY_CODES};
pub(crate) use languages::{ENGLISH, LANGUAGES, Language, WEEKDAYS};
pub(crate) use own::{Added, EXAMPLE_PREFIX, FORMAT_VERSION, OURS};
pub(crate) use settings::{Accepts, Definition, SETTINGS, Setting};
